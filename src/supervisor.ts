/**
 * Runs a command in a thread of its own. The main thread only prints and waits, so it can answer Ctrl-C whatever the
 * command is busy with, and it outlives a command that runs out of memory.
 */
import { readdirSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { Worker } from "node:worker_threads";
import type { Output, Terminals } from "./commands/thread-output.js";
import { outOfMemory } from "./model/error.js";
import { allowInterruption, interrupt, scratchPrefix } from "./workspace/disk/interruption.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** A thread ends at once, unless it is inside a system call. */
const PATIENCE_MS = 300;

/** Gives the exit code of the command. */
export function supervise(name: string, args: readonly string[]): Promise<number> {
  allowInterruption();
  const { stdout, stderr } = process;
  const workerData: Terminals = {
    stdout: { isTTY: stdout.isTTY, columns: stdout.columns },
    stderr: { isTTY: stderr.isTTY, columns: stderr.columns },
  };
  const worker = new Worker(new URL("../bin/anoninspect.js", import.meta.url), { argv: [...args], workerData });
  worker.on("message", ({ stream, text }: Output) => process[stream].write(text));
  // `process.exit` skips what a thread would have cleaned up.
  const onExit = (): void => {
    interrupt();
    removeScratchFolders();
  };
  process.once("exit", onExit);
  for (const signal of SIGNALS) process.once(signal, () => void stop(worker, signal));

  return new Promise((resolve, reject) => {
    worker.on("error", (error: NodeJS.ErrnoException) => {
      worker.removeAllListeners("exit");
      reject(error.code === "ERR_WORKER_OUT_OF_MEMORY" ? outOfMemory(name) : error);
    });
    worker.on("exit", (code) => {
      process.off("exit", onExit);
      resolve(code);
    });
  });
}

async function stop(worker: Worker, signal: (typeof SIGNALS)[number]): Promise<void> {
  interrupt();
  worker.removeAllListeners("message");
  const patience = new Promise<false>((resolve) => setTimeout(resolve, PATIENCE_MS, false));
  const ended = await Promise.race([worker.terminate().then(() => true), patience]);
  removeScratchFolders();
  if (ended) process.exit(128 + constants.signals[signal]);
  // Exiting would wait for the thread. The signal has no listener any more, and ends the process.
  process.kill(process.pid, signal);
}

function removeScratchFolders(): void {
  try {
    for (const name of readdirSync(tmpdir()).filter((entry) => entry.startsWith(scratchPrefix())))
      rmSync(`${tmpdir()}/${name}`, { recursive: true, force: true, maxRetries: 2, retryDelay: 20 });
  } catch {
    // With no temporary folder to read, nothing was put there.
  }
}
