import { getLibFiles } from "@ts-morph/common";
import type { ts } from "ts-morph";
import { parseLazily } from "./lazy-library.js";
import { parse } from "./parse-file.js";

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

const LARGE = /lib\.(?:dom|webworker)\.d\.ts$/;
const libFiles = new Map<string, ts.SourceFile>();

/** The library parses and binds alike under all options. */
export function parsedLibFile(file: string, how: ts.CreateSourceFileOptions): ts.SourceFile | undefined {
  const text = libText(file);
  if (text !== undefined && !libFiles.has(file))
    libFiles.set(file, (LARGE.test(file) ? parseLazily : parse)(file, text, { ...how, impliedNodeFormat: undefined }));
  return libFiles.get(file);
}
