import type { Table } from "../model/table/table.js";
import type { Target } from "../workspace/targets/target.js";

export type StoredTarget = Exclude<Target, { kind: "source" }>;

/** Reads a target that holds a table already, or the makings of one, and needs no compiler. */
export async function readStored(target: StoredTarget): Promise<Table> {
  if (target.kind === "snapshot") return (await import("../store/snapshot.js")).readSnapshot(target.file);
  return (await import("../clr/read.js")).readAssembly(target.file);
}
