/** System.Text.Json's naming policies. */
import type { JsonSettings } from "./json-facts.js";

export const NAMING: Record<Exclude<JsonSettings["naming"], "unknown">, (name: string) => string> = {
  camel: camelCased,
  snake: (name) => name.replace(/(?<=[\p{Ll}\p{Nd}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, "_").toLowerCase(),
  declared: (name) => name,
};

/**
 * `JsonNamingPolicy.CamelCase`: the leading capitals are lowered, but for the last of several when it starts a word.
 * `URLValue` is `urlValue`, `ID` is `id`, and `IDs` is `iDs`.
 */
export function camelCased(name: string): string {
  const units = name.split("");
  const run = units.findIndex((unit) => !/\p{Lu}/u.test(unit));
  const end = run < 0 ? units.length : run > 1 && units[run] !== " " ? run - 1 : run;
  // .NET lowers one UTF-16 unit to one, and so leaves `İ` alone.
  return units.map((unit, i) => (i < end && unit.toLowerCase().length === 1 ? unit.toLowerCase() : unit)).join("");
}
