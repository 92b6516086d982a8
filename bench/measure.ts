import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export interface Case {
  readonly command: readonly [string, ...string[]];
  /** The exit codes of a run that did its work. */
  readonly codes: readonly number[];
  /** Runs before each measurement, untimed. */
  readonly before?: () => void;
}

export interface Measured {
  readonly seconds: number;
  /** Zero for a program that is not Node. */
  readonly mebibytes: number;
  readonly stderr: string;
}

const PEAK = fileURLToPath(new URL("./peak.cjs", import.meta.url));

export function node(...args: string[]): Case["command"] {
  return [process.execPath, "--require", PEAK, ...args];
}

export function once({ command: [program, ...args], codes, before }: Case): Measured {
  before?.();
  const start = performance.now();
  const run = spawnSync(program, args, {
    stdio: ["ignore", "ignore", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  const seconds = (performance.now() - start) / 1000;
  if (!codes.includes(run.status ?? -1))
    throw new Error(`${program} ${args.join(" ")} ended with ${run.status ?? "a signal"}\n${run.stderr}`);
  return { seconds, mebibytes: Number(run.output[3]) / 1024, stderr: run.stderr };
}

/** Medians. The cases take turns, so that a slow spell of the machine falls on all of them. */
export function sideBySide<Name extends string>(cases: Record<Name, Case>, rounds: number): Record<Name, Measured> {
  const entries = Object.entries<Case>(cases);
  const all = Array.from({ length: rounds }, () => entries.map(([, item]) => once(item)));
  const medians = entries.map(([name], i) => {
    const runs = all.flatMap((round) => round[i] ?? []);
    const median = (of: (run: Measured) => number): number => runs.map(of).sort((a, b) => a - b)[rounds >> 1] ?? NaN;
    return [
      name,
      {
        seconds: median((run) => run.seconds),
        mebibytes: median((run) => run.mebibytes),
        stderr: runs.at(-1)?.stderr ?? "",
      },
    ];
  });
  return Object.fromEntries(medians) as Record<Name, Measured>;
}
