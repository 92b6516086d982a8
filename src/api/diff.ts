import { cacheFolderFor } from "../inspect/cache-folder.js";
import { inspectTargets, openTargets, type Inspection } from "../inspect/inspect.js";
import type { InspectOptions } from "../inspect/options.js";
import { withPool, type Pool } from "../inspect/pool/pool.js";
import { judgeReleases, supplyArchives, type PackageVersion, type Releases } from "../inspect/releases.js";
import { NO_FILES } from "../model/table/file-counts.js";
import { LIST_FACETS } from "../model/table/table.js";
import type { DiffResult, DiffSide } from "../results/diff.js";
import { resultOf } from "../results/views.js";
import type { Target } from "../workspace/targets/target.js";
import { diagnosticsIn, exportChangesIn, releasesOf } from "./diff-release.js";
import { diffShapes } from "./diff-shapes.js";
import { diffOnTheWire } from "./diff-wire.js";
import type { ReleaseOptions } from "./release-options.js";

export interface DiffOptions extends InspectOptions, ReleaseOptions {
  /** Against TypeScript, an assembly's member names are camel-cased as ASP.NET Core does, unless this is false. */
  readonly camelCase?: boolean;
  /** `false` leaves the pairs of shapes out where a release was judged, which saves building both tables. */
  readonly shapes?: boolean;
}

/** Compares two targets: their shapes, and of two versions also their API. Each side's paths are relative to its target. */
export function diff(left: string, right: string, options: DiffOptions = {}): Promise<DiffResult> {
  return openTargets([left, right], options, (targets) =>
    withPool(options, async (pool) => {
      await supplyArchives(targets, options);
      const releases = await judgeReleases(pool, targets, options);
      if (!releases) return compareTables(pool, [left, right], targets, options);

      const { judged } = releases;
      const isRelease = judged.some(
        ({ judgement, before, after }) =>
          (judgement.entryPoints > 0 || !after) &&
          (before.plan.package.folder !== after?.plan.package.folder || before.entry !== after.entry),
      );
      const shapes =
        isRelease && options.shapes === false
          ? withoutShapes([left, right], releases)
          : await compareTables(pool, [left, right], targets, options, cacheForOlder(releases, options));
      const diagnostics = new Map(
        [...shapes.diagnostics, ...diagnosticsIn(judged)].map((item) => [
          JSON.stringify([item.file, item.line, item.column, item.message]),
          item,
        ]),
      );
      return {
        ...shapes,
        diagnostics: [...diagnostics.values()],
        versions: true,
        exports: judged.reduce((sum, { judgement }) => sum + judgement.exports, 0),
        removedExports: exportChangesIn(judged, "removed"),
        addedExports: exportChangesIn(judged, "added"),
        releases: await releasesOf(judged, options),
      };
    }),
  );
}

/** Two copies of one version have one place in the cache, so that each would put the other out. */
function cacheForOlder({ judged }: Releases, options: DiffOptions): string | undefined {
  const { before } =
    judged.find(
      ({ before: a, after: b }) =>
        a.version === b?.version && a.temporary === b.temporary && a.workspace.root !== b.workspace.root,
    ) ?? {};
  const folder = before && cacheFolderFor(options, before.workspace.root, before.temporary);
  return folder && `${folder}/older`;
}

async function compareTables(
  pool: Pool,
  labels: readonly [string, string],
  targets: readonly Target[],
  options: DiffOptions,
  leftCache = options.cacheDir,
): Promise<DiffResult> {
  const sides: Inspection[] = [];
  // Only a stored side can be a .NET server, whose routes the other side may call.
  const facets = {
    ...LIST_FACETS,
    surface: true,
    written: true,
    contracts: targets.some(({ kind }) => kind !== "source"),
  };
  for (const [i, target] of targets.entries()) {
    const cacheDir = i === 0 ? leftCache : options.cacheDir;
    sides.push(await inspectTargets([target], { ...options, pool, cacheDir }, { facets }));
  }
  const [left, right] = sides as [Inspection, Inspection];
  return diffOnTheWire(labels, sides, options) ?? diffShapes(pool, labels, left, right, options);
}

function withoutShapes([left, right]: readonly [string, string], { packages, judged }: Releases): DiffResult {
  const side = (target: string, own: readonly PackageVersion[]): DiffSide => ({
    target,
    packages: own.map(({ name, version, path }) => ({ name, version, path })),
  });
  const read = judged.reduce((sum, { judgement }) => sum + judgement.files, 0);
  return {
    ...resultOf({ files: { ...NO_FILES, read }, diagnostics: [] }),
    left: side(left, packages[0]),
    right: side(right, packages[1]),
    versions: true,
    pairs: [],
    namedPairs: [],
    onlyLeft: [],
    onlyRight: [],
    removedExports: [],
    addedExports: [],
    nameClashes: [],
    notes: [],
  };
}
