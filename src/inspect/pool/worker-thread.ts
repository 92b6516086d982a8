/** The thread that holds the compiler. */
import * as nodeModule from "node:module";
import { parentPort } from "node:worker_threads";
import { InspectError } from "../../model/error.js";
import { TASKS, type Reply, type TaskMessage } from "./tasks.js";

// From Node 22 on this saves compiling the compiler.
(nodeModule as { enableCompileCache?: () => void }).enableCompileCache?.();

function send(reply: Reply): void {
  parentPort?.postMessage(reply);
}

async function perform({ task, input }: TaskMessage): Promise<void> {
  const work = TASKS[task] as (input: unknown, notify: (event: unknown) => void) => Promise<unknown>;
  try {
    send({ kind: "done", value: await work(input, (value) => send({ kind: "progress", value })) });
  } catch (error) {
    if (!(error instanceof InspectError)) throw error;
    send({ kind: "refused", message: error.message });
  }
}

// Any other error goes unhandled, which ends the worker and reaches the pool as its `error` event.
parentPort?.on("message", (message: TaskMessage) => void perform(message));

// Every task needs it, and the first may be a while in coming.
await import("ts-morph");
