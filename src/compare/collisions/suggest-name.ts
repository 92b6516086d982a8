import { groupBy } from "../../model/order.js";
import type { Site, Table } from "../../model/table/table.js";
import { shortId } from "../../model/text.js";
import type { Member } from "../../model/types/types.js";
import type { Duplicate } from "./duplicates.js";
import type { PackagedSite } from "./noise.js";

const VAGUE =
  /^(?:return|…|_\w*|.|opts?|options|props|args?|params?|config|input|value|self|data|result|arg\d|default)$/i;

function pascal(word: string): string {
  return word
    .replace(/[^A-Za-z0-9]+(.|$)/g, (_, next: string) => next.toUpperCase())
    .replace(/^./, (first) => first.toUpperCase());
}

/** Gives the arguments of the `extract` command for each duplicate, with a name that nothing in the table or the run has. */
export function extractor(table: Table): (duplicate: Duplicate) => string[] {
  const taken = new Set(
    table.packages.flatMap(({ namedTypes }) => namedTypes.map(({ declaration }) => declaration.name)),
  );
  return ({ copies, candidates }) => {
    const { shape, members } = candidates.find((candidate) => candidate.shape === copies[0]?.shape) ?? candidates[0];
    const names = namesFor(
      copies.map(({ site }) => site),
      members,
    );
    let name = names.find((candidate) => !taken.has(candidate));
    for (let n = 2; name === undefined || taken.has(name); n++) name = `${names[0] ?? "Shape"}${n}`;
    taken.add(name);
    return [shortId(shape.id), "--name", name];
  };
}

/** Names to start from, the best first, made from what most of the sites call the value. */
function namesFor(sites: readonly Site[], members: readonly Member[]): string[] {
  const paths = sites.map(({ owner }) => owner.split(" > "));
  const [commonest] = [...groupBy(paths, (steps) => steps.at(-1) ?? "")].sort((a, b) => b[1].length - a[1].length);
  const [step, [steps]] = commonest ?? ["", [[]]];
  const [first = "", second = "", third = ""] = members.filter(({ kind }) => !kind).map(({ name }) => pascal(name));
  const holder = pascal(steps[0]?.split(".").at(-1) ?? "");
  const own = /^[a-z]\w*$/.test(step) && !VAGUE.test(step) ? pascal(step) : first;
  return [
    /^opt(?:s|ions)$/.test(step) && holder.length > 2 ? `${holder}Options` : "",
    own === first ? "" : own.startsWith(first) ? own : first + own,
    first + second,
    first + second + third,
  ].filter((name) => /^[A-Za-z]\w{2,}$/.test(name));
}

/** Whether there is a package that all of these are, or depend on, to hold a type for them. */
export function shareAPackage(table: Table, copies: readonly PackagedSite[]): boolean {
  const users = [...new Set(copies.map((copy) => copy.package))];
  return table.packages.some((owner) =>
    users.every((user) => user === owner || user.dependencies.includes(owner.name)),
  );
}
