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

/** A name to start from in an `extract` command, made from what most of the sites call the value. */
export function suggestName(sites: readonly Site[], members: readonly Member[]): string {
  const paths = sites.map(({ owner }) => owner.split(" > "));
  const [commonest] = [...groupBy(paths, (steps) => steps.at(-1) ?? "")].sort((a, b) => b[1].length - a[1].length);
  const [step, [steps]] = commonest ?? ["", [[]]];
  const [first = "", second = ""] = members.filter(({ kind }) => !kind).map(({ name }) => pascal(name));
  const holder = pascal(steps[0]?.split(".").at(-1) ?? "");
  const isOwnName = /^[a-z]\w*$/.test(step) && !VAGUE.test(step) && pascal(step) !== first;
  const name =
    /^opt(?:s|ions)$/.test(step) && holder.length > 2
      ? `${holder}Options`
      : isOwnName
        ? first + pascal(step)
        : first + second;
  return /^[A-Za-z]\w{2,}$/.test(name) ? name : `Shape${name}`;
}

/** The command to paste. `scope` holds the targets, and any flags that decide which files are read. */
export function extractCommand([what = "", ...flags]: readonly string[], scope: readonly string[]): string {
  return ["anoninspect extract", ...[what, ...scope, ...flags].map(shellWord)].join(" ");
}
