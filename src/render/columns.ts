import CliTable from "cli-table3";
import { widthOf } from "./style.js";

const BORDERS = [
  "top",
  "top-mid",
  "top-left",
  "top-right",
  "bottom",
  "bottom-mid",
  "bottom-left",
  "bottom-right",
  "left",
  "left-mid",
  "mid",
  "mid-mid",
  "right",
  "right-mid",
];
const CHARS = { ...Object.fromEntries(BORDERS.map((name) => [name, ""])), middle: "  " };
/** The library's layout takes time with the square of the rows. */
const ROWS_AT_ONCE = 50;

/** Lines of cells in aligned columns, with no border, so that they can be searched and cut. Cells may be coloured. */
export function columns(rows: readonly (readonly string[])[], rightAligned: readonly number[] = []): string[] {
  const colWidths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((most, row) => Math.max(most, widthOf(row[column] ?? "")), 1),
  );
  const colAligns = colWidths.map((_, column) =>
    rightAligned.includes(column) ? ("right" as const) : ("left" as const),
  );
  const lines: string[] = [];
  for (let start = 0; start < rows.length; start += ROWS_AT_ONCE) {
    const table = new CliTable({
      chars: CHARS,
      colWidths,
      colAligns,
      style: { head: [], border: [], "padding-left": 0, "padding-right": 0 },
    });
    table.push(...rows.slice(start, start + ROWS_AT_ONCE).map((row) => [...row]));
    lines.push(
      ...table
        .toString()
        .split("\n")
        .map((line) => line.trimEnd()),
    );
  }
  return lines;
}
