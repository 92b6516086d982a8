import type { Span } from "../model/order.js";
import { visible } from "../model/text.js";
import type { Excerpt, ExcerptLine } from "./data.js";

const MOST_LINES = 12;
const MOST_COLUMNS = 160;

/** The lines of a site, without their common indentation. Of a long line, the part where the site starts. */
export function excerptOf(source: readonly string[], span: Span): Excerpt | undefined {
  const opening = source[span.line - 1];
  if (opening === undefined) return undefined;
  // A brace that starts its line says nothing of what it belongs to.
  const isBare = opening.slice(0, span.column - 1).trim() === "" && (source[span.line - 2] ?? "").trim() !== "";
  const firstLine = isBare ? span.line - 1 : span.line;
  const texts = source.slice(firstLine - 1, Math.min(span.endLine, firstLine - 1 + MOST_LINES));
  const indent = Math.min(...texts.map((text) => text.search(/\S/)).filter((column) => column >= 0));
  const lines = texts.map((text, i): ExcerptLine => {
    const line = firstLine + i;
    const start = line === span.line ? span.column - 1 : 0;
    const end = line < span.line ? 0 : line === span.endLine ? span.endColumn - 1 : text.length;
    const scrolled = text.length - indent > MOST_COLUMNS && start - indent > MOST_COLUMNS / 2;
    const from = scrolled ? start - MOST_COLUMNS / 4 : indent;
    const to = from + MOST_COLUMNS;
    const part = (a: number, b: number): string =>
      visible(text.slice(Math.max(a, from), Math.min(b, to)).replaceAll("\t", "  "));
    return [
      (scrolled ? "…" : "") + part(0, start),
      part(start, end),
      part(end, text.length) + (text.length > to ? "…" : ""),
    ];
  });
  return { firstLine, lines, more: span.endLine - firstLine + 1 - lines.length };
}
