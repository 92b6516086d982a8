/** Reads the paths in git's index, as gitformat-index(5) lays it out. */
import { existsSync, readFileSync } from "node:fs";

const HEADER_BYTES = 12;
const STAT_BYTES = 40;
const EXTENDED_FLAG = 0x4000;

/** The tracked paths, relative to the work tree. An index that is missing or damaged tracks nothing. */
export function trackedPaths(gitFolder: string, hashBytes: number, name = "index"): string[] {
  try {
    const bytes = readFileSync(`${gitFolder}/${name}`);
    const { paths, end } = readEntries(bytes, hashBytes);
    // A split index holds only the changes to a shared one, which its first extension names.
    const isSplit = name === "index" && bytes.toString("latin1", end, end + 4) === "link";
    const shared = `sharedindex.${bytes.toString("hex", end + 8, end + 8 + hashBytes)}`;
    return isSplit && existsSync(`${gitFolder}/${shared}`)
      ? [...paths, ...trackedPaths(gitFolder, hashBytes, shared)]
      : paths;
  } catch {
    return [];
  }
}

function readEntries(bytes: Buffer, hashBytes: number): { paths: string[]; end: number } {
  if (bytes.toString("latin1", 0, 4) !== "DIRC") throw new RangeError("not an index");
  const isCompressed = bytes.readUInt32BE(4) === 4;
  const paths: string[] = [];
  let previous = Buffer.alloc(0);
  let offset = HEADER_BYTES;
  for (let left = bytes.readUInt32BE(8); left > 0; left--) {
    const flagsAt = offset + STAT_BYTES + hashBytes;
    let start = flagsAt + (bytes.readUInt16BE(flagsAt) & EXTENDED_FLAG ? 4 : 2);
    // Version 4 writes how many bytes to drop from the previous path, and then what to add to it.
    let dropped = -1;
    for (let more = isCompressed; more; start++) {
      dropped = (dropped + 1) * 128 + (bytes.readUInt8(start) & 127);
      more = bytes.readUInt8(start) > 127;
    }
    const end = bytes.indexOf(0, start);
    if (end < 0) throw new RangeError("cut short");
    if (isCompressed) {
      previous = Buffer.concat([previous.subarray(0, previous.length - dropped), bytes.subarray(start, end)]);
      paths.push(previous.toString());
      offset = end + 1;
    } else {
      paths.push(bytes.toString("utf8", start, end));
      offset += (end - offset + 8) & ~7;
    }
  }
  return { paths, end: offset };
}
