/** Source files that hold only an outline until something asks for their content. */
import type { ts } from "ts-morph";
import type { Decoded } from "../../workspace/disk/decode.js";
import { fileBehind, replaceContent } from "../internals.js";
import { outlineOf } from "./outline.js";
import { parse, parseContent } from "./parse-file.js";

/** The files that began as outlines, and how to parse those that still are. */
const outlined = new WeakMap<ts.SourceFile, (() => ts.SourceFile) | undefined>();

/** The specifiers that a program lists for such a file are those of its outline. */
export function beganAsOutline(source: ts.SourceFile): boolean {
  return outlined.has(fileBehind(source));
}

export function parseOutline(file: string, content: Decoded, how: ts.CreateSourceFileOptions): ts.SourceFile {
  const outline = outlineOf(content.text);
  if (outline === undefined) return parseContent(file, content, how);
  const source = parse(file, outline, how);
  outlined.set(source, () => parse(file, content.text, how));
  return source;
}

export function fillIn(source: ts.SourceFile, options: ts.CompilerOptions): void {
  const file = fileBehind(source);
  const parseWhole = outlined.get(file);
  if (!parseWhole) return;
  replaceContent(file, parseWhole(), options);
  outlined.set(file, undefined);
}
