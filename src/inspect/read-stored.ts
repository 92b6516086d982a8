import type { Table } from "../model/table/table.js";
import { tryStat } from "../workspace/disk/kinds.js";
import type { Target } from "../workspace/targets/target.js";

export type StoredTarget = Exclude<Target, { kind: "source" }>;

/** Reads a target that holds a table already, or the makings of one, and needs no compiler. */
export async function readStored({ kind, file }: StoredTarget): Promise<Table> {
  if (kind === "snapshot") return (await import("../store/snapshot.js")).readSnapshot(file);
  const { readAssembly, readBuild } = await import("../clr/read.js");
  if (tryStat(file)?.isDirectory()) return readBuild((await import("../clr/files/build.js")).buildIn(file));
  if (/\.nupkg$/i.test(file)) return readBuild(await (await import("../clr/files/nupkg.js")).unpackNupkg(file));
  return readAssembly(file);
}
