import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { realPath } from "./disk.js";
import { scratchPrefix } from "./interruption.js";

const folders = new Set<string>();

function removeAll(): void {
  for (const folder of folders) removeScratch(folder);
}

/** A temporary folder. It is removed at exit, if not before. */
export function makeScratch(): string {
  const folder = realPath(mkdtempSync(path.join(tmpdir(), scratchPrefix())));
  if (folders.size === 0) process.on("exit", removeAll);
  folders.add(folder);
  return folder;
}

export function removeScratch(folder: string): void {
  rmSync(folder, { recursive: true, force: true });
  folders.delete(folder);
  if (folders.size === 0) process.off("exit", removeAll);
}
