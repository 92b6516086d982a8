import { mkdirSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import writeFileAtomic from "write-file-atomic";
import { causeOf, InspectError } from "../../model/error.js";
import { uninterrupted } from "./interruption.js";
import { absolute, shown } from "./paths.js";

/** Writes the whole file or leaves it as it was. Creates its folder. */
export function writeAtomically(file: string, content: string | Buffer): void {
  try {
    const existing = statSync(file, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error("it is a folder");
    mkdirSync(path.dirname(file), { recursive: true });
    // A rename would replace a device or a pipe, such as /dev/stdout, instead of writing to it.
    if (existing && !existing.isFile()) writeFileSync(file, content);
    else uninterrupted(() => writeFileAtomic.sync(file, content));
  } catch (error) {
    throw new InspectError(`${shown(absolute(file))}: cannot be written: ${causeOf(error)}.`, { cause: error });
  }
}
