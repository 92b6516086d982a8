import type { PackageFacts } from "../model/table/facts.js";
import type { Facets } from "../model/table/table.js";
import { cacheSlots, defaultCacheFolder, isCurrent, prepareCacheFolder, readEntry } from "../store/cache.js";
import { Disk } from "../workspace/disk/disk.js";
import { absolute, relative, shown } from "../workspace/disk/paths.js";
import type { Workspace } from "../workspace/packages/workspace.js";
import type { PackagePlan } from "../workspace/plan.js";
import type { InspectOptions } from "./options.js";
import type { PlannedTarget } from "./plan-targets.js";
import type { AnalyseRequest } from "./pool/analyse-task.js";
import type { Pool } from "./pool/pool.js";
import { workersFor } from "./pool/worker-count.js";

export interface Gathered {
  readonly facts: PackageFacts;
  /** How many files had to be looked at. Undefined if the cache answered and no program was loaded. */
  readonly analysed: number | undefined;
  readonly cacheFile: string | undefined;
}

/** Gives the facts of a package, if the caller has them from elsewhere. */
export type KnownFacts = (workspace: Workspace, plan: PackagePlan) => PackageFacts | undefined;

/** The facts of each package: from the cache where they still hold, and otherwise from the pool. */
export async function gatherFacts(
  targets: readonly PlannedTarget[],
  facets: Facets,
  options: InspectOptions,
  pool: Pool,
  known?: KnownFacts,
): Promise<Map<PackagePlan, Gathered>> {
  const gathered = new Map<PackagePlan, Gathered>();
  const requests: AnalyseRequest[] = [];
  const run = pool.nextRun();
  const folders = new Set<string>();

  for (const {
    plan: { workspace, folder, packages },
    temporary,
  } of targets) {
    const disk = new Disk(workspace.root);
    const cache =
      options.cacheDir === undefined
        ? defaultCacheFolder(workspace.root, temporary)
        : absolute(options.cwd ?? ".", options.cacheDir);
    const variant = [options.includeTests === true, options.exclude ?? [], options.ignore?.globs ?? [], temporary];
    const slotOf = options.cache === false ? undefined : cacheSlots(cache, workspace, facets, variant);
    for (const plan of packages.filter(({ files }) => files.length > 0)) {
      // A run on part of a package must not evict the entry for the whole.
      const slot = slotOf?.(plan, plan.context.length > 0 ? relative(workspace.root, folder) : "");
      const entry = slot && readEntry(slot.file);
      const facts = entry && isCurrent(entry, slot, disk) ? entry.facts : known?.(workspace, plan);
      if (facts) gathered.set(plan, { facts, analysed: undefined, cacheFile: slot?.file });
      else {
        requests.push({ run, job: { workspace, plan, facets }, slot, reportFiles: options.onProgress !== undefined });
        if (slot) folders.add(cache);
      }
    }
  }
  folders.forEach(prepareCacheFolder);

  const sizeOf = (request: AnalyseRequest): number => request.job.plan.files.length;
  const total = requests.reduce((sum, request) => sum + sizeOf(request), 0);
  const workers = Math.min(options.jobs ?? workersFor(requests.map(sizeOf)), requests.length);

  options.onAnalysis?.(requests.length);

  let done = 0;
  const failures = new Map<AnalyseRequest, unknown>();
  const queue = requests.values();
  const work = async (): Promise<void> => {
    for (const request of queue) {
      if (failures.size > 0) return;
      const { plan } = request.job;
      const report = (): void => options.onProgress?.({ package: plan.package.name, done, total });
      report();
      try {
        const what = `${plan.package.name} (${shown(plan.package.folder)}): analysing this package`;
        const { json, analysed } = await pool.run("analyse", request, what, () => {
          done++;
          report();
        });
        done += sizeOf(request) - analysed;
        gathered.set(plan, { facts: JSON.parse(json) as PackageFacts, analysed, cacheFile: request.slot?.file });
      } catch (error) {
        failures.set(request, error);
      }
    }
  };
  await Promise.all(Array.from({ length: workers }, work));
  // The first in order, not the first in time: the message must not depend on the number of workers.
  const failed = requests.find((request) => failures.has(request));
  if (failed) throw failures.get(failed);
  return gathered;
}
