import { ts } from "ts-morph";
import type { Suppression } from "../../model/table/casts-and-ignores.js";

const DIRECTIVE = /(?:\/\/|\/\*+)[ \t]*anoninspect-ignore-(next-line|file)(?![\w-])(.*)/g;

/** The ignore comments of a file. What follows ` -- ` is the reason, for people. */
export function suppressionsIn(source: ts.SourceFile, file: string): Suppression[] {
  if (!source.text.includes("anoninspect-ignore-")) return [];
  return [...source.text.matchAll(DIRECTIVE)]
    .filter(({ index }) => startsComment(source, index))
    .map(({ index, 1: scope, 2: rest = "" }) => {
      const { line, character } = source.getLineAndCharacterOfPosition(index);
      const rules = rest
        .replace(/(?:\*\/|(?:^|\s)--(?:\s|$)).*/, "")
        .split(/[\s,]+/)
        .filter((rule) => rule !== "");
      return { file, line: line + 1, column: character + 1, scope: scope === "file" ? "file" : "next-line", rules };
    });
}

/** The same words in a string, a template, JSX text or the middle of another comment are not a directive. */
function startsComment(source: ts.SourceFile, offset: number): boolean {
  let token: ts.Node = source;
  for (let inner: ts.Node | undefined = token; inner;) {
    token = inner;
    inner = token.getChildren(source).find((child) => !ts.isJSDoc(child) && child.pos <= offset && offset < child.end);
  }
  if (ts.isJsxText(token)) return false;
  const comments = [
    ts.getTrailingCommentRanges(source.text, token.pos),
    ts.getLeadingCommentRanges(source.text, token.pos),
  ];
  return comments.some((ranges) => ranges?.some((range) => range.pos === offset));
}
