/** The public form of a collision: one form for every kind. */
import type { Position } from "../model/order.js";
import { printName, printType } from "../model/print.js";
import type { PackageTable, Table } from "../model/table.js";
import { shortId, count, someOf } from "../model/text.js";
import { viewNamedType, type NamedTypeView } from "../model/views.js";
import { viewChange, type ChangeView } from "./change.js";
import type { Collision } from "./collisions.js";
import { packagesOf, type Candidate, type PackagedSite } from "./copies.js";
import { extractor, shareAPackage } from "./naming.js";
import type { Written } from "./orders.js";
import { textOf } from "./scope.js";
import { accessTo, type Access } from "./twins.js";

export interface CollisionSite extends Position {
  readonly package: string;
  readonly owner: string;
}

/** One side of a collision: a shape, or for initializers one key order. */
export interface CollidingShape {
  /** Absent for initializers. */
  readonly id?: string;
  readonly text: string;
  readonly sites: readonly CollisionSite[];
}

export interface CollisionView {
  readonly kind: Collision["kind"];
  readonly score: number;
  readonly minor: boolean;
  /** One sentence. */
  readonly summary: string;
  readonly shapes: readonly CollidingShape[];
  /** Between the first two of `shapes`. */
  readonly changes: readonly ChangeView[];
  /** With whether the first site can import each. */
  readonly twins: readonly (NamedTypeView & Access)[];
  /** The arguments of the `extract` command that fixes it, less the target. */
  readonly extract?: readonly string[];
}

function siteOf(
  pkg: PackageTable,
  { file, line, column, owner }: Position & Pick<CollisionSite, "owner">,
): CollisionSite {
  return { file, line, column, package: pkg.name, owner };
}

function side([first, ...rest]: readonly [Candidate, ...Candidate[]], sites?: readonly PackagedSite[]): CollidingShape {
  const typed = [first, ...rest].flatMap((candidate) => candidate.typed);
  const all = sites ?? (typed.length > 0 ? typed : [first, ...rest].flatMap((candidate) => candidate.sites));
  return {
    id: first.shape.id,
    text: printType(first.package.types, first.shape.type),
    sites: all.map((item) => siteOf(item.package, item.site)),
  };
}

function across(items: readonly { readonly package: PackageTable }[]): string {
  return packagesOf(items) > 1 ? ` in ${count(packagesOf(items), "package")}` : "";
}

export function viewCollisions(table: Table, collisions: readonly Collision[]): CollisionView[] {
  const extractOf = extractor(table);
  return collisions.map((collision) => viewCollision(table, collision, extractOf));
}

function viewCollision(table: Table, collision: Collision, extractOf: ReturnType<typeof extractor>): CollisionView {
  const { kind, score, minor } = collision;
  const base = { kind, score, minor, changes: [], twins: [] };
  switch (collision.kind) {
    case "duplicate": {
      const { candidates, copies } = collision;
      const typed = copies.every(({ site }) => site.kind === "type");
      const summary = typed
        ? `Typed out ${copies.length} times${across(copies)}${shareAPackage(table, copies) ? "" : ", which need a dependency in common"}`
        : `Created at ${copies.length} places${across(copies)}`;
      return {
        ...base,
        summary,
        shapes: [side(candidates, copies)],
        ...(typed && { extract: extractOf(collision) }),
      };
    }
    case "order": {
      const { orderings, subject } = collision;
      const all: Written[] = orderings.flatMap(({ written }) => written);
      const inLiterals = orderings.filter(({ written }) => written.some(({ isLiteral }) => isLiteral)).length > 1;
      const what = orderings[0].candidates ? "The same members" : `Initializers of ${textOf(subject)}`;
      const summary = `${what} in ${orderings.length} orders${across(all)}${inLiterals ? ", each its own hidden class and JSON text" : ""}`;
      const shapes = orderings.map(({ keys, candidates, written }) => ({
        ...(candidates?.[0] && { id: candidates[0].shape.id }),
        text: `{ ${someOf(
          keys.map((name) => printName({ name })),
          40,
        )} }`,
        sites: written.map((item) => siteOf(item.package, item.place)),
      }));
      return { ...base, summary, shapes };
    }
    case "conflict":
    case "near-miss": {
      const { left, right, changes } = collision;
      const respelled = changes.some((change) => change.kind === "renamed");
      const what =
        collision.kind === "conflict"
          ? "The same names, other types or modifiers"
          : respelled
            ? "Spelled two ways"
            : "One member apart";
      return {
        ...base,
        summary: `${what}${across([...left, ...right])}`,
        shapes: [side(left), side(right)],
        changes: changes.map(viewChange),
      };
    }
    case "twin": {
      const { candidates, copies, twins } = collision;
      const usable = copies.filter((copy) => accessTo(twins[0], copy.package, copy.site).importable);
      const ordered = [...new Set([...usable, ...copies])];
      const [{ package: pkg, site } = candidates[0].sites[0] as PackagedSite] = ordered;
      const { name } = twins[0].named.declaration;
      return {
        ...base,
        summary: `Equal to ${twins[0].named.kind} ${name}`,
        shapes: [side(candidates, ordered)],
        twins: twins.map((twin) => ({ ...viewNamedType(twin.named), ...accessTo(twin, pkg, site) })),
        ...(usable.some((copy) => copy.site.kind === "type") && {
          extract: [shortId(candidates[0].shape.id), "--use", name],
        }),
      };
    }
  }
}
