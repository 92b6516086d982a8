/** What `collisions` and the rules say of declared types, without a full stop. */
import type { Table } from "../../model/table/table.js";
import { count, digits, someOf } from "../../model/text.js";
import { printBriefly } from "../../model/types/print.js";
import { packagesOf } from "../collisions/noise.js";
import { shareAPackage } from "../evidence/dependencies.js";
import { describeChange, type Change } from "../types/change.js";
import type { CopiedFolder } from "./copied-folders.js";
import { describeCopy, type Copy } from "./copy.js";
import type { Drift } from "./drift.js";
import type { Repeat } from "./repeats.js";

export function describeRepeat(table: Table, { copies, original, mirrored }: Repeat): string {
  const packages = packagesOf(copies);
  const across = mirrored
    ? " in the client and the server"
    : packages < 2
      ? ""
      : ` in ${packages} packages${shareAPackage(table, copies) ? "" : " that share no dependency"}`;
  const [first, ...rest] = copies;
  if (!original)
    return `${printBriefly(first.package.types, first.type)} is written out ${times(copies.length)}${across}`;
  if (rest.every(({ name }) => name === undefined))
    return `${describeCopy(first)} is written out again ${times(rest.length)} without its name${across === "" ? "" : `,${across}`}`;
  const aliases = [...new Set(rest.filter(({ name }) => name !== undefined && name !== first.name).map(describeCopy))];
  const declared = copies.filter(({ name }) => name !== undefined).length;
  const inline = copies.length - declared;
  return [
    `${describeCopy(first)} is declared ${times(declared)}${inline > 0 ? "" : across}`,
    aliases.length > 0 && `also as ${someOf(aliases, 3)}`,
    inline > 0 && `and written out ${times(inline)} more${across === "" ? "" : `,${across}`}`,
  ]
    .filter(Boolean)
    .join(", ");
}

export function describeDrift({ left: [a], right: [b] }: Drift): string {
  const placeOf = (copy: Copy): string => (a.package === b.package ? copy.at.file : copy.package.name);
  return a.name === b.name
    ? `${describeCopy(a)} of ${placeOf(a)} and its namesake in ${placeOf(b)} have drifted apart`
    : `${describeCopy(a)} of ${placeOf(a)} and ${describeCopy(b)} in ${placeOf(b)} have drifted apart`;
}

/** `in api` and `in web`, or within one package the names of the files. */
export function sidesOf({ left: [a], right: [b] }: Drift): [string, string] {
  const nameOf = ({ at }: Copy): string => at.file.slice(at.file.lastIndexOf("/") + 1);
  if (a.package !== b.package) return [`in ${a.package.name}`, `in ${b.package.name}`];
  return nameOf(a) === nameOf(b) ? ["in the former", "in the latter"] : [`in ${nameOf(a)}`, `in ${nameOf(b)}`];
}

/** `total: number vs string; only in api: a, b; only in web: c` */
export function describeDifferences(changes: readonly Change[], first: string, second: string): string {
  const only = (kind: Change["kind"], side: string): string[] => {
    const paths = changes.filter((change) => change.kind === kind).map(({ path }) => path);
    return paths.length > 0 ? [`only ${side}: ${someOf(paths, 4)}`] : [];
  };
  const others = changes.filter(({ kind }) => kind !== "added" && kind !== "removed").map(describeChange);
  return [...(others.length > 0 ? [someOf(others, 3)] : []), ...only("removed", first), ...only("added", second)].join(
    "; ",
  );
}

export function describeCopiedFolder({ paths: [original, copy], pairs, files, vendored }: CopiedFolder): string {
  const names = [...new Set(pairs.flatMap(([{ name }]) => name ?? []))];
  const shown = names.slice(0, 8);
  const list = shown.length > 0 ? ` (${shown.length < pairs.length ? "among them " : ""}${shown.join(", ")})` : "";
  const contents = `${count(pairs.length, "type")}${files > 1 ? ` in ${files} files` : ""}${list}`;
  return `${copy} ${vendored ? "is a vendored copy of" : "repeats"} ${original}: ${contents}`;
}

function times(n: number): string {
  return n === 1 ? "once" : n === 2 ? "twice" : `${digits(n)} times`;
}
