/** Two tables to the pairs between them. What needs the compiler is left as a question. */
import { comparePositions, groupBy, type Position } from "../../model/order.js";
import {
  allShapes,
  locate,
  type Exposure,
  type PackagedShape,
  type PackageTable,
  type Table,
  type Usage,
} from "../../model/table/table.js";
import type { Handle } from "../../model/types/assignability.js";
import { declarationKey, isComplete, keyOf, structuralRef } from "../../model/types/types.js";
import { isDifference, type Change } from "../types/change.js";
import type { Comparer } from "../types/comparer.js";
import { nodeOf, type Typed } from "../types/type-lookup.js";
import { outline } from "../types/union-arms.js";
import { combineUsage } from "./breaking.js";
import { pairExports, type ExportPairing } from "./pair-exports.js";
import { pairShapes, type Couple } from "./pair-shapes.js";
import { verdictOf, type Verdict } from "./verdict.js";
import { matchPackages } from "./versions.js";

/** One side of a pair. Without `shape` it is a named type or a union, met at an export path. */
export interface Side extends Typed {
  readonly shape?: PackagedShape["shape"];
  readonly at: Position;
  readonly handle: Handle;
}

export interface Pair {
  readonly verdict: Verdict;
  readonly left: Side;
  readonly right: Side;
  readonly changes: readonly Change[];
  /** Where two versions were paired by the path that reaches them. */
  readonly exposed?: { readonly path: string; readonly usage: Usage };
}

export interface Diff {
  readonly pairs: readonly Pair[];
  readonly onlyLeft: readonly PackagedShape[];
  readonly onlyRight: readonly PackagedShape[];
  /** The packages that both sides have, and what each no longer or newly exports. */
  readonly versions: readonly Versions[];
  /** Of two versions of a workspace, the packages that the newer lacks. All their exports are removed. */
  readonly gone: readonly Versions[];
}

export interface Versions extends Pick<ExportPairing, "removed" | "added"> {
  readonly packages: Couple<PackageTable>;
}

export interface DiffContext {
  readonly comparer: Comparer;
  /** Two packages of one name are versions, unless they are two members of one workspace. */
  readonly areVersions: (left: PackageTable, right: PackageTable) => boolean;
  readonly sameAssembly: (left: PackageTable, right: PackageTable) => boolean;
}

export function diffTables(left: Table, right: Table, context: DiffContext): Diff {
  const matched = matchPackages(left.packages, right.packages).filter((couple) => context.areVersions(...couple));
  const parts = matched.map((couple) => diffVersions(couple, context));
  const rest = (table: Table, side: 0 | 1): PackagedShape[] =>
    allShapes({ ...table, packages: table.packages.filter((pkg) => !matched.some((couple) => couple[side] === pkg)) });
  // Of two versions of a workspace, a package that one lacks is new or gone, and not to be compared with another.
  const others =
    matched.length > 0
      ? { couples: [], onlyLeft: rest(left, 0), onlyRight: rest(right, 1) }
      : pairShapes(rest(left, 0), rest(right, 1), true);
  return {
    pairs: [...parts.flatMap(({ pairs }) => pairs), ...others.couples.map((couple) => pairOfShapes(couple, context))],
    onlyLeft: [...parts.flatMap(({ onlyLeft }) => onlyLeft), ...others.onlyLeft],
    onlyRight: [...parts.flatMap(({ onlyRight }) => onlyRight), ...others.onlyRight],
    versions: parts.flatMap(({ versions }) => versions),
    gone: left.packages
      .filter(
        (pkg) =>
          matched.some(([old, next]) => old.path === next.path) &&
          !right.packages.some(({ name }) => name === pkg.name),
      )
      .map((pkg) => {
        const empty = { ...pkg, exportedNames: [], exposures: [] };
        return { packages: [pkg, empty], removed: pairExports(pkg, empty).removed, added: [] };
      }),
  };
}

function pairOf(left: Side, right: Side, { comparer, sameAssembly }: DiffContext): Pair {
  const changes = comparer.compare(left, right);
  const complete = [left, right].every((side) => !side.shape || isComplete(side.package.types, side.type));
  return {
    verdict: verdictOf(changes, { complete, sameAssembly: sameAssembly(left.package, right.package) }),
    left,
    right,
    changes,
  };
}

export function sideOfShape({ package: pkg, shape }: PackagedShape): Side {
  // An inline type says exactly what the shape is; a literal's type may be a union that was merged.
  const at = shape.sites.find(({ kind }) => kind === "type") ??
    shape.sites[0] ?? { file: pkg.path, line: 0, column: 0 };
  return {
    package: pkg,
    type: shape.type,
    shape,
    at,
    handle: { kind: "site", package: pkg.path, type: shape.type, at },
  };
}

function pairOfShapes([left, right]: Couple<PackagedShape>, context: DiffContext): Pair {
  return pairOf(sideOfShape(left), sideOfShape(right), context);
}

/** Gives the side for an exposure, whose type may be an instantiation of the shape at its site. */
export function exposureSides(pkg: PackageTable): (exposure: Exposure) => Side {
  const bySite = new Map(pkg.shapes.flatMap((shape) => shape.sites.map((site) => [locate(site), { shape, site }])));
  return (exposure) => {
    const { type, key, path } = exposure;
    const side = {
      package: pkg,
      type,
      at: exposure,
      handle: { kind: "exposure", package: pkg.path, type, key },
    } as const;
    const { shape, site } = bySite.get(locate(exposure)) ?? {};
    if (!shape || !site || nodeOf(side).kind !== "object") return side;
    if (keyOf(shape.type) === keyOf(type)) return { ...side, shape };
    const ids = { id: keyOf(type), structuralId: keyOf(structuralRef(pkg.types, type)) };
    return {
      ...side,
      shape: { ...shape, ...ids, type, complete: isComplete(pkg.types, type), exportPath: path, sites: [site] },
    };
  };
}

export function slotSide(pkg: PackageTable, exposure: Exposure): Side {
  const { type, slot = type, key } = exposure;
  return {
    package: pkg,
    type: slot,
    at: exposure,
    handle: { kind: "exposure", package: pkg.path, type, key, whole: true },
  };
}

function diffVersions(packages: Couple<PackageTable>, context: DiffContext): Omit<Diff, "gone"> {
  const [left, right] = packages;
  const { couples, slots, removed, added } = pairExports(left, right);
  const [leftSide, rightSide] = [exposureSides(left), exposureSides(right)];

  // One change is reported once: at the shortest path, which for an exported named type is its name.
  const identity = (pkg: PackageTable, exposure: Exposure): string => {
    const node = nodeOf({ package: pkg, type: exposure.type });
    return node.kind === "named" ? declarationKey(node.declaration) : `${locate(exposure)} ${exposure.type}`;
  };
  const byPath = [...groupBy(couples, ([a, b]) => `${identity(left, a)} ${identity(right, b)}`).values()].flatMap(
    (group) => {
      const [a, b] = group[0];
      const usage = group.flatMap((couple) => couple.map((exposure) => exposure.usage)).reduce(combineUsage);
      const pair = { ...pairOf(leftSide(a), rightSide(b), context), exposed: { path: b.path, usage } };
      // A named type that took the place of another is a change to the member that holds it, and is reported there.
      const replaced =
        a.parent !== undefined &&
        !pair.left.shape &&
        !pair.right.shape &&
        identity(left, a) !== identity(right, b) &&
        outline(pair.left, a.type, false) !== outline(pair.right, b.type, false);
      return replaced ? [] : pair;
    },
  );
  const unions = slots.flatMap(([ours, theirs]): Pair | [] => {
    // Inside an object type, a union that gained or lost an arm is a change to that type. Overloads have several slots.
    const [a, b] = [ours[0], theirs[0]];
    const isOneSlot = (all: readonly Exposure[]): boolean =>
      new Set(all.map(({ slot, type }) => slot ?? type)).size === 1;
    if (a.parent !== undefined || (a.slot ?? b.slot) === undefined || !isOneSlot(ours) || !isOneSlot(theirs)) return [];
    const [l, r] = [slotSide(left, a), slotSide(right, b)];
    const changes = context.comparer
      .compare(l, r)
      .filter((change) => isDifference(change) && change.path === "" && change.within === undefined);
    const usage = combineUsage(a.usage, b.usage);
    return changes.length > 0
      ? { verdict: "conflict", left: l, right: r, changes, exposed: { path: b.path, usage } }
      : [];
  });

  const usedIn = (side: "left" | "right"): Set<string> =>
    new Set(byPath.flatMap((pair) => (pair[side].shape ? locate(pair[side].at) : [])));
  const unused = (pkg: PackageTable, used: ReadonlySet<string>): PackagedShape[] =>
    pkg.shapes
      .filter(({ sites }) => !sites.some((site) => used.has(locate(site))))
      .map((shape) => ({ package: pkg, shape }));
  const rest = pairShapes(unused(left, usedIn("left")), unused(right, usedIn("right")), false);
  const pairs = [...byPath, ...unions, ...rest.couples.map((couple) => pairOfShapes(couple, context))];
  return {
    pairs: pairs.sort((a, b) => comparePositions(a.right.at, b.right.at)),
    onlyLeft: rest.onlyLeft,
    onlyRight: rest.onlyRight,
    versions: [{ packages, removed, added }],
  };
}
