import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

type Command = readonly [string, ...string[]];

export interface Case {
  /** Run one after the other, and timed together. */
  readonly commands: readonly Command[];
  /** The exit codes of a run that did its work. */
  readonly codes: readonly number[];
  /** Runs before each measurement, untimed. */
  readonly before?: () => void;
}

export interface Measured {
  readonly seconds: number;
  /** Zero for a program that is not Node. */
  readonly mebibytes: number;
}

const PEAK = fileURLToPath(new URL("./peak.cjs", import.meta.url));

export function node(...args: string[]): Command {
  return [process.execPath, "--require", PEAK, ...args];
}

export function once({ commands, codes, before }: Case): Measured {
  before?.();
  return commands
    .map((command) => timed(command, codes))
    .reduce((a, b) => ({ ...b, seconds: a.seconds + b.seconds, mebibytes: Math.max(a.mebibytes, b.mebibytes) }));
}

function timed([program, ...args]: Command, codes: Case["codes"]): Measured {
  const start = performance.now();
  const run = spawnSync(program, args, {
    stdio: ["ignore", "ignore", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  const seconds = (performance.now() - start) / 1000;
  if (!codes.includes(run.status ?? -1))
    throw new Error(`${program} ${args.join(" ")} ended with ${run.status ?? "a signal"}\n${run.stderr}`);
  return { seconds, mebibytes: Number(run.output[3]) / 1024 };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

/** Medians. The cases take turns, so that a slow spell of the machine falls on all of them. */
export function sideBySide<Cases extends Record<string, Case>>(
  cases: Cases,
  rounds: number,
): { [Name in keyof Cases]: Measured } {
  const entries = Object.entries<Case>(cases);
  const all = Array.from({ length: rounds }, () => entries.map(([, item]) => once(item)));
  const medians = entries.map(([name], i) => {
    const runs = all.flatMap((round) => round[i] ?? []);
    return [
      name,
      {
        seconds: median(runs.map((run) => run.seconds)),
        mebibytes: median(runs.map((run) => run.mebibytes)),
      },
    ];
  });
  return Object.fromEntries(medians) as { [Name in keyof Cases]: Measured };
}
