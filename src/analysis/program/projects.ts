import path from "node:path";
import { ts } from "ts-morph";
import { InspectError } from "../../model/error.js";
import type { Diagnostic } from "../../model/table/diagnostics.js";
import type { Observer } from "../../workspace/disk/observer.js";
import { isWithin, relative, shown } from "../../workspace/disk/paths.js";
import { isBuilt, type Mirror } from "../../workspace/files/build-output.js";
import { isDeclarationFile } from "../../workspace/files/file-kinds.js";
import type { PackagePlan } from "../../workspace/plan.js";
import { internal } from "../internals.js";

/** The files that are compiled together, with absolute paths. */
export interface Project {
  readonly options: ts.CompilerOptions;
  /** The files to inspect. Those of the plan that they import, and no project claims, are inspected with them. */
  readonly own: readonly string[];
  readonly roots: readonly string[];
}

export interface Tsconfig {
  readonly file: string;
  readonly options: ts.CompilerOptions;
  readonly fileNames: readonly string[];
  /** The tsconfigs it extends. */
  readonly bases: readonly string[];
  readonly choosesFiles: boolean;
  /** With absolute paths. */
  readonly diagnostics: readonly Diagnostic[];
}

const DEFAULTS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleDetection: ts.ModuleDetectionKind.Force,
  jsx: ts.JsxEmit.Preserve,
  allowImportingTsExtensions: true,
  experimentalDecorators: true,
};

/** A project's options as we compile with them. */
export function effectiveOptions(options: ts.CompilerOptions = DEFAULTS): ts.CompilerOptions {
  return {
    ...options,
    // Before TypeScript 6 every visible @types package was included, and most projects still count on that.
    types: options.types ?? ["*"],
    // Or `string | null` would be `string` in one package and not in the next.
    strictNullChecks: true,
    // Otherwise, of two types that fit each other, inference keeps whichever was checked first.
    stableTypeOrdering: true,
    allowJs: true,
    noEmit: true,
    skipLibCheck: true,
    libReplacement: false,
    disableSizeLimit: true,
  };
}

const NO_INPUTS = [18002, 18003];
const BASE_NOT_FOUND = [5083, 6053];
const CIRCULAR_BASE = 18000;
/** An option, or a value of one, that only another version of the compiler knows. */
const OTHER_VERSION = [5023, 5025, 6046];

/** Reads a tsconfig as `tsc` does. Its `include` is followed only into the folders that `enter` accepts. */
export function readTsconfig(observer: Observer, file: string, enter: (folder: string) => boolean): Tsconfig {
  const host: ts.ParseConfigHost = {
    useCaseSensitiveFileNames: true,
    fileExists: observer.isFile,
    directoryExists: observer.isFolder,
    realpath: observer.real,
    readFile: (name) => (observer.isFile(name) ? observer.read(name).text : undefined),
    readDirectory: (root, extensions, excludes, includes, depth) =>
      internal.matchFiles(root, extensions, excludes, includes, true, root, depth, entries, observer.real),
  };
  const entries = (name: string): { files: readonly string[]; directories: readonly string[] } => {
    const folder = name.replace(/(.)\/$/, "$1");
    const { files, folders } = enter(folder) ? observer.sourcesIn(folder) : { files: [], folders: [] };
    return { files, directories: folders.filter((child) => enter(`${folder}/${child}`)) };
  };
  const source = ts.parseJsonText(file, observer.read(file).text) as ts.TsConfigSourceFile;
  const parse = (forced?: ts.CompilerOptions): ts.ParsedCommandLine =>
    ts.parseJsonSourceFileConfigFileContent(source, host, path.dirname(file), forced, file);
  const first = parse();
  // A base that is not there may have been the one to take JavaScript in.
  const parsed =
    first.options.allowJs === undefined && first.errors.some(({ code }) => BASE_NOT_FOUND.includes(code))
      ? parse({ allowJs: true })
      : first;

  const diagnostics = ts.getConfigFileParsingDiagnostics(parsed).flatMap((error): Diagnostic | [] => {
    if (NO_INPUTS.includes(error.code) || OTHER_VERSION.includes(error.code)) return [];
    const message = ts.flattenDiagnosticMessageText(error.messageText, " ");
    const where = error.file?.fileName ?? file;
    if (BASE_NOT_FOUND.includes(error.code)) {
      const base = /'(.*)'/.exec(message)?.[1] ?? message;
      const name = path.isAbsolute(base) ? relative(path.dirname(where), base) : base;
      return {
        code: "missing-base",
        file: where,
        message: `The base tsconfig '${name}' was not found, so its options are not applied.`,
      };
    }
    const line =
      error.file && error.code !== CIRCULAR_BASE
        ? `:${error.file.getLineAndCharacterOfPosition(error.start ?? 0).line + 1}`
        : "";
    throw new InspectError(`${shown(where)}${line}: ${message}`);
  });
  const raw = parsed.raw as { include?: unknown; files?: unknown };
  return {
    file,
    options: parsed.options,
    fileNames: parsed.fileNames,
    bases: source.extendedSourceFiles ?? [],
    choosesFiles: raw.include !== undefined || raw.files !== undefined,
    diagnostics,
  };
}

function outputFoldersOf({ outDir, declarationDir }: ts.CompilerOptions): string[] {
  return [outDir, declarationDir].filter((folder) => folder !== undefined);
}

/** Where a tsconfig puts its output within a package, and what that mirrors. */
export function mirrorsOf(options: ts.CompilerOptions, folder: string): Mirror[] {
  const prefix = (inner: string): string => (inner === folder ? "" : `${relative(folder, inner)}/`);
  const sources =
    options.rootDir === undefined ? ["src/", ""] : isWithin(folder, options.rootDir) ? [prefix(options.rootDir)] : [];
  return outputFoldersOf(options)
    .filter((output) => output !== folder && isWithin(folder, output))
    .flatMap((output) => sources.map((source): Mirror => [prefix(output), source]));
}

export interface Projects {
  readonly projects: readonly Project[];
  /** Files of the plan that no project includes. */
  readonly strays: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Gives each file of a package to the first tsconfig that includes it. */
export function projectsOf(observer: Observer, plan: PackagePlan, packageFolders: ReadonlySet<string>): Projects {
  const { folder } = plan.package;
  const full = (file: string): string => path.posix.join(folder, file);
  const enter = (inner: string): boolean => !packageFolders.has(inner) || isWithin(inner, folder);
  const all = plan.tsconfigs.map((file) => readTsconfig(observer, full(file), enter));

  // A base that names no files includes everything, but only by default.
  const bases = new Set(all.flatMap((config) => config.bases));
  const isBase = (config: Tsconfig): boolean =>
    !config.choosesFiles && bases.has(config.file) && !/\/[tj]sconfig\.json$/.test(config.file);
  const configs = all.filter((config) => !isBase(config));

  const outputs = all
    .flatMap((config) => mirrorsOf(config.options, folder))
    .filter(([output, source]) => !source.startsWith(output));
  const isOutput = (file: string): boolean =>
    outputs.some(([output]) => file.startsWith(output)) && (isDeclarationFile(file) || /\.[cm]?jsx?$/.test(file));
  const unclaimed = new Set(plan.files.filter((file) => !isOutput(file)).map(full));
  const context = new Set(plan.context.map(full));
  // Declarations that are ignored, excluded or shared between packages still declare globals.
  const isAmbient = (file: string): boolean => {
    if (!isDeclarationFile(file)) return false;
    const inner = relative(folder, file);
    return inner.startsWith("../") || !(isOutput(inner) || isBuilt(inner, (other) => observer.isFile(full(other))));
  };

  const projects = configs
    .map(({ options, fileNames }) => {
      const roots = fileNames.filter((file) => unclaimed.has(file) || context.has(file) || isAmbient(file));
      return {
        options,
        own: fileNames.filter((file) => unclaimed.delete(file)),
        roots,
        known: roots.some((file) => context.has(file)),
      };
    })
    .filter(({ own, known }) => own.length > 0 || known);

  // Where no tsconfig includes anything of the package, none has a say in what is read.
  const adopted =
    projects.length === 0 && !plan.onlyTsconfigs
      ? [...unclaimed]
      : plan.asked.map(full).filter((file) => unclaimed.has(file));
  for (const file of adopted) unclaimed.delete(file);
  const [primary] = projects;
  if (primary) {
    primary.own.push(...adopted);
    primary.roots.push(...adopted);
  }
  const found = primary ? projects : [{ options: configs[0]?.options, own: adopted, roots: [...adopted, ...context] }];
  return {
    projects: found
      .filter(({ own }) => own.length > 0)
      .map(({ options, own, roots }) => ({ options: effectiveOptions(options), own, roots: roots.toSorted() })),
    strays: [...unclaimed],
    diagnostics: all.flatMap((config) => config.diagnostics),
  };
}
