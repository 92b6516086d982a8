/** The public form of a collision: one form for every kind. */
import type { Collision } from "../compare/collisions/collision.js";
import { Fixes } from "../compare/collisions/fixes.js";
import type { Written } from "../compare/collisions/member-orders.js";
import { packagesOf, type Candidate, type PackagedSite } from "../compare/collisions/noise.js";
import { canUse } from "../compare/collisions/twins.js";
import { copyOfSite } from "../compare/declared/copy.js";
import { largestSharing, shareAPackage } from "../compare/evidence/dependencies.js";
import { importabilityOf } from "../compare/query/equal-named-types.js";
import { viewChange } from "../compare/types/change.js";
import { textOf } from "../compare/types/type-lookup.js";
import type { PackageTable, Table } from "../model/table/table.js";
import { count, someOf } from "../model/text.js";
import { printName, printType } from "../model/types/print.js";
import type { CollidingShape, CollisionView } from "./collisions.js";
import { siteOf, viewCopiedFolder, viewDrift, viewMismatches, viewRepeat } from "./declared-summaries.js";
import { viewNamedType } from "./views.js";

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
  const fixes = new Fixes(table);
  return collisions.map((collision) => viewCollision(table, collision, fixes));
}

function viewCollision(table: Table, collision: Collision, fixes: Fixes): CollisionView {
  const { kind, score, minor, tie } = collision;
  const base = { kind, score, minor, ...(tie && { tie }), changes: [], twins: [] };
  if ("repeat" in collision) return { ...base, ...viewRepeat(table, collision.repeat, fixes) };
  if ("drift" in collision) return { ...base, ...viewDrift(collision.drift) };
  if ("mismatches" in collision) return { ...base, ...viewMismatches(collision.mismatches) };
  if ("folder" in collision) return { ...base, ...viewCopiedFolder(collision.folder) };
  switch (collision.kind) {
    case "duplicate": {
      const { candidates, copies } = collision;
      const typed = copies.every(({ site }) => site.kind === "type");
      const extract = typed && !minor && fixes.declare(largestSharing(table, copies).map(copyOfSite));
      const summary = typed
        ? `Typed out ${copies.length} times${across(copies)}${shareAPackage(table, copies) ? "" : " that share no dependency"}`
        : `Created at ${copies.length} places${across(copies)}`;
      return {
        ...base,
        summary,
        shapes: [side(candidates, copies)],
        ...(extract && { extract }),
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
      const usable = copies.filter((copy) => canUse(twins[0], copy));
      const ordered = [...new Set([...usable, ...copies])];
      const [{ package: pkg, site } = candidates[0].sites[0] as PackagedSite] = ordered;
      const { name } = twins[0].named.declaration;
      const typed = usable.find((copy) => copy.site.kind === "type");
      return {
        ...base,
        summary: `Equal to ${twins[0].named.kind} ${name}`,
        shapes: [side(candidates, ordered)],
        twins: twins.map((twin) => ({ ...viewNamedType(twin.named), ...importabilityOf(twin, pkg, site) })),
        ...(typed && { extract: fixes.use(copyOfSite(typed), twins[0]) }),
      };
    }
  }
}
