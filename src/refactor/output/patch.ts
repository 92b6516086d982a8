import { diffLines, structuredPatch } from "diff";
import type { Decoded } from "../../workspace/disk/decode.js";
import { relative } from "../../workspace/disk/paths.js";
import type { FileChange } from "./write-files.js";

/** A unified diff with paths from `folder`. Line ends and byte-order marks are kept, or it would not apply. */
export function patchOf(changes: readonly FileChange[], folder: string): string {
  const textOf = (content: Decoded | undefined): string => (content?.bom ? "\ufeff" : "") + (content?.text ?? "");
  const range = (start: number, length: number): string => `${length === 0 ? start - 1 : start},${length}`;
  const lines = changes.flatMap(({ file, before, after }) => {
    const name = relative(folder, file);
    const { hunks } = structuredPatch("", "", textOf(before), textOf(after), "", "", { context: 3 });
    return [
      `--- ${before ? headerName(`a/${name}`) : "/dev/null"}`,
      `+++ ${headerName(`b/${name}`)}`,
      ...hunks.flatMap((hunk) => [
        `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
        ...hunk.lines,
      ]),
    ];
  });
  return lines.map((line) => `${line}\n`).join("");
}

/** As git writes it: a tab ends a name with spaces, and one with controls is quoted. */
function headerName(name: string): string {
  const octal = (char: string): string =>
    [...Buffer.from(char)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  const escaped = name.replace(/["\\\p{Cc}]/gu, octal);
  return escaped !== name ? `"${escaped}"` : name.includes(" ") ? `${name}\t` : name;
}

/** The line of the old text that an offset in the new one comes from, or that it was put in place of. */
export function lineBeforeEdits(before: string, after: string, offset: number): number {
  let [line, replaced, left] = [1, 0, offset];
  for (const { value, count, added, removed } of diffLines(before, after)) {
    if (!removed && left < value.length)
      return added ? line - replaced : line + value.slice(0, left).split("\n").length - 1;
    if (!removed) left -= value.length;
    if (!added) line += count;
    replaced = removed ? count : 0;
  }
  return line;
}
