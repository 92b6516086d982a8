import { availableParallelism } from "node:os";

/** A worker spends over a second on loading and warming up the compiler, which takes this many files to earn back. */
const FILES_PER_WORKER = 150;
/** Until it is warm, V8 compiles and collects on other threads, so one analysis keeps more than one core busy. */
const CORES_PER_COLD_WORKER = 1.5;
const FILES_TO_GET_WARM = 5_000;
/** Each worker holds a program, and its own copy of the standard library. */
const MOST_WORKERS = 3;

/** How many workers finish soonest, for packages with these numbers of files. */
export function workersFor(sizes: readonly number[], cores = availableParallelism()): number {
  // The largest package takes one worker whatever the others do.
  const shareable = sizes.reduce((sum, size) => sum + size, 0) - sizes.reduce((most, size) => Math.max(most, size), 0);
  const usable = shareable >= FILES_TO_GET_WARM ? cores : Math.floor(cores / CORES_PER_COLD_WORKER);
  return Math.max(1, Math.min(usable, MOST_WORKERS, 1 + Math.floor(shareable / FILES_PER_WORKER)));
}
