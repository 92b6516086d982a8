/** The commands that our output tells users to run. */
import { shellWord } from "./text.js";

export interface FileChoice {
  readonly includeTests?: boolean;
  readonly exclude?: readonly string[];
}

/** The flags that make another command read the same files. */
export function selectionFlags({ includeTests, exclude = [] }: FileChoice): string[] {
  return [...(includeTests ? ["--include-tests"] : []), ...exclude.flatMap((glob) => ["--exclude", glob])];
}

/** The command to paste. `scope` holds the targets, and any flags that decide which files are read. */
export function extractCommand([what = "", ...flags]: readonly string[], scope: readonly string[]): string {
  return ["anoninspect extract", ...[what, ...scope, ...flags].map(shellWord)].join(" ");
}
