import { Worker } from "node:worker_threads";
import { InspectError, outOfMemory } from "../../model/error.js";
import type { InputOf, ListenerOf, OutputOf, Reply, TaskMessage, TaskName } from "./tasks.js";

/**
 * The compiler always runs in a worker, even with one job. The main thread stays free for progress and Ctrl-C, running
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

  /** Has a worker load the compiler, while the caller finds the files. @internal */
  prepare(): void {
    if (this.all.size > 0) return;
    const worker = this.start();
    worker.unref();
    this.idle.push(worker);
  }

  /**
   * Starts a worker if none is idle: the caller decides how many tasks are under way at once.
   * `what` starts the message for running out of memory, as in `pkg: analysing this package`.
   * @internal
   */
  async run<Name extends TaskName>(
    task: Name,
    input: InputOf<Name>,
    what: string,
    onProgress?: ListenerOf<Name>,
  ): Promise<OutputOf<Name>> {
    const worker = this.idle.pop() ?? this.start();
    worker.ref();
    return new Promise<OutputOf<Name>>((resolve, reject) => {
      const settle = (): void => {
        worker.off("message", onMessage).off("error", onError);
      };
      const onMessage = (reply: Reply): void => {
        if (reply.kind === "progress") return onProgress?.(reply.value as never);
        settle();
        // An idle worker does not keep the process alive.
        worker.unref();
        this.idle.push(worker);
        if (reply.kind === "refused") reject(new InspectError(reply.message));
        else resolve(reply.value as OutputOf<Name>);
      };
      const onError = (error: NodeJS.ErrnoException): void => {
        settle();
        this.all.delete(worker);
        reject(error.code === "ERR_WORKER_OUT_OF_MEMORY" ? outOfMemory(what) : error);
      };
      worker
        .on("message", onMessage)
        .on("error", onError)
        .postMessage({ task, input } satisfies TaskMessage);
    });
  }

  async close(): Promise<void> {
    const workers = [...this.all];
    this.all.clear();
    this.idle.length = 0;
    await Promise.all(workers.map((worker) => worker.terminate()));
  }

  private start(): Worker {
    const worker = new Worker(new URL("../../bundles/worker.js", import.meta.url), {
      // Flags meant for the host program, such as `--input-type`, would stop a worker from starting.
      execArgv: [],
      // Syntax trees outlive any young generation, so a larger one costs memory and saves no time.
      resourceLimits: { stackSizeMb: 8, maxYoungGenerationSizeMb: 48 },
    });
    this.all.add(worker);
    return worker;
  }
}

/** Runs `use` with the caller's pool, or else with one that lasts only as long as `use` does. @internal */
export async function withPool<T>({ pool }: { readonly pool?: Pool }, use: (pool: Pool) => Promise<T>): Promise<T> {
  if (pool) return use(pool);
  const own = new Pool();
  return use(own).finally(() => own.close());
}
