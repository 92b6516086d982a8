/** How a file is written, and where something new can go in it. */
import { ts } from "ts-morph";
import { groupBy } from "../../model/order.js";
import { descendantsOf } from "../plan/sites.js";
import { insertion, type Edit } from "./edits.js";

export interface CodeStyle {
  readonly eol: string;
  readonly indent: string;
  readonly quote: string;
  /** What ends a statement, and what ends a member. */
  readonly semicolon: string;
  readonly separator: string;
  /** What stands inside the braces of an import. */
  readonly padding: string;
}

/** The first file that shows a habit decides it. */
export function codeStyleOf(...sources: readonly ts.SourceFile[]): CodeStyle {
  const all = sources.map((source) => ({ source, nodes: descendantsOf(source) }));
  const habit = (samples: (nodes: readonly ts.Node[], text: string) => string[], fallback: string): string =>
    all.reduce<string | undefined>((found, { nodes, source }) => {
      return found ?? commonest(samples(nodes, source.text));
    }, undefined) ?? fallback;
  const ending = (node: ts.Node, text: string): string => /[;,]/.exec(text.charAt(node.end - 1))?.[0] ?? "";
  const onOwnLine = (node: ts.Node, text: string): boolean => /^[ \t]*$/.test(lineBefore(text, node.getStart()));

  const semicolon = habit((nodes, text) => nodes.filter(takesSemicolon).map((node) => ending(node, text)), ";");
  return {
    eol: habit((_, text) => text.match(/\r\n|\r|\n/g) ?? [], "\n"),
    indent: habit((_, text) => /^[ \t]+(?=[^\s*])/m.exec(text)?.slice(0, 1) ?? [], "  "),
    quote: habit((nodes, text) => {
      const strings = nodes.filter(ts.isStringLiteral);
      const specifiers = strings.filter(({ parent }) => ts.isImportDeclaration(parent));
      return (specifiers.length > 0 ? specifiers : strings).map((node) => text.charAt(node.end - 1));
    }, '"'),
    semicolon,
    separator: habit(
      (nodes, text) =>
        nodes.filter((node) => ts.isPropertySignature(node) && onOwnLine(node, text)).map((node) => ending(node, text)),
      semicolon,
    ),
    padding: habit(
      (nodes, text) => nodes.filter(ts.isNamedImports).map((node) => (/\s/.test(text.charAt(node.end - 2)) ? " " : "")),
      " ",
    ),
  };
}

function takesSemicolon(node: ts.Node): boolean {
  return (
    ts.isImportDeclaration(node) ||
    ts.isExportDeclaration(node) ||
    ts.isVariableStatement(node) ||
    ts.isExpressionStatement(node) ||
    ts.isReturnStatement(node) ||
    ts.isTypeAliasDeclaration(node)
  );
}

export function commonest<T>(samples: readonly T[]): T | undefined {
  return [...groupBy(samples, (sample) => sample).values()].sort((a, b) => b.length - a.length)[0]?.[0];
}

/** The part of its line that comes before a position. */
export function lineBefore(text: string, at: number): string {
  let start = at;
  while (start > 0 && !"\r\n".includes(text.charAt(start - 1))) start--;
  return text.slice(start, at);
}

export function indentAt(text: string, at: number): string {
  return /^[ \t]*/.exec(lineBefore(text, at))?.[0] ?? "";
}

/** Past the comments and blanks that follow on the same line. */
export function pastTrailing(text: string, at: number): number {
  const end = ts.getTrailingCommentRanges(text, at)?.at(-1)?.end ?? at;
  return end + (/^[ \t]*(?=[\r\n]|$)/.exec(text.slice(end, end + 200))?.[0].length ?? 0);
}

/** Comments that mean something only above all code. */
const PINNED = /^\/\/\/\s*<|^\/\*!|@(?:ts-(?:no)?check|jsx|license|file|module|\w+-environment)|copyright|-disable\s/i;

/**
 * Inserts a paragraph before `next`, or at the end. It goes above all of that statement's comments: the compiler drops
 * the comments of a type with the type, and an `@internal` must stay with what it marks.
 */
export function insertParagraph(
  container: ts.SourceFile | ts.ModuleBlock,
  next: ts.Statement | undefined,
  paragraph: string,
  eol: string,
): Edit {
  const { text } = container.getSourceFile();
  const { statements } = container;
  const previous = next ? statements[statements.indexOf(next) - 1] : statements.at(-1);
  const atTop = !previous && ts.isSourceFile(container);
  const at = atTop ? endOfHeader(text) : pastTrailing(text, previous?.end ?? statements.pos);
  const rest = text.slice(at);
  const breaks = (/^\s*/.exec(rest)?.[0].match(/\r\n|\r|\n/g) ?? []).length;
  const before = at === 0 ? 0 : previous || atTop ? 2 : 1;
  const after = rest.trim() === "" ? Number(text === "") : Math.max(0, 2 - breaks);
  return insertion(at, eol.repeat(before) + paragraph + eol.repeat(after));
}

function endOfHeader(text: string): number {
  const comments = ts.getLeadingCommentRanges(text, 0) ?? [];
  const detached = comments.find(({ end }) => /^[ \t]*(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n]/.test(text.slice(end)));
  const pinned = comments.findLast(({ pos, end }) => PINNED.test(text.slice(pos, end)));
  return Math.max(/^#!.*/.exec(text)?.[0].length ?? 0, detached?.end ?? 0, pinned?.end ?? 0);
}

/** Removes a statement with its line end. Between two blank lines, or at either end of the file, a blank line goes too. */
export function removalOfLines(text: string, start: number, end: number): Edit {
  const after = pastTrailing(text, end);
  const indent = lineBefore(text, start);
  const lineEnd = /^(?:\r\n|\r|\n|$)/.exec(text.slice(after))?.[0];
  if (indent.trim() !== "" || lineEnd === undefined)
    return { start, end: after + (/^[ \t]*/.exec(text.slice(after))?.[0].length ?? 0), text: "" };
  const [from, to] = [start - indent.length, after + lineEnd.length];
  const blankAbove = /(?<=\n)[ \t]*\r?\n$/.exec(text.slice(Math.max(0, from - 200), from))?.[0] ?? "";
  if (to === text.length) return { start: from - blankAbove.length, end: to, text: "" };
  const blankBelow = from === 0 || blankAbove !== "" ? (/^(?:[ \t]*\r?\n)*/.exec(text.slice(to))?.[0] ?? "") : "";
  return { start: from, end: to + blankBelow.length, text: "" };
}
