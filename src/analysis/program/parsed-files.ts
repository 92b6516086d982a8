import { getLibFiles } from "@ts-morph/common";
import { ts } from "ts-morph";
import { isStackOverflow } from "../../model/error.js";
import { groupBy } from "../../model/order.js";
import type { Decoded } from "../../workspace/disk/decode.js";
import type { FileContent } from "../../workspace/disk/disk.js";
import { UnreadableFileError } from "../../workspace/disk/read.js";
import { isComponent, isDeclarationFile } from "../../workspace/files/file-kinds.js";
import { fileBehind, internal, nodeCountOf, replaceContent } from "../internals.js";
import { parseComponent } from "./components/parse-component.js";
import { outlineOf } from "./outline.js";
import { tooDeep } from "./stack-limit.js";

/** The standard library is the one bundled with the compiler. This folder exists nowhere else. */
export const LIB_FOLDER = "/anoninspect-standard-library";

/** Comments in TypeScript files hold no types, and a well-documented library is half comments. */
export const JSDOC_MODE = ts.JSDocParsingMode.ParseForTypeInfo;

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
/** Installed declarations have room of their own, since most packages of a workspace load the same ones. */
const KEPT_INSTALLED_NODES = 800_000;
/** Ends their keys. */
const INSTALLED = " installed";
/** Until it is bound, a node takes half of that. */
const NODES_AHEAD = 800_000;

interface Kept {
  readonly source: ts.SourceFile;
  /** Those of the program that it was parsed and bound for. */
  readonly options: ts.CompilerOptions;
}

/** By path and content, the least recently used first. */
const kept = new Map<string, Kept[]>();
/** The key in `kept` of each file of the last program. */
const lastProgram = new Map<string, string>();
/** Files that no program has held yet, by path and content. */
const ahead = new Map<string, ts.SourceFile>();
let nodesAhead = 0;
const libFiles = new Map<string, ts.SourceFile>();

/** The library parses and binds alike under all options. */
export function parsedLibFile(file: string, how: ts.CreateSourceFileOptions): ts.SourceFile | undefined {
  const text = libText(file);
  if (text !== undefined && !libFiles.has(file))
    libFiles.set(file, parse(file, text, { ...how, impliedNodeFormat: undefined }));
  return libFiles.get(file);
}

/**
 * A parsed and bound file is shared between all programs for which it would come out the same. With `mayOutline` it may
 * be only an outline, until `fillIn` is called.
 */
export function parsed(
  file: string,
  contentHash: string,
  options: ts.CompilerOptions,
  how: ts.CreateSourceFileOptions,
  read: () => Decoded,
  mayOutline: boolean,
): ts.SourceFile {
  const key = `${file}\0${contentHash}${mayOutline ? INSTALLED : ""}`;
  const variants = kept.get(key) ?? [];
  let source = variants.find((variant) => serves(variant, options, how))?.source;
  if (!source) {
    source = takeAhead(key, how) ?? (mayOutline ? parseOutline : parseContent)(file, read(), forAllTargets(file, how));
    variants.push({ source, options });
  }
  kept.delete(key);
  kept.set(key, variants);
  lastProgram.set(file, key);
  // The checker judges regular expressions by it.
  source.languageVersion = how.languageVersion;
  return source;
}

/** The files that began as outlines, and how to parse those that still are. */
const outlined = new WeakMap<ts.SourceFile, (() => ts.SourceFile) | undefined>();

/** The specifiers that a program lists for such a file are those of its outline. */
export function beganAsOutline(source: ts.SourceFile): boolean {
  return outlined.has(fileBehind(source));
}

function parseOutline(file: string, content: Decoded, how: ts.CreateSourceFileOptions): ts.SourceFile {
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

/** The compiler makes every module import the JSX runtime that the options name. Only these can use it. */
export function mayHoldJsx({ languageVariant }: ts.SourceFile): boolean {
  return languageVariant === ts.LanguageVariant.JSX;
}

function serves(
  { source, options: before }: Kept,
  options: ts.CompilerOptions,
  how: ts.CreateSourceFileOptions,
): boolean {
  if (source.impliedNodeFormat !== how.impliedNodeFormat) return false;
  const agree = (name: string): boolean => before[name] === options[name];
  if (source.isDeclarationFile) return true;
  if (isES5(source) !== isES5(how)) return false;
  if (!hasModuleSyntax(source))
    return agree("strict") && internal.sourceFileAffectingCompilerOptions.every(({ name }) => agree(name));
  return !mayHoldJsx(source) || (agree("jsx") && agree("jsxImportSource"));
}

/** In declarations, ES5 would only refuse some letters. */
function forAllTargets(file: string, how: ts.CreateSourceFileOptions): ts.CreateSourceFileOptions {
  return isDeclarationFile(file) ? { ...how, languageVersion: ts.ScriptTarget.ESNext } : how;
}

function isES5({ languageVersion }: Pick<ts.SourceFile, "languageVersion">): boolean {
  return languageVersion < ts.ScriptTarget.ES2015;
}

/** Without it, the options decide whether a file is a module, and whether it is strict. */
function hasModuleSyntax({ statements }: ts.SourceFile): boolean {
  return statements.some(
    (node) =>
      ts.isImportDeclaration(node) ||
      ts.isExportDeclaration(node) ||
      ts.isExportAssignment(node) ||
      (ts.canHaveModifiers(node) && node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)),
  );
}

/** Parses a file before its options are known. With `keep`, the first program that needs it need not parse it again. */
export function parseAhead(file: string, content: FileContent, keep: boolean): ts.SourceFile {
  const key = `${file}\0${content.hash}`;
  const known = kept.get(key)?.[0]?.source ?? ahead.get(key);
  if (known) return known;
  const source = parseContent(file, content, { languageVersion: ts.ScriptTarget.ESNext, jsDocParsingMode: JSDOC_MODE });
  if (keep && nodesAhead < NODES_AHEAD && (source.isDeclarationFile || hasModuleSyntax(source))) {
    ahead.set(key, source);
    nodesAhead += nodeCountOf(source);
  }
  return source;
}

function takeAhead(key: string, how: ts.CreateSourceFileOptions): ts.SourceFile | undefined {
  const source = ahead.get(key);
  if (!source || isES5(how)) return undefined;
  ahead.delete(key);
  nodesAhead -= nodeCountOf(source);
  source.impliedNodeFormat = how.impliedNodeFormat;
  return source;
}

/** Drops the files that were parsed ahead, and that no program came for. */
export function forgetParsedAhead(): void {
  ahead.clear();
  nodesAhead = 0;
}

/**
 * Called before each program: while one is alive it holds all its files anyway. A program that starts from files of
 * the last one, as after an edit, will need most of them again however many they are.
 */
export function trimParsedFiles(roots: readonly string[]): void {
  const spared = new Set(roots.some((file) => lastProgram.has(file)) ? lastProgram.values() : []);
  lastProgram.clear();
  const sizeOf = (key: string): number =>
    (kept.get(key) ?? []).reduce((sum, { source }) => sum + nodeCountOf(source), 0);
  for (const [isInstalled, keys] of groupBy([...kept.keys()], (key) => key.endsWith(INSTALLED))) {
    let excess = keys.reduce((sum, key) => sum + sizeOf(key), 0) - (isInstalled ? KEPT_INSTALLED_NODES : KEPT_NODES);
    for (const key of keys) {
      if (excess <= 0 || spared.has(key)) break;
      excess -= sizeOf(key);
      kept.delete(key);
    }
  }
}

const misencoded = new WeakSet<ts.SourceFile>();

/** Neither UTF-8 nor UTF-16. */
export function isMisencoded(source: ts.SourceFile): boolean {
  return misencoded.has(source);
}

function parseContent(file: string, { text, encoding }: Decoded, how: ts.CreateSourceFileOptions): ts.SourceFile {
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
