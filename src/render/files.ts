import { groupBy } from "../model/order.js";
import { describeLeftOut } from "../model/table/file-counts.js";
import { count, visible } from "../model/text.js";
import type { FilesResult } from "../results/files.js";
import type { Style } from "./style.js";

/** The files under each explanation, those that were read first. */
export function renderFiles({ sources, files }: FilesResult, { chalk }: Style): string {
  const [only] = sources;
  if (only && sources.length === 1) return `${visible(only.file)}: ${only.explanation}.\n`;
  const groups = [...groupBy(sources, ({ status }) => status).values()]
    .sort(([a], [b]) => Number(b.read) - Number(a.read))
    .map((group) => {
      const heading = chalk.bold(`${count(group.length, "file")} ${group[0].explanation}.`);
      return [heading, ...group.map(({ file }) => `  ${visible(file)}`)].join("\n");
    });
  return `${[...groups, `${count(files.read, "file")} read. ${describeLeftOut(files)}`.trim()].join("\n\n")}\n`;
}
