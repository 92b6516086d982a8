/** The parsed files that a worker keeps from one program to the next. */
import { ts } from "ts-morph";
import { groupBy } from "../../model/order.js";
import type { Decoded } from "../../workspace/disk/decode.js";
import type { FileContent } from "../../workspace/disk/disk.js";
import { isDeclarationFile } from "../../workspace/files/file-kinds.js";
import { internal, nodeCountOf } from "../internals.js";
import { parseOutline } from "./outlined-files.js";
import { JSDOC_MODE, parseContent } from "./parse-file.js";

/** Beside the standard library, which is always kept. With its symbols a node takes some 300 bytes. */
const KEPT_NODES = 400_000;
/** Until it is bound, a node takes half of those bytes. */
const NODES_AHEAD = 800_000;
/** Installed declarations have room of their own, since most packages of a workspace load the same ones. */
const KEPT_INSTALLED_NODES = 800_000;
/** Ends their keys. */
const INSTALLED = " installed";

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
