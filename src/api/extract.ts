import path from "node:path";
import { twinFinder } from "../compare/query/equal-named-types.js";
import type { Inspection, Origin } from "../inspect/inspect.js";
import { Pool, withPool } from "../inspect/pool/pool.js";
import { InspectError } from "../model/error.js";
import { comparePositions } from "../model/order.js";
import { allShapes, locate, type NamedType, type PackagedShape } from "../model/table/table.js";
import { shortId, someOf } from "../model/text.js";
import { printType } from "../model/types/print.js";
import type { Goal } from "../refactor/request.js";
import type { ExtractResult } from "../results/extract.js";
import { resultOf } from "../results/views.js";
import { realPath, tryStat } from "../workspace/disk/disk.js";
import { uninterrupted } from "../workspace/disk/interruption.js";
import { absolute, ancestors, commonFolder, isWithin, relative } from "../workspace/disk/paths.js";
import { inspect, type Targets } from "./inspect.js";
import { selectPackages } from "./list.js";
import { findIn, type ShowOptions } from "./show.js";

export interface ExtractOptions extends ShowOptions {
  /** The name of the type to declare. */
  readonly name?: string;
  /** In place of `name`: a named type with the same members, as `Name` or `file#Name`. */
  readonly use?: string;
  /** The file to declare it in. It is created if need be. */
  readonly into?: string;
  /** Declare an alias even where an interface would do. */
  readonly alias?: boolean;
  /** Without it no file is changed. */
  readonly write?: boolean;
}

/** Names a shape and rewrites the inline types that have it. A refusal is an `InspectError`, and changes no file. */
export function extract(what: string, targets: Targets = [], options: ExtractOptions = {}): Promise<ExtractResult> {
  return withPool(options, (pool) => extractWith(pool, what, targets, options));
}

async function extractWith(
  pool: Pool,
  what: string,
  targets: Targets,
  options: ExtractOptions,
): Promise<ExtractResult> {
  requireOneGoal(options);
  const inspection = await inspect(targets, { ...options, pool });
  const { root } = inspection;
  const cwd = realPath(absolute(options.cwd ?? "."));
  const { meant, shapes } = shapesMeant(inspection, what, options);
  const { workspace } = originOf(inspection, meant);
  if (shapes.some((item) => originOf(inspection, item).workspace.root !== workspace.root))
    throw new InspectError(`${what}: its sites are in separate workspaces, which share no file. Name one target.`);
  const sites = shapes
    .flatMap(({ shape }) => shape.sites.filter(({ kind }) => kind === "type"))
    .sort(comparePositions)
    .map(({ file, line, column, exportPath }) => ({
      file: absolute(root, file),
      line,
      column,
      exported: !!exportPath,
    }));
  if (sites.length === 0)
    throw new InspectError(`${what}: only object literals have this shape, and extract rewrites inline types alone.`);

  const { name = "", use, into, alias = false } = options;
  const goal: Goal =
    use === undefined
      ? { kind: "declare", name, alias, ...(into !== undefined && { into: intoFile(into, cwd, root) }) }
      : { kind: "use", twins: twinsNamed(inspection, meant, use, cwd) };
  const plans = [...inspection.origins.values()].flatMap((origin) => (origin.kind === "source" ? origin.plan : []));
  const { type, rewritten, skipped, changes, checked, notes } = await pool.run(
    "extract",
    { workspace, plans, sites, goal },
    `${what}: type-checking the edits`,
    options.onProgress,
  );
  const [{ writeChanges }, { patchOf }] = await Promise.all([
    import("../refactor/output/write-files.js"),
    import("../refactor/output/patch.js"),
  ]);
  if (options.write) uninterrupted(() => writeChanges(changes));

  const inTarget = <T extends { readonly file: string }>(item: T): T => ({ ...item, file: relative(root, item.file) });
  const folders = changes.map(({ file }) => path.dirname(file));
  const diffFolder = folders.every((folder) => isWithin(cwd, folder)) ? cwd : commonFolder([root, ...folders]);
  const foreign = changes.filter(({ after }) => !options.write && after.encoding !== "utf8");
  return {
    ...resultOf(inspection),
    structuralId: meant.shape.structuralId,
    type: { ...inTarget(type), declared: use === undefined },
    rewritten: rewritten.map(inTarget),
    skipped: skipped.map(inTarget).sort(comparePositions),
    changes: changes.map(({ file, before }) => inTarget({ file, created: !before })),
    diff: patchOf(changes, diffFolder),
    diffFolder: relative(cwd, diffFolder),
    checked,
    written: options.write === true,
    notes: [
      ...notes,
      ...foreign.map(
        ({ file }) => `${relative(root, file)} is not UTF-8, so the diff may not apply to it. Use --write.`,
      ),
    ],
  };
}

function requireOneGoal({ name, use, into, alias }: ExtractOptions): void {
  if (use === undefined && name === undefined)
    throw new InspectError("Give --name <Name> to declare a type, or --use <Type> for one that exists.");
  if (use !== undefined && (name !== undefined || into !== undefined || alias))
    throw new InspectError("--use declares nothing, so it cannot go with --name, --into or --alias.");
}

/** The shape that was named, and all those with its members in any order. */
function shapesMeant(
  inspection: Inspection,
  what: string,
  options: ExtractOptions,
): { meant: PackagedShape; shapes: PackagedShape[] } {
  const found = findIn(inspection, what, options);
  if (found.kind === "initializer") {
    const declared = printType(found.package.types, found.initializer.type, 80);
    throw new InspectError(`${what}: this literal creates no type: it is written against ${declared}.`);
  }
  const [meant] = found.shapes;
  if (!meant) throw new InspectError(`${what}: it is a template of an assembly, which cannot be edited.`);
  const { structuralId } = meant.shape;
  if (found.shapes.some(({ shape }) => shape.structuralId !== structuralId)) {
    const ids = [...new Set(found.shapes.map(({ shape }) => shortId(shape.id)))];
    throw new InspectError(`${what}: this stands for several shapes. Give one of their ids: ${someOf(ids, 8)}.`);
  }
  const all = allShapes({ ...inspection, packages: selectPackages(inspection, options.package) });
  const isSame = (item: PackagedShape): boolean =>
    item.shape === meant.shape || (item.shape.complete && item.shape.structuralId === structuralId);
  return { meant, shapes: all.filter(isSame) };
}

function originOf({ origins }: Inspection, { package: pkg }: PackagedShape): Extract<Origin, { kind: "source" }> {
  const origin = origins.get(pkg.path);
  const refuse = (kind: string): InspectError =>
    new InspectError(`${pkg.name} was read from ${kind}, which cannot be edited. Name the folder of its source.`);
  if (origin?.kind !== "source") throw refuse(origin?.kind === "assembly" ? "a .NET assembly" : "a snapshot");
  if (origin.temporary) throw refuse("an archive or a commit");
  if (origin.plan.package.folder.includes("/node_modules/")) throw refuse("node_modules");
  return origin;
}

/** From the current folder, unless only the target has such a file or folder. */
function intoFile(given: string, cwd: string, root: string): string {
  const [here, there] = [absolute(cwd, given), absolute(root, given)];
  const file = !tryStat(here) && (tryStat(there) ?? !isWithin(root, here)) && !isWithin(root, cwd) ? there : here;
  const existing = [...ancestors(file)].find((above) => tryStat(above)) ?? file;
  return absolute(realPath(existing), relative(existing, file));
}

/** The twins that `Name` or `file#Name` may mean, with absolute paths. */
function twinsNamed(inspection: Inspection, meant: PackagedShape, use: string, cwd: string): NamedType[] {
  const { root } = inspection;
  const [, file, name = use] = /^(.+)#([^#]+)$/s.exec(use) ?? [];
  const isMeant = (named: NamedType): boolean =>
    `.${named.declaration.name}`.endsWith(`.${name}`) &&
    (file === undefined ||
      absolute(root, named.file) === absolute(cwd, file) ||
      `/${named.file}`.endsWith(`/${path.posix.normalize(file)}`));
  const twins = twinFinder(inspection)(meant).filter(
    ({ package: pkg }) => inspection.origins.get(pkg.path)?.kind === "source",
  );
  const chosen = twins.map(({ named }) => named).filter(isMeant);
  if (chosen.length > 0) return chosen.map((named) => ({ ...named, file: absolute(root, named.file) }));

  const other = inspection.packages.flatMap(({ namedTypes }) => namedTypes).find(isMeant);
  const cause = other ? `the type at ${locate(other)} has other members` : "the target declares no such type";
  const spellings = twins.map(({ named }) => `${named.file}#${named.declaration.name}`);
  const next = twins.length > 0 ? `Its twins are: ${someOf(spellings, 5)}.` : "The shape has no twin: use --name.";
  throw new InspectError(`--use ${use}: ${cause}. ${next}`);
}
