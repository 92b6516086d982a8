/** Prints measurements as the tables of docs/performance.md. */
import type { Measured } from "./measure.js";

export function time({ seconds }: Measured): string {
  return seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`;
}

export function memory({ mebibytes }: Measured): string {
  return `${Math.round(mebibytes)} MiB`;
}

export function row(...cells: string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function heading(...columns: string[]): void {
  console.log();
  row(...columns);
  console.log(`${"|---".repeat(columns.length)}|`);
}

/** The other's time, and ours as a share of it. */
export function against(ours: Measured, other: Measured | undefined): string {
  return other ? `${time(other)} (${(ours.seconds / other.seconds).toFixed(2)})` : "";
}
