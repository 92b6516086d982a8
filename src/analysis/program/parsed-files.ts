import { getLibFiles } from "@ts-morph/common";
import { ts } from "ts-morph";
import { isStackOverflow } from "../../model/error.js";
import { isComponent } from "../../workspace/files/file-kinds.js";
import { internal, nodeCountOf } from "../internals.js";
import { parseComponent } from "./components/parse-component.js";
import { tooDeep } from "./stack-limit.js";

/** The standard library is the one bundled with the compiler. This folder exists nowhere else. */
export const LIB_FOLDER = "/anoninspect-standard-library";

export function isLibFile(file: string): boolean {
  return file.startsWith(LIB_FOLDER);
}

let libTexts: ReadonlyMap<string, string> | undefined;

export function libText(file: string): string | undefined {
  libTexts ??= new Map(getLibFiles().map(({ fileName, text }) => [`${LIB_FOLDER}/${fileName}`, text]));
  return libTexts.get(file);
}

/** Beside the standard library, which is always kept. With its symbols a node takes some 300 bytes. */
const KEPT_NODES = 400_000;
/** The least recently used first. */
const kept = new Map<string, ts.SourceFile>();
let keptNodes = 0;

function weightOf(source: ts.SourceFile): number {
  return isLibFile(source.fileName) ? 0 : nodeCountOf(source);
}

/** The options that parsing and binding depend on. A parsed file is shared between programs that agree on them. */
export function parseKeyOf(options: ts.CompilerOptions): string {
  return JSON.stringify([
    options.strict,
    options.module,
    ...internal.sourceFileAffectingCompilerOptions.map(({ name }) => options[name]),
  ]);
}

export function parsed(
  file: string,
  version: string,
  how: ts.CreateSourceFileOptions,
  text: () => string,
): ts.SourceFile {
  const key = `${file}\0${version}\0${how.impliedNodeFormat ?? ""}`;
  let source = kept.get(key);
  if (source) kept.delete(key);
  else {
    source = parse(file, text(), how);
    keptNodes += weightOf(source);
  }
  kept.set(key, source);
  return source;
}

/** Called between programs: while one is alive it holds all its files anyway. */
export function trimParsedFiles(): void {
  for (const [key, source] of kept) {
    if (keptNodes <= KEPT_NODES) return;
    if (isLibFile(source.fileName)) continue;
    kept.delete(key);
    keptNodes -= weightOf(source);
  }
}

export function parse(file: string, text: string, how: ts.CreateSourceFileOptions): ts.SourceFile {
  try {
    return isComponent(file) ? parseComponent(file, text, how) : ts.createSourceFile(file, text, how);
  } catch (error) {
    if (isStackOverflow(error)) throw tooDeep(file);
    throw error;
  }
}
