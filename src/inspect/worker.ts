/** The thread that holds the compiler. */
import * as nodeModule from "node:module";
import { parentPort } from "node:worker_threads";
import { InspectError } from "../model/error.js";
import { readEntry, writeEntry } from "../store/cache.js";
import { Disk } from "../workspace/disk.js";
import type { Reply, Request } from "./protocol.js";

// From Node 22 on this saves compiling the compiler.
(nodeModule as { enableCompileCache?: () => void }).enableCompileCache?.();
const { analysePackage } = await import("../analysis/analyse.js");

let current: { readonly run: number; readonly disk: Disk } | undefined;

function send(reply: Reply): void {
  parentPort?.postMessage(reply);
}

parentPort?.on("message", ({ run, job, slot, reportFiles }: Request) => {
  if (current?.run !== run || current.disk.root !== job.workspace.root)
    current = { run, disk: new Disk(job.workspace.root) };
  try {
    const earlier = slot && readEntry(slot.file);
    const onFile = reportFiles ? (): void => send({ kind: "file" }) : undefined;
    const { facts, programs, observations, analysed } = analysePackage(current.disk, { ...job, earlier }, onFile);
    if (slot) writeEntry(slot.file, { inputs: slot.inputs, observations, programs, facts });
    // As text: it crosses threads faster than an object graph, and a result is then the same whether cached or not.
    send({ kind: "done", json: JSON.stringify(facts), analysed });
  } catch (error) {
    if (!(error instanceof InspectError)) throw error;
    send({ kind: "refused", message: error.message });
  }
});
