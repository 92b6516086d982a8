/** Analyses one package in a worker, and writes its cache entry. */
import type { Job } from "../../analysis/analyse-package.js";
import { readEntry, writeEntry, type CacheSlot } from "../../store/cache.js";
import { Disk } from "../../workspace/disk/disk.js";

export interface AnalyseRequest {
  /** What a worker has learned of the disk holds for one run. */
  readonly run: number;
  readonly job: Job;
  readonly slot: CacheSlot | undefined;
  readonly reportFiles: boolean;
}

export interface AnalyseOutcome {
  /** The package's facts. Text crosses threads faster than an object graph, and is what the cache would give. */
  readonly json: string;
  /** How many files had to be looked at. */
  readonly analysed: number;
}

let current: { readonly run: number; readonly disk: Disk } | undefined;

export async function analyse(
  { run, job, slot, reportFiles }: AnalyseRequest,
  notify: (event: undefined) => void,
): Promise<AnalyseOutcome> {
  const { analysePackage } = await import("../../analysis/analyse-package.js");
  if (current?.run !== run || current.disk.root !== job.workspace.root)
    current = { run, disk: new Disk(job.workspace.root) };
  const earlier = slot && readEntry(slot.file);
  const onFile = reportFiles ? (): void => notify(undefined) : undefined;
  const { facts, programs, observations, analysed } = analysePackage(current.disk, { ...job, earlier }, onFile);
  if (slot) writeEntry(slot.file, { inputs: slot.inputs, observations, programs, facts });
  return { json: JSON.stringify(facts), analysed };
}
