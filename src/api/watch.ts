import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { openTargets } from "../inspect/inspect.js";
import { Pool } from "../inspect/pool/pool.js";
import { causeOf, InspectError } from "../model/error.js";
import type { CheckResult } from "../results/check.js";
import { absolute, slash } from "../workspace/disk/paths.js";
import { isNeededFile } from "../workspace/files/file-kinds.js";
import { findWorkspace } from "../workspace/packages/workspace.js";
import { isPermanent } from "../workspace/targets/target.js";
import { check } from "./check.js";
import type { CheckOptions } from "./check/options.js";
import type { Targets } from "./inspect.js";

export interface WatchOptions extends CheckOptions {
  /** Told the outcome of each run. An error, such as a file that is half typed, does not end the watch. */
  readonly onResult: (outcome: CheckResult | InspectError) => void;
  /** Files that `onResult` writes, and that must not start another run. */
  readonly outputs?: readonly string[];
  readonly signal?: AbortSignal;
}

/** An editor's save, or a checkout, is several events. */
const SETTLE_MS = 100;
/** Installed packages are not watched; a change to one of these says that they changed. */
const LOCK_FILE = /(?:^|\/)(?:package-lock\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?)$/;

/** Runs `check` now and after each change, until `signal` aborts. The cache decides what is analysed again. */
export async function watch(targets: Targets, options: WatchOptions): Promise<void> {
  const cwd = options.cwd ?? ".";
  const watched = await openTargets([targets].flat(), options, (opened) =>
    Promise.resolve(
      opened.flatMap((target) =>
        target.kind !== "source" ? target.file : isPermanent(target) ? findWorkspace(target.scope.folder).root : [],
      ),
    ),
  );
  const named = [options.config, options.baseline].flatMap((file) =>
    typeof file === "string" ? absolute(cwd, file) : [],
  );
  const outputs = new Set(options.outputs?.map((file) => absolute(cwd, file)));
  const roots = [...watched, ...named];
  const watcher = (await import("chokidar")).watch(roots, {
    ignoreInitial: true,
    followSymlinks: false,
    ignored: (native, stats) => {
      const file = slash(native);
      if (roots.includes(file)) return false;
      const irrelevant = stats?.isFile() === true && !isNeededFile(file) && !LOCK_FILE.test(file);
      return irrelevant || outputs.has(file) || ["node_modules", ".git"].includes(path.basename(file));
    },
  });

  let changed = true;
  let failure: unknown;
  let wake = (): void => undefined;
  watcher.on("all", () => {
    changed = true;
    wake();
  });
  watcher.on("error", (error) => {
    failure = error;
    wake();
  });
  options.signal?.addEventListener("abort", () => wake());
  const pool = options.pool ?? new Pool();
  try {
    await new Promise<void>((resolve) => watcher.once("ready", resolve));
    while (!options.signal?.aborted) {
      if (failure !== undefined)
        throw new InspectError(`Files cannot be watched: ${causeOf(failure)}.`, { cause: failure });
      if (changed) {
        changed = false;
        options.onResult(await check(targets, { ...options, pool }).catch(asOutcome));
      } else await new Promise<void>((resolve) => (wake = resolve));
      await setTimeout(SETTLE_MS);
    }
  } finally {
    await Promise.all([watcher.close(), options.pool ?? pool.close()]);
  }
}

function asOutcome(error: unknown): InspectError {
  if (error instanceof InspectError) return error;
  throw error;
}
