/** Analyses one package in a worker, and writes its cache entry. */
import type { Job } from "../../analysis/package-run.js";
import type { ProgramHashes } from "../../model/table/facts.js";
import { leastMembersFor, nameIndexOf, type NameIndex } from "../../model/table/name-index.js";
import { parseFacts, readEntry, writeEntry, type CacheSlot, type EarlierJson } from "../../store/cache.js";
import { Disk } from "../../workspace/disk/disk.js";

interface PackageRequest {
  /** What a worker has learned of the disk holds for one run. */
  readonly run: number;
  readonly job: Job;
}

export interface GuessRequest extends PackageRequest {
  /** There is one worker, so the same one will analyse the package. */
  readonly isAlone: boolean;
}

export interface AnalyseRequest extends PackageRequest {
  readonly slot: CacheSlot | undefined;
  /** The outcome of an earlier round of this run. Without it, the slot's entry is the earlier result. */
  readonly earlier: EarlierJson | undefined;
  readonly reportFiles: boolean;
}

export interface AnalyseOutcome extends EarlierJson {
  readonly names: NameIndex | undefined;
  /** How many files had to be looked at. */
  readonly analysed: number;
  readonly isBare: boolean;
}

let current: { readonly run: number; readonly disk: Disk } | undefined;

async function diskFor({ run, job: { workspace } }: PackageRequest): Promise<Disk> {
  if (current?.run !== run) (await import("../../analysis/program/parsed-files.js")).forgetParsedAhead();
  if (current?.run !== run || current.disk.root !== workspace.root) current = { run, disk: new Disk(workspace.root) };
  return current.disk;
}

export async function guess(request: GuessRequest): Promise<NameIndex> {
  const { guessNames } = await import("../../analysis/sites/guess-names.js");
  return guessNames(await diskFor(request), request.job, request.isAlone);
}

export async function analyse(request: AnalyseRequest, notify: (event: undefined) => void): Promise<AnalyseOutcome> {
  const { analysePackage } = await import("../../analysis/analyse-package.js");
  const { job, slot, reportFiles } = request;
  const stored = request.earlier ?? (slot && readEntry(slot.file));
  const earlier = stored && { facts: parseFacts(stored), programs: JSON.parse(stored.programs) as ProgramHashes[] };
  const onFile = reportFiles ? (): void => notify(undefined) : undefined;
  const { facts, programs, observations, analysed, isBare } = analysePackage(
    await diskFor(request),
    { ...job, earlier },
    onFile,
  );
  const json = { facts: JSON.stringify(facts), programs: JSON.stringify(programs) };
  const names = job.demand && nameIndexOf(facts, leastMembersFor(job.facets));
  if (slot) writeEntry(slot.file, { inputs: slot.inputs, observations, names }, json);
  return { ...json, names, analysed, isBare };
}
