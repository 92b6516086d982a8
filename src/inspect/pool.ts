import { Worker } from "node:worker_threads";
import type { Job } from "../analysis/analyse.js";
import { InspectError } from "../model/error.js";
import type { PackageFacts } from "../model/facts.js";
import { shown } from "../workspace/paths.js";
import type { Outcome, Reply, Request } from "./protocol.js";

/**
 * Analysis always runs in a worker, even with one job. The main thread stays free for progress and Ctrl-C, running
 * out of memory is an error and not a crash, and we choose the sizes of the stack and of the young generation.
 */
export class Pool {
  private readonly idle: Worker[] = [];
  private readonly all = new Set<Worker>();
  private runs = 0;

  /** @internal */
  nextRun(): number {
    return ++this.runs;
  }

  /** Starts a worker if none is idle: the caller decides how many requests are under way at once. @internal */
  async analyse(request: Request, onFile: () => void): Promise<Outcome> {
    const worker = this.idle.pop() ?? this.start();
    worker.ref();
    return new Promise<Outcome>((resolve, reject) => {
      const settle = (): void => {
        worker.off("message", onMessage).off("error", onError);
      };
      const onMessage = (reply: Reply): void => {
        if (reply.kind === "file") return onFile();
        settle();
        // An idle worker does not keep the process alive.
        worker.unref();
        this.idle.push(worker);
        if (reply.kind === "refused") reject(new InspectError(reply.message));
        else resolve({ facts: JSON.parse(reply.json) as PackageFacts, analysed: reply.analysed });
      };
      const onError = (error: NodeJS.ErrnoException): void => {
        settle();
        this.all.delete(worker);
        reject(error.code === "ERR_WORKER_OUT_OF_MEMORY" ? outOfMemory(request.job) : error);
      };
      worker.on("message", onMessage).on("error", onError).postMessage(request);
    });
  }

  async close(): Promise<void> {
    const workers = [...this.all];
    this.all.clear();
    this.idle.length = 0;
    await Promise.all(workers.map((worker) => worker.terminate()));
  }

  private start(): Worker {
    const worker = new Worker(new URL("./worker.js", import.meta.url), {
      // Flags meant for the host program, such as `--input-type`, would stop a worker from starting.
      execArgv: [],
      // Twice the usual young generation saves collections. With more, a full heap kills the process and not the worker.
      resourceLimits: { stackSizeMb: 8, maxYoungGenerationSizeMb: 96 },
    });
    this.all.add(worker);
    return worker;
  }
}

function outOfMemory({ plan }: Job): InspectError {
  return new InspectError(
    `${plan.package.name} (${shown(plan.package.folder)}): analysing this package takes more memory than Node's heap limit. ` +
      "Leave generated code out with --exclude, or raise the limit with NODE_OPTIONS=--max-old-space-size=8192.",
  );
}
