import { ts } from "ts-morph";
import { isStackOverflow } from "../../model/error.js";
import type { Decoded } from "../../workspace/disk/decode.js";
import { UnreadableFileError } from "../../workspace/disk/read.js";
import { isComponent } from "../../workspace/files/file-kinds.js";
import { parseComponent } from "./components/parse-component.js";
import { tooDeep } from "./stack-limit.js";

/** Comments in TypeScript files hold no types, and a well-documented library is half comments. */
export const JSDOC_MODE = ts.JSDocParsingMode.ParseForTypeInfo;

const misencoded = new WeakSet<ts.SourceFile>();

/** Neither UTF-8 nor UTF-16. */
export function isMisencoded(source: ts.SourceFile): boolean {
  return misencoded.has(source);
}

export function parseContent(
  file: string,
  { text, encoding }: Decoded,
  how: ts.CreateSourceFileOptions,
): ts.SourceFile {
  if (text.slice(0, 4098).includes("\0\0")) throw new UnreadableFileError(file, "it is not text");
  const source = parse(file, text, how);
  if (encoding === "latin1") misencoded.add(source);
  return source;
}

export function parse(file: string, text: string, how: ts.CreateSourceFileOptions): ts.SourceFile {
  try {
    return isComponent(file) ? parseComponent(file, text, how) : ts.createSourceFile(file, text, how);
  } catch (error) {
    if (isStackOverflow(error)) throw tooDeep(file);
    throw error;
  }
}
