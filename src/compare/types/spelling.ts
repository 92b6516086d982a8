import { distance } from "fastest-levenshtein";
import { plainSpelling, SHORTEST_TYPO } from "../../model/spelling.js";

export { plainSpelling };

/** Whether two different names are likely one name. */
export function isRespelling(a: string, b: string): boolean {
  const [left, right] = [plainSpelling(a), plainSpelling(b)];
  if (left === right) return true;
  if (Math.min(left.length, right.length) < SHORTEST_TYPO) return false;
  // `address1` and `address2`, `offsetX` and `offsetY`, `header` and `headers` and `getter` and `setter` are meant.
  const stem = (name: string): string => plainSpelling(name.replace(/\d+|(?:(?<=[a-z])[A-Z]|[sd])$/g, ""));
  if (stem(a) === stem(b) || stem(a) === right || stem(b) === left || left[0] !== right[0]) return false;
  const gap = distance(left, right);
  const letters = (name: string): string => Array.from(name).sort().join("");
  return gap === 1 || (gap === 2 && letters(left) === letters(right));
}

/** The choice that a mistyped word was most likely meant to be. */
export function nearest(word: string, choices: readonly string[]): string | undefined {
  const gap = (choice: string): number => distance(plainSpelling(word), plainSpelling(choice));
  return choices.toSorted((a, b) => gap(a) - gap(b))[0];
}
