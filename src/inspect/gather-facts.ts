import type { Job } from "../analysis/package-run.js";
import type { PackageFacts } from "../model/table/facts.js";
import {
  demandsOf,
  leastMembersFor,
  meetsDemand,
  nameIndexOf,
  withOnlyDemanded,
  type Demand,
  type NameIndex,
} from "../model/table/name-index.js";
import type { Facets } from "../model/table/table.js";
import {
  cacheSlots,
  headOf,
  isCurrent,
  parseFacts,
  prepareCacheFolder,
  readEntry,
  type CacheSlot,
  type EarlierJson,
} from "../store/cache.js";
import { Disk } from "../workspace/disk/disk.js";
import { tryStat } from "../workspace/disk/kinds.js";
import { relative, shown } from "../workspace/disk/paths.js";
import type { Workspace } from "../workspace/packages/workspace.js";
import type { PackagePlan } from "../workspace/plan.js";
import { cacheLocation } from "./cache-folder.js";
import type { InspectOptions } from "./options.js";
import type { PlannedTarget } from "./plan-targets.js";
import { inParallel } from "./pool/in-parallel.js";
import type { Pool } from "./pool/pool.js";
import { workersFor } from "./pool/worker-count.js";

export interface Gathered {
  readonly facts: PackageFacts;
  /** How many files had to be looked at. Undefined if the cache answered. */
  readonly analysed: number | undefined;
  readonly needsProgram: boolean;
  readonly cacheFile: string | undefined;
}

/** Gives the facts of a package, if the caller has them from elsewhere. */
export type KnownFacts = (workspace: Workspace, plan: PackagePlan) => PackageFacts | undefined;

/** A package, and what is known of it so far. */
interface Work {
  readonly job: Job;
  readonly slot: CacheSlot | undefined;
  readonly cacheFolder: string;
  facts?: PackageFacts;
  /** Until there are `facts`, a guess: that of an outdated entry, or of syntax. */
  names?: NameIndex;
  /** From this run, for a package that has no entry to keep it in. */
  earlier?: EarlierJson;
  analysed?: number;
  needsProgram?: boolean;
}

/** The facts of each package: from the cache where they still hold, and otherwise from the pool. */
export async function gatherFacts(
  targets: readonly PlannedTarget[],
  facets: Facets,
  options: InspectOptions,
  pool: Pool,
  known?: KnownFacts,
): Promise<Map<PackagePlan, Gathered>> {
  const all = targets.flatMap((target) => lookUp(target, facets, options, known));
  const round = { pool, options, run: pool.nextRun() };
  const missing = all.filter(({ facts }) => !facts);
  options.onAnalysis?.(missing.length);
  if (facets.matchingLiterals) await analyseOnDemand(round, facets, all, missing);
  else await analyse(round, missing);
  return new Map(
    all.flatMap(({ job, facts, analysed, needsProgram = false, slot }) =>
      facts ? [[job.plan, { facts, analysed, needsProgram, cacheFile: slot?.file }]] : [],
    ),
  );
}

/** When an entry with these facets was last written. 0 unless every package has one, current or not. */
export function cachedAt(targets: readonly PlannedTarget[], facets: Facets, options: InspectOptions): number {
  const times = targets
    .flatMap((target) => worksOf(target, facets, options))
    .map(({ slot }) => (slot && tryStat(slot.file)?.mtimeMs) ?? 0);
  return times.includes(0) ? 0 : Math.max(0, ...times);
}

function worksOf(target: PlannedTarget, facets: Facets, options: InspectOptions): Work[] {
  const {
    plan: { workspace, folder, packages },
    temporary,
  } = target;
  const cacheFolder = cacheLocation(options, workspace.root, temporary);
  const variant = [options.includeTests === true, options.exclude ?? [], options.ignore?.globs ?? [], temporary];
  const slotOf = options.cache === false ? undefined : cacheSlots(cacheFolder, workspace, facets, variant);
  return packages
    .filter(({ files }) => files.length > 0)
    .map((plan): Work => {
      // A run on part of a package must not evict the entry for the whole.
      const slot = slotOf?.(plan, plan.context.length > 0 ? relative(workspace.root, folder) : "");
      return { job: { workspace, plan, facets }, slot, cacheFolder };
    });
}

function lookUp(target: PlannedTarget, facets: Facets, options: InspectOptions, known?: KnownFacts): Work[] {
  const disk = new Disk(target.plan.workspace.root);
  return worksOf(target, facets, options).map((work): Work => {
    const {
      slot,
      job: { workspace, plan },
    } = work;
    const entry = slot && readEntry(slot.file);
    const head = entry && headOf(entry);
    if (head && isCurrent(head, slot, disk)) return { ...work, facts: parseFacts(entry), names: head.names };
    const facts = known?.(workspace, plan);
    return {
      ...work,
      facts,
      names: facts && facets.matchingLiterals ? nameIndexOf(facts, leastMembersFor(facets)) : head?.names,
    };
  });
}

const MOST_CORRECTIONS = 20;

interface Round {
  readonly pool: Pool;
  readonly options: InspectOptions;
  readonly run: number;
}

/**
 * Which literals a package must type depends on the member names of all packages, and only their analysis knows those
 * for certain. So the first round goes by a guess, and a second types what that missed, which is seldom anything.
 */
async function analyseOnDemand(
  round: Round,
  facets: Facets,
  all: readonly Work[],
  missing: readonly Work[],
): Promise<void> {
  const { pool, options, run } = round;
  const isAlone = workerCount(missing, options) === 1;
  await inParallel(
    missing.filter(({ names }) => !names),
    workerCount(missing, options),
    async (work) => {
      work.names = await pool.run("guessNames", { run, job: work.job, isAlone }, describe(work));
    },
  );
  const demands = (): ((work: Work) => Demand) =>
    demandsOf(new Map(all.flatMap((work) => (work.names ? [[work, work.names]] : []))), facets);
  // Now and then, the names that have become certain replace their guesses.
  const stride = Math.ceil(missing.length / MOST_CORRECTIONS);
  let started = 0;
  let latest: ((work: Work) => Demand) | undefined;
  await analyse(round, missing, (work) => {
    if (started++ % stride === 0 || !latest) latest = demands();
    return latest(work);
  });

  const demandOf = demands();
  const isLacking = (work: Work): boolean => {
    const demand = demandOf(work);
    return work.facts?.files.every((file) => meetsDemand(file, demand)) === false;
  };
  await analyse({ ...round, options: { ...options, onProgress: undefined } }, all.filter(isLacking), demandOf);
  for (const work of all) work.facts &&= withOnlyDemanded(work.facts, demandOf(work));
}

async function analyse(
  { pool, options, run }: Round,
  works: readonly Work[],
  demandOf?: (work: Work) => Demand,
): Promise<void> {
  new Set(works.flatMap(({ slot, cacheFolder }) => (slot ? cacheFolder : []))).forEach(prepareCacheFolder);
  const total = works.reduce((sum, work) => sum + sizeOf(work), 0);
  const reportFiles = options.onProgress !== undefined;
  let done = 0;
  await inParallel(works, workerCount(works, options), async (work) => {
    const { slot, earlier } = work;
    const job = { ...work.job, demand: demandOf?.(work) };
    const report = (): void => options.onProgress?.({ package: job.plan.package.name, done, total });
    report();
    const outcome = await pool.run("analyse", { run, job, slot, earlier, reportFiles }, describe(work), () => {
      done++;
      report();
    });
    done += sizeOf(work) - outcome.analysed;
    work.facts = parseFacts(outcome);
    work.names = outcome.names;
    work.analysed = Math.max(outcome.analysed, work.analysed ?? 0);
    work.needsProgram ||= !outcome.isBare;
    if (demandOf && !slot) work.earlier = { facts: outcome.facts, programs: outcome.programs };
  });
}

function sizeOf({ job }: Work): number {
  return job.plan.files.length;
}

function workerCount(works: readonly Work[], { jobs }: InspectOptions): number {
  return Math.min(jobs ?? workersFor(works.map(sizeOf)), works.length);
}

function describe({ job }: Work): string {
  const { name, folder } = job.plan.package;
  return `${name} (${shown(folder)}): analysing this package`;
}
