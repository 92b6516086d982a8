/** The thread that holds the compiler. */
import * as nodeModule from "node:module";
import { parentPort } from "node:worker_threads";
import { InspectError } from "../model/error.js";
import { readEntry, writeEntry, type CacheEntry } from "../store/cache.js";
import { Disk } from "../workspace/disk.js";
import type { Reply, Request } from "./pool.js";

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
    const earlier = slot && readEntry(slot.file)?.facts;
    const onFile = reportFiles ? (): void => send({ kind: "file" }) : undefined;
    const { facts, observations, analysed } = analysePackage(current.disk, { ...job, earlier }, onFile);
    // As text: it crosses threads faster than an object graph, and a result is then the same whether cached or not.
    const entry: CacheEntry = { inputs: slot?.inputs ?? "", observations: slot ? observations : [], facts };
    const json = JSON.stringify(entry);
    if (slot) writeEntry(slot.file, json);
    send({ kind: "done", json, analysed });
  } catch (error) {
    if (!(error instanceof InspectError)) throw error;
    send({ kind: "refused", message: error.message });
  }
});
