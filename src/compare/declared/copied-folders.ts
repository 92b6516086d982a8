/** Many copies with one cause: a folder, or a file, that was copied whole. */
import { compareText, groupBy, ranked } from "../../model/order.js";
import type { Table } from "../../model/table/table.js";
import { homeFor } from "../evidence/dependencies.js";
import { areOnOppositeSides } from "../evidence/sides.js";
import { insideFinder, placeOfCopy, type Copy } from "./copy.js";

export interface CopiedFolder {
  /** Two folders, each ending in `/`, or two files. The one that looks like the original comes first. */
  readonly paths: readonly [string, string];
  /** Each holds a type of the first path, and its copy in the second. */
  readonly pairs: readonly (readonly [Copy, Copy])[];
  readonly files: number;
  /** Its path says that it is someone else's code. */
  readonly vendored: boolean;
}

const VENDORED = /(?:^|\/)_?(?:vendor(?:ed|s)?|third[_-]?party|external)\//;
/** A type that is written more often than this is a habit, and no sign of a copied folder. */
const MOST_COPIES = 12;

/** `groups` are sets of equal copies. */
export function findCopiedFolders(groups: readonly (readonly Copy[])[], all: readonly Copy[]): CopiedFolder[] {
  const pairs = groups.flatMap((group) =>
    [...groupBy(group.filter(saysEnough), ({ at }) => at.owner).values()]
      .filter(({ length }) => length <= MOST_COPIES)
      .flatMap((same) => {
        const sorted = [...groupBy(same, ({ at }) => at.file).values()]
          .map(([first]) => first)
          .sort((a, b) => originalFirst(a.at.file, b.at.file));
        return sorted.flatMap((a, i) => sorted.slice(i + 1).map((b) => [a, b] as const));
      }),
  );
  const perFile = groupBy(all.filter(saysEnough), ({ at }) => at.file);
  const folders = [...groupBy(pairs, ([a, b]) => withoutCommonEnd(a.at.file, b.at.file).join("\0"))].flatMap(
    ([key, own]): CopiedFolder | [] => {
      const files = new Set(own.map(([, copy]) => copy.at.file));
      const [left = "", right = ""] = files.size === 1 ? own[0].map(({ at }) => at.file) : key.split("\0");
      const vendored = VENDORED.test(right);
      const isNested = insideFinder(own.map(([copy]) => copy.at));
      const telling = own.filter(([copy]) => !isNested(copy.at) && (vendored || isTelling(copy)));
      const outer = telling.length;
      const isMostly = 2 * own.length >= [...files].reduce((sum, file) => sum + (perFile.get(file)?.length ?? 0), 0);
      const isMany = vendored
        ? outer >= 2
        : files.size === 1
          ? outer >= 6
          : (new Set(telling.map(([, { at }]) => at.file)).size >= 3 || outer >= 4) && isMostly;
      return isMany ? { paths: [left, right], pairs: own, files: files.size, vendored } : [];
    },
  );
  // Of three copies of a folder, the second and the third are not compared as well.
  const covered = new Set<Copy>();
  return ranked(folders, ({ pairs: own }) => [own.length]).filter(({ pairs: own }) => {
    const isNew = 2 * own.filter(([, copy]) => covered.has(copy)).length < own.length;
    if (isNew) for (const [, copy] of own) covered.add(copy);
    return isNew;
  });
}

/** Equal literals, and inline types with one member, come together by chance. */
function saysEnough({ form, parts }: Copy): boolean {
  return form !== "literal" && (form !== "inline" || parts.length > 1);
}

/** A declaration, or a part of a signature. Casts, variables and members are alike wherever code does alike things. */
function isTelling({ name, written, role }: Copy): boolean {
  return (name !== undefined && written?.scope !== "local") || role === "parameter" || role === "return";
}

/** Whether the copy could be dropped for an import of the original. */
export function canShare(table: Table, { pairs: [pair] }: CopiedFolder): boolean {
  const [a, b] = (pair ?? []).map(placeOfCopy);
  return a !== undefined && b !== undefined && homeFor(table, [a, b]) !== undefined && !areOnOppositeSides(a, b);
}

function originalFirst(a: string, b: string): number {
  return Number(VENDORED.test(a)) - Number(VENDORED.test(b)) || compareText(a, b);
}

/** `a/src/x.ts` and `b/lib/x.ts` give `a/src/` and `b/lib/`. Files with different names stay whole. */
function withoutCommonEnd(a: string, b: string): string[] {
  const [left, right] = [a.split("/"), b.split("/")];
  if (left.at(-1) !== right.at(-1)) return [a, b];
  while (left.length > 0 && left.at(-1) === right.at(-1)) [left, right].forEach((steps) => steps.pop());
  return [left, right].map((steps) => `${steps.join("/") || "."}/`);
}
