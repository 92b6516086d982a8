import { groupBy } from "../model/order.js";
import type { Site } from "../model/table.js";
import { shellWord } from "../model/text.js";
import type { Member } from "../model/types.js";

const VAGUE =
  /^(?:return|…|_\w*|.|opts?|options|props|args?|params?|config|input|value|self|data|result|arg\d|default)$/i;

function pascal(word: string): string {
  return word
    .replace(/[^A-Za-z0-9]+(.|$)/g, (_, next: string) => next.toUpperCase())
    .replace(/^./, (first) => first.toUpperCase());
}

/** A name to start from in an `extract` command: what most of the sites call the value, made specific by a member. */
export function suggestName(sites: readonly Site[], members: readonly Member[]): string {
  const lastSteps = sites.map(({ owner }) => owner.split(" > ").at(-1) ?? "").filter((step) => /^[\w$]+$/.test(step));
  const [commonest] = [...groupBy(lastSteps, (step) => step).values()].sort((a, b) => b.length - a.length);
  const step = commonest?.[0] ?? "";
  const [first = "", second = ""] = members.filter(({ kind }) => !kind).map(({ name }) => pascal(name));
  const noun = /^opt/i.test(step) ? "Options" : /^(?:props|params|config|input|args)$/.test(step) ? pascal(step) : "";
  const name =
    step === "" || VAGUE.test(step)
      ? first + second + noun
      : step.toLowerCase() === first.toLowerCase()
        ? first + second
        : first + pascal(step);
  return /^[A-Za-z]\w{2,}$/.test(name) ? name : "Shape";
}

/** The command to paste. `scope` holds the targets, and any flags that decide which files are read. */
export function extractCommand([what = "", ...flags]: readonly string[], scope: readonly string[]): string {
  return ["anoninspect extract", ...[what, ...scope, ...flags].map(shellWord)].join(" ");
}
