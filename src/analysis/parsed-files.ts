import { getLibFiles } from "@ts-morph/common";
import { ts } from "ts-morph";
import { InspectError, isStackOverflow } from "../model/error.js";
import { shown } from "../workspace/paths.js";
import { internal } from "./internals.js";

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

/** Syntax trees take some 25 times the memory of their text, so this keeps about 300 MB of them at most. */
const KEPT_CHARACTERS = 12_000_000;
/** The least recently used first. */
const kept = new Map<string, ts.SourceFile>();
let keptCharacters = 0;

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
    keptCharacters += source.text.length;
  }
  kept.set(key, source);
  return source;
}

/** Called between programs: while one is alive it holds all its files anyway. */
export function trimParsedFiles(): void {
  for (const [key, source] of kept) {
    if (keptCharacters <= KEPT_CHARACTERS) return;
    // The library is asked for first, and so is always the least recent.
    if (isLibFile(source.fileName) && keptCharacters < 4 * KEPT_CHARACTERS) continue;
    kept.delete(key);
    keptCharacters -= source.text.length;
  }
}

function parse(file: string, text: string, how: ts.CreateSourceFileOptions): ts.SourceFile {
  try {
    return ts.createSourceFile(file, text, how);
  } catch (error) {
    if (isStackOverflow(error)) throw tooDeep(file);
    throw error;
  }
}

export function tooDeep(file: string): InspectError {
  return new InspectError(
    `${shown(file)}: the code is nested past the limit of the compiler's stack. Leave it out with --exclude.`,
  );
}
