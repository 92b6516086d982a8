import { groupBy } from "../model/order.js";
import { locate } from "../model/table/table.js";
import { count, someOf, visible } from "../model/text.js";
import type { ExtractResult } from "../results/extract.js";
import type { Style } from "./style.js";

/** The diff for a reader and not for `git apply`: coloured, and with nothing in it that a terminal would act on. */
export function renderPatch(diff: string, { chalk }: Style): string {
  const lines = diff.split(/\r?\n/).slice(0, -1);
  const isHeader = (i: number): boolean => /^\+\+\+ "?b\//.test(lines[i] ?? "") && lines[i + 1]?.[0] === "@";
  const colours = new Map(Object.entries({ "+": chalk.green, "-": chalk.red, "@": chalk.cyan }));
  return lines
    .map((line, i) => {
      const paint = isHeader(i) || isHeader(i + 1) ? chalk.bold : (colours.get(line.charAt(0)) ?? String);
      const text = line.replace(/^(.)\ufeff/, "$1");
      return `${paint(text.split("\t").map(visible).join("\t"))}\n`;
    })
    .join("");
}

/** What was done, or would be, a line at a time. */
export function summarizeExtraction(result: ExtractResult): string[] {
  const { type, rewritten, skipped, changes, checked, written, notes, diffFolder } = result;
  const [rewrote, declared] = written ? ["Rewrote", "declared"] : ["Would rewrite", "to be declared"];
  const files = new Set(rewritten.map(({ file }) => file)).size;
  const kind = type.kind === "alias" ? "type" : type.kind;
  const place = diffFolder === "." ? "" : ` in ${diffFolder}`;
  return [
    `${rewrote} ${count(rewritten.length, "site")} in ${count(files, "file")} to use ${kind} ${type.name}, ` +
      `${type.declared ? `${declared} in` : "from"} ${type.file}.`,
    ...[...groupBy(skipped, ({ reason }) => reason)].map(
      ([reason, sites]) => `Left ${someOf(sites.map(locate), 5)}: ${reason}.`,
    ),
    ...notes,
    `Type-checked ${count(checked, "file")}: no new error, and the same JavaScript.`,
    ...(written
      ? []
      : [
          `Nothing was written. To change ${count(changes.length, "file")}, add --write, or git apply the diff${place}.`,
        ]),
  ];
}
