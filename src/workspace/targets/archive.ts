import { closeSync, mkdirSync, openSync, readdirSync, readSync, writeFileSync } from "node:fs";
import path from "node:path";
import { Parser, type ReadEntry } from "tar";
import { causeOf, InspectError } from "../../model/error.js";
import { LIMITS, mebibytes } from "../../model/limits.js";
import { shown } from "../disk/paths.js";
import { isNeededFile } from "../files/file-kinds.js";

/** Unpacks the sources and manifests of a package's archive into `scratch`, and returns the package's folder. */
export function unpackArchive(file: string, scratch: string): string {
  try {
    readEntries(file, (entry) => unpack(entry, scratch));
  } catch (error) {
    const cause = error instanceof Refusal ? error.message : `not a readable archive: ${causeOf(error)}`;
    throw new InspectError(`${shown(file)}: ${cause}.`, { cause: error });
  }
  const [only, second] = readdirSync(scratch, { withFileTypes: true });
  return only?.isDirectory() && !second ? `${scratch}/${only.name}` : scratch;
}

class Refusal extends Error {}

/** Small pieces, so that the size limit holds before a highly compressed archive fills the memory. */
const PIECE = 16 * 1024;

function readEntries(file: string, onEntry: (entry: ReadEntry) => void): void {
  let failure: Error | undefined;
  let total = 0;
  const parser = new Parser({ strict: true });
  parser.on("error", (error: Error) => (failure ??= error));
  parser.on("entry", (entry: ReadEntry) => {
    // Each header counts too, which bounds the number of entries.
    total += entry.size + 512;
    try {
      if (total > LIMITS.archiveBytes)
        throw new Refusal(`it unpacks to more than the limit of ${mebibytes(LIMITS.archiveBytes)}`);
      if (!failure) onEntry(entry);
    } catch (error) {
      failure ??= error as Error;
    }
    entry.resume();
  });
  const descriptor = openSync(file, "r");
  try {
    for (;;) {
      const piece = Buffer.allocUnsafe(PIECE);
      const length = readSync(descriptor, piece);
      if (length > 0) parser.write(piece.subarray(0, length));
      else parser.end();
      if (failure) throw failure;
      if (length === 0) return;
    }
  } finally {
    closeSync(descriptor);
  }
}

function unpack(entry: ReadEntry, scratch: string): void {
  if (/^(?:[/\\]|[a-z]:)|(?:^|[/\\])\.\.(?:[/\\]|$)/i.test(entry.path)) {
    throw new Refusal(`the path '${entry.path}' leaves the archive's folder`);
  }
  // Links are never created, so nothing can be written through one.
  if ((entry.type !== "File" && entry.type !== "OldFile") || !isNeededFile(entry.path)) return;
  const target = path.join(scratch, entry.path);
  mkdirSync(path.dirname(target), { recursive: true });
  const pieces: Buffer[] = [];
  entry.on("data", (piece) => pieces.push(piece));
  entry.on("end", () => writeFileSync(target, Buffer.concat(pieces)));
}
