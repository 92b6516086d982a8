import type { ChalkInstance } from "chalk";
import stringWidth from "string-width";

/** How text for people is laid out. */
export interface Style {
  readonly chalk: ChalkInstance;
  /** In columns. */
  readonly width: number;
}

export function widthOf(text: string): number {
  return /^[ -~…]*$/.test(text) ? text.length : stringWidth(text);
}

/** Cuts plain text to a width, at its end. */
export function fit(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  const kept = Array.from(text.slice(0, 2 * width)).slice(0, width);
  while (kept.length > 0 && widthOf(kept.join("")) >= width) kept.pop();
  return `${kept.join("")}…`;
}

/** Cuts at the start, for paths. */
export function fitEnd(text: string, width: number): string {
  const reverse = (plain: string): string => Array.from(plain).reverse().join("");
  return widthOf(text) <= width ? text : reverse(fit(reverse(text), width));
}

/** Breaks plain text between words. A word longer than the line is left whole, so that it can be copied. */
export function wrap(text: string, width: number, indent = "", hanging = indent): string[] {
  const lines: string[] = [];
  let line: string | undefined;
  for (const word of text.split(" ")) {
    if (line === undefined) line = indent + word;
    else if (widthOf(line) + 1 + widthOf(word) <= width) line += ` ${word}`;
    else {
      lines.push(line);
      line = hanging + word;
    }
  }
  return [...lines, line ?? ""];
}
