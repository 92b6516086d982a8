import { visible } from "../model/text.js";

/** Users' text in Markdown: inside a code span it is no markup, no link and no mention. Not for the cells of a table. */
export function code(text: string): string {
  const inert = visible(text);
  const longest = (inert.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const fence = "`".repeat(longest + 1);
  return longest > 0 || inert === "" ? `${fence} ${inert} ${fence}` : `${fence}${inert}${fence}`;
}

/** GitHub refuses a comment of more than 65,536 characters. */
const MOST_CHARACTERS = 60_000;

/** Joins blocks, leaving out those past the size of a comment. */
export function withinComment(blocks: readonly string[]): string {
  let length = 0;
  const kept = blocks.filter((block) => (length += block.length + 1) <= MOST_CHARACTERS);
  const note =
    kept.length < blocks.length ? ["", "The rest does not fit in a comment. `--format json` has everything."] : [];
  return `${[...kept, ...note].join("\n")}\n`;
}
