import path from "node:path";
import { parsePlace } from "../compare/query/place.js";
import type { Inspection, Origin } from "../inspect/inspect.js";
import { Pool, withPool } from "../inspect/pool/pool.js";
import { InspectError } from "../model/error.js";
import { comparePositions } from "../model/order.js";
import type { PackageTable } from "../model/table/table.js";
import type { Goal } from "../refactor/request.js";
import type { ExtractResult } from "../results/extract.js";
import { resultOf } from "../results/views.js";
import { realPath } from "../workspace/disk/disk.js";
import { tryStat } from "../workspace/disk/kinds.js";
import { uninterrupted } from "../workspace/disk/interruption.js";
import { absolute, ancestors, commonFolder, isWithin, relative } from "../workspace/disk/paths.js";
import { orUndefined } from "../workspace/disk/read.js";
import { meantBy, twinsNamed } from "./extract/meant.js";
import { withinOneSide } from "./extract/one-side.js";
import type { ShowOptions } from "./find.js";
import type { Targets } from "./inspect.js";
import { lookUp, type Attempt } from "./look-up.js";
import { isId, isTypeName } from "./look-up/certainty.js";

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
  const lookedUp = await lookUp(what, targets, { ...options, pool }, attemptsFor(what, options));
  const { inspection } = lookedUp;
  const whole = meantBy(lookedUp, what, options);
  const { root } = inspection;
  const cwd = realPath(absolute(options.cwd ?? "."));
  const { workspace } = originOf(inspection, whole.packages[0]);
  if (whole.packages.some((pkg) => originOf(inspection, pkg).workspace.root !== workspace.root))
    throw new InspectError(`${what}: its sites are in separate workspaces, which share no file. Name one target.`);

  const { name = "", use, into, alias = false } = options;
  const goal: Goal =
    use === undefined
      ? { kind: "declare", name, alias, ...(into !== undefined && { into: intoFile(into, cwd, root) }) }
      : { kind: "use", twins: twinsNamed(inspection, whole, use, cwd) };
  const home = goal.kind === "use" ? goal.twins[0]?.file : goal.into;
  const meant = withinOneSide(whole, home === undefined ? undefined : relative(root, home));
  const sites = meant.sites.map((site) => ({ ...site, file: absolute(root, site.file) }));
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
    structuralId: meant.structuralId,
    type: { ...inTarget(type), declared: use === undefined },
    rewritten: rewritten.map(inTarget),
    skipped: [...skipped.map(inTarget), ...meant.skipped].sort(comparePositions),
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

/** No literal is rewritten, so they are typed only where one may be what is named, or to say why it will not do. */
function attemptsFor(what: string, options: ExtractOptions): Attempt[] {
  const { use, cwd = "." } = options;
  // Without `records` a class that is no twin is unknown, and the refusal should not deny that there is one.
  const suffices: Attempt["suffices"] = (lookedUp) =>
    use === undefined ||
    lookedUp.facets.records ||
    orUndefined(() => twinsNamed(lookedUp.inspection, meantBy(lookedUp, what, options), use, absolute(cwd))) !==
      undefined;
  const written: Attempt = { depth: "writtenTypes", suffices };
  if (isId(what)) return use === undefined ? [{ depth: "inlineTypes", suffices }, written] : [written];
  if (parsePlace(what)) return [written];
  return isTypeName(what) ? [{ depth: "exportPaths", suffices }] : [];
}

function requireOneGoal({ name, use, into, alias }: ExtractOptions): void {
  if (use === undefined && name === undefined)
    throw new InspectError("Give --name <Name> to declare a type, or --use <Type> for one that exists.");
  if (use !== undefined && (name !== undefined || into !== undefined || alias))
    throw new InspectError("--use declares nothing, so it cannot go with --name, --into or --alias.");
}

function originOf({ origins }: Inspection, pkg: PackageTable): Extract<Origin, { kind: "source" }> {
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
