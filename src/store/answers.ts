/** Caches what the compiler said of several packages together, for as long as all that it saw of the disk holds. */
import { hash } from "../model/hash.js";
import { LIST_FACETS } from "../model/table/table.js";
import { Disk } from "../workspace/disk/disk.js";
import { stillHolds, type Observation } from "../workspace/disk/observer.js";
import type { Workspace } from "../workspace/packages/workspace.js";
import type { PackagePlan } from "../workspace/plan.js";
import { cacheSlots, prepareCacheFolder, readCached, stampOf, writeCached } from "./cache.js";

export interface Observed<T> {
  readonly answer: T;
  /** For each package that was asked about, in order. */
  readonly observations: readonly (readonly Observation[])[];
}

export interface Question {
  readonly task: string;
  readonly packages: readonly { readonly workspace: Workspace; readonly plan: PackagePlan }[];
  /** All else that the answer depends on. It holds no absolute path. */
  readonly details: unknown;
}

/** Without a `folder`, nothing is read or written. */
export async function cachedAnswer<T>(
  folder: string | undefined,
  { task, packages, details }: Question,
  ask: () => Promise<Observed<T>>,
): Promise<T> {
  if (folder === undefined) return (await ask()).answer;
  const slots = packages.map(({ workspace, plan }) => cacheSlots("", workspace, LIST_FACETS, task)(plan, ""));
  // A slot's own stamp covers the analysis, and not the code that judges a release.
  const file = `${folder}/${hash(JSON.stringify([stampOf("release"), slots.map((slot) => slot.file)]))}.entry`;
  const inputs = hash(JSON.stringify([slots.map((slot) => slot.inputs), details]));
  const entry = readCached(file) as (Observed<T> & { readonly inputs: string }) | undefined;
  const holds = ({ workspace }: Question["packages"][number], i: number): boolean => {
    const disk = new Disk(workspace.root);
    return entry?.observations[i]?.every((observation) => stillHolds(disk, observation)) === true;
  };
  if (entry?.inputs === inputs && packages.every(holds)) return entry.answer;
  prepareCacheFolder(folder);
  const observed = await ask();
  writeCached(file, { inputs, ...observed });
  return observed.answer;
}
