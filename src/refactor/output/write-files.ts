/** New texts as bytes, and writing all of them or none. */
import { accessSync, constants, rmSync } from "node:fs";
import path from "node:path";
import { causeOf, InspectError } from "../../model/error.js";
import { decode, type Decoded } from "../../workspace/disk/decode.js";
import { tryStat } from "../../workspace/disk/kinds.js";
import { ancestors, shown } from "../../workspace/disk/paths.js";
import { readBytes } from "../../workspace/disk/read.js";
import { writeAtomically } from "../../workspace/disk/write.js";

export interface FileChange {
  readonly file: string;
  /** Undefined for a new file. */
  readonly before: Decoded | undefined;
  readonly after: Decoded;
}

/** Throws if the file's encoding cannot hold the text, or if writing it would alter other bytes. */
export function changeOf(file: string, before: Decoded | undefined, text: string): FileChange {
  const after: Decoded = { encoding: "utf8", bom: false, ...before, text };
  if (decode(encode(after)).text !== text)
    throw new InspectError(`${shown(file)}: its encoding cannot hold the new text. Save it as UTF-8.`);
  return { file, before, after };
}

function encode({ text, encoding, bom }: Decoded): Buffer {
  const marked = bom ? Buffer.from("\ufeff", encoding.startsWith("utf16") ? "utf16le" : "utf8") : Buffer.alloc(0);
  const bytes = Buffer.concat([marked, Buffer.from(text, encoding === "utf16be" ? "utf16le" : encoding)]);
  return encoding === "utf16be" ? bytes.swap16() : bytes;
}

export function writeChanges(changes: readonly FileChange[]): void {
  changes.forEach(requireWritable);
  const undo: (readonly [file: string, restore: () => void])[] = [];
  try {
    for (const { file, before, after } of changes) {
      if (!before) {
        const top = [...ancestors(file)].findLast((above) => !tryStat(above)) ?? file;
        undo.push([file, () => tryStat(top) && rmSync(top, { recursive: true })]);
      }
      writeAtomically(file, encode(after));
      if (before) undo.push([file, () => writeAtomically(file, encode(before))]);
    }
  } catch (error) {
    const stuck = undo.flatMap(([file, restore]) => {
      try {
        restore();
        return [];
      } catch {
        return shown(file);
      }
    });
    const state = stuck.length === 0 ? "No file was changed." : `These could not be put back: ${stuck.join(", ")}.`;
    throw new InspectError(`${causeOf(error)} ${state}`, { cause: error });
  }
}

function requireWritable({ file, before }: FileChange): void {
  const refuse = (cause: string): InspectError => new InspectError(`${shown(file)}: ${cause}. No file was changed.`);
  if (before ? !readBytes(file).equals(encode(before)) : tryStat(file))
    throw refuse("its bytes are not those that were checked: it has changed since, or is not valid in its encoding");
  try {
    // A rename would get around a read-only file.
    if (before) for (const part of [file, path.dirname(file)]) accessSync(part, constants.W_OK);
  } catch (error) {
    throw refuse(`cannot be written: ${causeOf(error)}`);
  }
}
