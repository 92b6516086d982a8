/**
 * Most declaration files of dependencies are loaded only because something imports them, and no question ever leads
 * there. The outline of such a file is its imports alone, so a program of outlines has the same files in the same order.
 */
import { ts } from "ts-morph";

const COMMENT = String.raw`//.*|/\*[^]*?\*/`;
const GAP = String.raw`(?:\s|//.*(?!.)|/\*(?:[^*]|\*(?!/))*\*/)*`;
const STRING = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'`;
/** One whose placeholders hold nothing that could hide its end, or an import. */
const TEMPLATE = String.raw`\x60(?:[^\x60\\$]|\\[^]|\$(?!\{)|\$\{[^\x60{}(/]*\})*\x60`;
const WORD = String.raw`(?<![\w$.\x80-\uffff])`;

const TOKEN = new RegExp(
  [
    COMMENT,
    STRING,
    TEMPLATE,
    String.raw`${WORD}(from|import|import${GAP}\(|require${GAP}\()${GAP}(${STRING})`,
    // What reaches beyond the file, and what these patterns cannot follow.
    String.raw`(${WORD}(?:global${GAP}\{|module${GAP}["']|export\b${GAP}as\b${GAP}namespace\b)|["'\x60]|/\*)`,
    String.raw`${WORD}export(?=[\s{*=])|[{}]`,
  ].join("|"),
  "g",
);

/** Undefined unless the text surely is a module that declares nothing for other files. */
export function outlineOf(text: string): string | undefined {
  if (text.includes("resolution-mode")) return undefined;
  const statements = new Set<string>();
  let depth = 0;
  let isModule = false;
  for (const [token, keyword, specifier, obstacle] of text.matchAll(TOKEN)) {
    if (obstacle !== undefined) return undefined;
    if (token === "{") depth++;
    else if (token === "}") depth--;
    else if (token === "export") isModule ||= depth === 0;
    else if (keyword !== undefined && specifier !== undefined) {
      const isType = /^import\W/.test(keyword);
      if (depth > 0 && !isType) return undefined;
      statements.add(isType ? `type _ = import(${specifier});` : importStatement(keyword, specifier));
    }
  }
  return isModule && depth === 0 ? [...directivesOf(text), ...statements, "export {};"].join("\n") : undefined;
}

function importStatement(keyword: string, specifier: string): string {
  if (keyword === "from") return `import {} from ${specifier};`;
  return keyword === "import" ? `import ${specifier};` : `import _ = require(${specifier});`;
}

function directivesOf(text: string): string[] {
  const comments = (ts.getLeadingCommentRanges(text, 0) ?? []).map(({ pos, end }) => text.slice(pos, end));
  return comments.filter((comment) => comment.startsWith("///"));
}
