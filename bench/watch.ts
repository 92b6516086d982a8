import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { binOf, cacheOf, edit, REPOSITORY } from "./cases.js";
import { median, type Measured } from "./measure.js";

const EDITS = 5;

/** For each file, the median time from saving it to the end of the next report of `check --watch`. */
export async function watchEdits(folder: string, files: readonly string[]): Promise<Measured[]> {
  const args = [binOf(REPOSITORY), "check", folder, "--watch", "--cache-dir", cacheOf(REPOSITORY, "check")];
  const child = spawn(process.execPath, args, { stdio: ["ignore", "ignore", "pipe"] });
  const lines = createInterface(child.stderr)[Symbol.asyncIterator]();
  const nextReport = async (): Promise<void> => {
    for (;;) {
      const line = await lines.next();
      if (line.done) throw new Error("check --watch ended");
      if (line.value.startsWith("Watching for changes")) return;
    }
  };
  try {
    await nextReport();
    const results: Measured[] = [];
    for (const file of files) {
      const times: number[] = [];
      while (times.length < EDITS) {
        await new Promise((resolve) => setTimeout(resolve, 300));
        const start = performance.now();
        edit(file);
        await nextReport();
        times.push((performance.now() - start) / 1000);
      }
      results.push({ seconds: median(times), mebibytes: 0 });
    }
    return results;
  } finally {
    child.kill();
  }
}
