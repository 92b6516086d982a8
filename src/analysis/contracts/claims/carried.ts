/** What an expression holds of the message. Promises and observables are seen through. */
export interface Carried {
  /** `message` is a Request or a Response, and `changed` is JSON after code that is not understood. */
  readonly content: "message" | "text" | "json" | "changed";
  /** The members that lead to the content in this value: `data` in what axios returns. */
  readonly holder: readonly string[];
  /** The members that lead to the content in the JSON: `data` once an envelope is unwrapped. */
  readonly path: readonly string[];
  /** The code has looked at the JSON to get here, so what it says next is not said of every reply. */
  readonly inspected?: true;
}

export const MESSAGE: Carried = { content: "message", holder: [], path: [] };
export const JSON_BODY: Carried = { content: "json", holder: [], path: [] };
export const CHANGED: Carried = { content: "changed", holder: [], path: [] };

/** The JSON itself, or a part of it. */
export function isJson({ content, holder }: Carried): boolean {
  return content === "json" && holder.length === 0;
}

/** Whether a function gave back the message, or a part of it, and nothing that is made from it. */
export function isKept(results: readonly Carried[]): boolean {
  return results.length > 0 && results.every(({ content }) => content !== "changed");
}

export function memberOf(carried: Carried, name: string): Carried | undefined {
  const [first, ...rest] = carried.holder;
  if (first !== undefined) return first === name ? { ...carried, holder: rest } : undefined;
  if (carried.content === "changed") return carried;
  return carried.content === "json" ? { ...carried, path: [...carried.path, name] } : undefined;
}

export function distinct(items: readonly Carried[]): Carried[] {
  return [...new Map(items.map((item) => [JSON.stringify([item.content, item.holder, item.path]), item])).values()];
}
