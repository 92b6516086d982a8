/** Which packages of two targets are versions of one another. */
import { groupBy } from "../../model/order.js";
import type { Couple } from "./pair-shapes.js";

/** By name, and among several of one name by path. */
export function matchPackages<T extends { readonly name: string; readonly path: string }>(
  left: readonly T[],
  right: readonly T[],
): Couple<T>[] {
  const theirs = groupBy(right, ({ name }) => name);
  return [...groupBy(left, ({ name }) => name)].flatMap(([name, ours]) => {
    const others = theirs.get(name) ?? [];
    return ours.flatMap((pkg) => {
      const other = ours.length === 1 && others.length === 1 ? others[0] : others.find(({ path }) => path === pkg.path);
      return other ? [[pkg, other] as const] : [];
    });
  });
}

export interface Namesake {
  readonly version: string;
  /** Its manifest gives it no name. */
  readonly unnamed: boolean;
  /** Absolute, for a package that is read from source. */
  readonly folder?: string;
  readonly workspaceRoot?: string;
}

/** Two packages of one name are versions, unless they are two members of one workspace at one version. */
export function areVersions(a: Namesake, b: Namesake): boolean {
  if (a.folder !== undefined && a.folder === b.folder) return true;
  const areSiblings = a.workspaceRoot !== undefined && a.workspaceRoot === b.workspaceRoot;
  return !a.unnamed && !(areSiblings && a.version === b.version);
}
