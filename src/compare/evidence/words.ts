/** Names as lists of words. */
import pluralize from "pluralize";
import { VAGUE_NAMES } from "./common-words.js";

/** `parseHTMLNode` and `parse_html_node` are `parse`, `html` and `node`, each as it was written. */
export function wordsOf(name: string): string[] {
  return name.match(/[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g) ?? [];
}

export function singular(words: readonly string[]): string[] {
  return words.map((word, i) => (i === words.length - 1 && !/data$/i.test(word) ? pluralize.singular(word) : word));
}

export function isVague(words: readonly string[]): boolean {
  const plain = singular(words).join("_").toLowerCase().replace(/\d+$/, "");
  return plain.length < 3 || VAGUE_NAMES.has(plain);
}

const concepts = new Map<string, string | undefined>();

/**
 * What a name says a thing is: equal for `Order`, `IOrder`, `orderSchema`, `OrderDto` and `orders[]`.
 * Undefined for a name such as `Props`, and for the result of a function.
 */
export function conceptOf(name: string | undefined): string | undefined {
  if (name === undefined || name.includes("()")) return undefined;
  if (!concepts.has(name)) {
    const bare = name
      .replace(/^(?:[ITZz]|Zod|zod)(?=[A-Z][a-z])/, "")
      .replace(/(?<=.)_?(?:Schema|SCHEMA|schema|Dto|DTO|Interface|Enum)$/, "");
    const words = name.endsWith("[]") ? singular(wordsOf(bare)) : wordsOf(bare);
    concepts.set(name, isVague(words) ? undefined : words.join("").toLowerCase());
  }
  return concepts.get(name);
}
