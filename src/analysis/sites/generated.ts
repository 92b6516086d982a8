import type { ts } from "ts-morph";

const GENERATED_PATH = /(?:^|\/)_{0,2}generated_{0,2}\/|(?:\.gen|[._-]generated)\.[^/]+$/;

const TOOL_MADE = String.raw`(?:auto-?\s?|automatically |machine[- ])generated`;
/** Each is tried on a line without its comment marks. A mention of something else that is generated is no mark. */
const GENERATED_MARKS = [
  /@generated\b/,
  new RegExp(
    String.raw`\b(?:file|code|module|types?|this|it) (?:(?:is|was|are|were|has been|have been) )?(?:an? )?${TOOL_MADE}`,
    "i",
  ),
  new RegExp(
    String.raw`(?:^|[:.!-] )${TOOL_MADE}(?:\W*$|\s*[-.,:;!(–—]| (?:by|from|with|using|via|on|at|do not)\b| (?:[\w-]+ ){0,2}(?:file|code|module|types?|client|definitions)\b)`,
    "i",
  ),
  /\b(?:file (?:is|was|has been)|code) generated\b|^generated (?:by|with|using)\b/i,
  /\b(?:do not|don't) (?:edit|modify)(?:\s*$|\s*[-.,:;!)*–—]| (?:this file|the file|this code|it\b|by hand|manually|directly))/i,
  /\bDO NOT (?:EDIT|MODIFY)\b/,
];
const HEADER_LENGTH = 1000;

/** By its name, or by the comments that it starts with. */
export function isGenerated(source: ts.SourceFile, file: string): boolean {
  if (GENERATED_PATH.test(file)) return true;
  const header = source.text.slice(0, Math.min(source.statements[0]?.getStart(source) ?? 0, HEADER_LENGTH));
  // The documentation of the first declaration may well mention a generated id.
  const lines = header.replace(/\/\*\*(?:(?!\*\/)[^])*\*\/\r?\n$/, "").split("\n");
  return lines.some((line) => GENERATED_MARKS.some((mark) => mark.test(line.replace(/^[^\w@]+/, "").trim())));
}
