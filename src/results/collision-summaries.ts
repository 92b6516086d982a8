/** The public form of a collision: one form for every kind. */
import type { Collision } from "../compare/collisions/find-collisions.js";
import type { Written } from "../compare/collisions/member-orders.js";
import { packagesOf, type Candidate, type PackagedSite } from "../compare/collisions/noise.js";
import { extractor, shareAPackage } from "../compare/collisions/suggest-name.js";
import { importabilityOf } from "../compare/query/equal-named-types.js";
import { viewChange } from "../compare/types/change.js";
import { textOf } from "../compare/types/type-lookup.js";
import type { Position } from "../model/order.js";
import type { PackageTable, Table } from "../model/table/table.js";
import { count, shortId, someOf } from "../model/text.js";
import { printName, printType } from "../model/types/print.js";
import type { CollidingShape, CollisionSite, CollisionView } from "./collisions.js";
import { viewNamedType } from "./views.js";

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
      const usable = copies.filter((copy) => importabilityOf(twins[0], copy.package, copy.site).importable);
      const ordered = [...new Set([...usable, ...copies])];
      const [{ package: pkg, site } = candidates[0].sites[0] as PackagedSite] = ordered;
      const { name } = twins[0].named.declaration;
      return {
        ...base,
        summary: `Equal to ${twins[0].named.kind} ${name}`,
        shapes: [side(candidates, ordered)],
        twins: twins.map((twin) => ({ ...viewNamedType(twin.named), ...importabilityOf(twin, pkg, site) })),
        ...(usable.some((copy) => copy.site.kind === "type") && {
          extract: [shortId(candidates[0].shape.id), "--use", name],
        }),
      };
    }
  }
}
