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
  const header = source.text.slice(0, source.statements[0]?.getStart(source) ?? 0);
  // The documentation of the first declaration may well mention a generated id.
  const documentation = /\*\/\r?\n$/.test(header) ? header.lastIndexOf("/**") : -1;
  const isDocumented = documentation >= 0 && header.indexOf("*/", documentation) === header.lastIndexOf("*/");
  const lines = header
    .slice(0, Math.min(isDocumented ? documentation : Infinity, HEADER_LENGTH))
    .replace(/^[^\w@\n]+|[ \t\r]+$/gm, "")
    // A sentence that runs on is one line.
    .replace(/(?<=[a-z,])\n(?=[a-z])/g, " ");
  return lines.split("\n").some((line) => GENERATED_MARKS.some((mark) => mark.test(line)));
}
