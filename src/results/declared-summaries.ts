/** The public form of the collisions of declarations, schemas and unions. */
import { Fixes } from "../compare/collisions/fixes.js";
import type { ContractMismatch } from "../compare/contracts/mismatches.js";
import type { CopiedFolder } from "../compare/declared/copied-folders.js";
import type { Copies } from "../compare/declared/copy.js";
import type { Drift } from "../compare/declared/drift.js";
import { mergeablePart, type Repeat } from "../compare/declared/repeats.js";
import { describeCopiedFolder, describeDrift, describeRepeat } from "../compare/declared/sentences.js";
import { viewChange } from "../compare/types/change.js";
import type { Position } from "../model/order.js";
import type { PackageTable, Table } from "../model/table/table.js";
import { printType } from "../model/types/print.js";
import type { CollidingShape, CollisionSite, CollisionView } from "./collisions.js";

type Details = Pick<CollisionView, "summary" | "shapes"> &
  Partial<Pick<CollisionView, "changes" | "extract" | "twins">>;

export function viewRepeat(table: Table, repeat: Repeat, fixes: Fixes): Details {
  const { copies, worth } = repeat;
  const extract =
    worth === "minor" || repeat.mirrored ? undefined : fixes.merge(mergeablePart(table, repeat) ?? repeat);
  return { summary: describeRepeat(table, repeat), shapes: [sideOf(copies)], ...(extract && { extract }) };
}

export function viewDrift(drift: Drift): Details {
  const { left, right, changes } = drift;
  return { summary: describeDrift(drift), shapes: [sideOf(left), sideOf(right)], changes: changes.map(viewChange) };
}

export function viewCopiedFolder(folder: CopiedFolder): Details {
  const shapes = ([0, 1] as const).map((side): CollidingShape => ({
    form: "folder",
    text: folder.paths[side],
    sites: folder.pairs.map((pair) => siteOf(pair[side].package, pair[side].at)),
  }));
  return { summary: describeCopiedFolder(folder), shapes };
}

export function viewMismatches(calls: readonly [ContractMismatch, ...ContractMismatch[]]): Details {
  const [{ summary, endpoint, server, route, read }] = calls;
  return {
    summary: summary.replace(/\.$/, ""),
    shapes: [
      { form: "route", text: endpoint, sites: [siteOf(server, { owner: "", ...route })] },
      {
        form: "call",
        text: `its callers${read.name === undefined ? "" : `, through ${read.name}`}`,
        sites: calls.map(({ client, call }) => siteOf(client, { ...call, owner: "" })),
      },
    ],
  };
}

export function sideOf(copies: Copies): CollidingShape {
  const [{ id, form, name, package: pkg, type, written }] = copies;
  return {
    id,
    ...(written && { form }),
    ...(name !== undefined && { name }),
    text: printType(pkg.types, type),
    sites: copies.map((copy) => siteOf(copy.package, copy.at)),
  };
}

export function siteOf(
  pkg: PackageTable,
  { file, line, column, owner }: Position & Pick<CollisionSite, "owner">,
): CollisionSite {
  return { file, line, column, package: pkg.name, owner };
}
