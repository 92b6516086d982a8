/**
 * What the threads of one command share, so that its main thread can stop them at any moment and leave nothing behind.
 * In a program that only uses the library there is no such state, and nothing here has any effect.
 */
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";

const KEY = "anoninspect interruption";
/** Indexes of `cells`. The rest hold the ids of child processes. */
const STOPPING = 0;
const WRITERS = 1;
const FIRST_CHILD = 2;
const MOST_CHILDREN = 30;
/** A thread that ran out of memory in the middle of a write would be waited for in vain. */
const LONGEST_WRITE_MS = 10_000;

interface Shared {
  readonly cells: Int32Array;
  readonly scratchPrefix: string;
}

function shared(): Shared | undefined {
  return getEnvironmentData(KEY) as Shared | undefined;
}

/** For the main thread, before it starts any other. */
export function allowInterruption(): void {
  const cells = new Int32Array(new SharedArrayBuffer(4 * (FIRST_CHILD + MOST_CHILDREN)));
  const token = `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
  setEnvironmentData(KEY, { cells, scratchPrefix: `anoninspect-${token}-` } satisfies Shared);
}

/** How the names of this command's temporary folders start. */
export function scratchPrefix(): string {
  return shared()?.scratchPrefix ?? "anoninspect-";
}

let writing = false;

/** Runs `write` to its end, or not at all. It must be brief, for Ctrl-C waits for it. */
export function uninterrupted<T>(write: () => T): T {
  const cells = shared()?.cells;
  if (!cells || writing) return write();
  const leave = (): void => {
    writing = false;
    Atomics.sub(cells, WRITERS, 1);
    Atomics.notify(cells, WRITERS);
  };
  writing = true;
  Atomics.add(cells, WRITERS, 1);
  if (Atomics.load(cells, STOPPING) === 1) {
    leave();
    // Nothing wakes it: the thread is about to be ended.
    Atomics.wait(cells, STOPPING, 1);
  }
  try {
    return write();
  } finally {
    leave();
  }
}

/** Has a child process ended with the command. Call the result once it has exited. */
export function endWithCommand(pid: number | undefined): () => void {
  const children = shared()?.cells.subarray(FIRST_CHILD);
  if (!children || pid === undefined) return () => undefined;
  const cell = children.findIndex((_, index) => Atomics.compareExchange(children, index, 0, pid) === 0);
  return () => {
    if (cell >= 0) Atomics.store(children, cell, 0);
  };
}

/** For the main thread. Waits for the writes that are under way, lets no other begin, and ends the child processes. */
export function interrupt(): void {
  const cells = shared()?.cells;
  if (!cells) return;
  Atomics.store(cells, STOPPING, 1);
  for (let writers; (writers = Atomics.load(cells, WRITERS)) > 0;)
    if (Atomics.wait(cells, WRITERS, writers, LONGEST_WRITE_MS) === "timed-out") break;
  for (const pid of cells.slice(FIRST_CHILD).filter((cell) => cell !== 0)) {
    try {
      process.kill(pid);
    } catch {
      // Ctrl-C reached it first.
    }
  }
}
