/** The table of a merge base, kept so that the next `check --since` need not unpack it. One file for each way of asking. */
import { hash } from "../model/hash.js";
import type { Table } from "../model/table/table.js";
import { buildStamp, prepareCacheFolder, readCached, writeCached } from "./cache.js";

interface BaseEntry {
  readonly inputs: string;
  readonly table: Table;
}

/** `variant` chooses the file, and `inputs` is all else that the table depends on. Without a folder nothing is kept. */
export async function cachedBase(
  folder: string | undefined,
  variant: unknown,
  inputs: unknown,
  compute: () => Promise<Table>,
): Promise<Table> {
  if (folder === undefined) return compute();
  const file = `${folder}/${hash(JSON.stringify(["base", buildStamp(), variant]))}.entry`;
  const wanted = hash(JSON.stringify(inputs));
  const entry = readCached(file) as BaseEntry | undefined;
  if (entry?.inputs === wanted) return entry.table;
  const table = await compute();
  prepareCacheFolder(folder);
  writeCached(file, { inputs: wanted, table } satisfies BaseEntry);
  return table;
}
