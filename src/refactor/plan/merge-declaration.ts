/** Replaces a second declaration of a type with the first, so that all who use the second keep compiling. */
import { ts } from "ts-morph";
import { isModule } from "../programs.js";
import { Obstacle, type RewrittenSite } from "../request.js";
import { removalOfLines } from "../text/code-style.js";
import { Draft } from "./file-draft.js";
import type { OpenSite } from "./sites.js";

/** `refer` gives the way to write the first declaration in the site's file, and adds the import that it takes. */
export function mergeDeclaration(draft: Draft, site: OpenSite, first: ts.Node, refer: () => string): RewrittenSite {
  const { node, opened, file, line, column } = site;
  if (!ts.isInterfaceDeclaration(node) && !ts.isTypeAliasDeclaration(node)) throw new Obstacle("it is no declaration");
  const name = node.name.text;
  const flags = ts.getCombinedModifierFlags(node);
  const symbol = opened.checker.getSymbolAtLocation(node.name);
  const parametersOf = (declaration: ts.Node): readonly ts.TypeParameterDeclaration[] =>
    (declaration as ts.InterfaceDeclaration).typeParameters ?? [];
  const spelled = (declaration: ts.Node): string =>
    parametersOf(declaration)
      .map((parameter) => parameter.getText())
      .join(", ");
  if (!isModule(opened)) throw new Obstacle("it is global, so its file cannot import another in its place");
  if (symbol?.declarations?.length !== 1) throw new Obstacle(`another declaration of ${name} merges with it`);
  if (flags & ts.ModifierFlags.Default) throw new Obstacle("it is a default export");
  if (spelled(node) !== spelled(first)) throw new Obstacle("its type parameters are written otherwise");
  const isExported = (flags & ts.ModifierFlags.Export) !== 0;
  if (isExported && !ts.isSourceFile(node.parent)) throw new Obstacle("a namespace exports it");

  const target = draft.inPlaceOf(node, refer);
  const { padding, semicolon } = draft.style;
  const generic = (list: string): string => (list === "" ? "" : `<${list}>`);
  const args = generic(
    parametersOf(node)
      .map((parameter) => parameter.name.text)
      .join(", "),
  );
  const text =
    target !== name
      ? `${isExported ? "export " : ""}type ${name}${generic(spelled(node))} = ${target}${args}${semicolon}`
      : isExported
        ? `export type {${padding}${name}${padding}}${semicolon}`
        : "";
  // Its documentation goes with it, unless the name stays declared here.
  const start = target === name ? startOfComments(node) : node.getStart();
  draft.add(text === "" ? removalOfLines(opened.source.text, start, node.end) : { start, end: node.end, text });
  return { file, line, column, text };
}

/** Of the comments that stand directly above a statement, with no blank line between. The file's header is not its own. */
function startOfComments(node: ts.Node): number {
  const { text } = node.getSourceFile();
  let start = node.getStart();
  for (const { pos, end } of (ts.getLeadingCommentRanges(text, node.pos) ?? []).toReversed()) {
    if (/\n\s*\n/.test(text.slice(end, start)) || (pos === 0 && !text.startsWith("/**"))) break;
    start = pos;
  }
  return start;
}
