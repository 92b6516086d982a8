import path from "node:path";
import { ts } from "ts-morph";
import { COMPONENT_EXTENSIONS } from "../../model/components.js";
import { InspectError } from "../../model/error.js";
import type { Diagnostic } from "../../model/table/diagnostics.js";
import { stringsIn } from "../../workspace/disk/json.js";
import type { Observer } from "../../workspace/disk/observer.js";
import { absolute, ancestors, isWithin, relative, shown } from "../../workspace/disk/paths.js";
import type { Mirror } from "../../workspace/files/build-output.js";
import { internal } from "../internals.js";

export interface Tsconfig {
  readonly file: string;
  readonly options: ts.CompilerOptions;
  readonly fileNames: readonly string[];
  /** The tsconfigs it extends. */
  readonly bases: readonly string[];
  readonly choosesFiles: boolean;
  /** The files and folders that `files` and `include` spell out. */
  readonly named: readonly string[];
  readonly references: readonly string[];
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
    // These change no type, and would make packages parse and bind a shared file each in its own way.
    importHelpers: false,
    noFallthroughCasesInSwitch: false,
    allowJs: true,
    noEmit: true,
    skipLibCheck: true,
    libReplacement: false,
    disableSizeLimit: true,
  };
}

const COMPONENTS = COMPONENT_EXTENSIONS.map((extension) => ({
  extension,
  isMixedContent: true,
  scriptKind: ts.ScriptKind.Deferred,
}));

const NO_INPUTS = [18002, 18003];
const BASE_NOT_FOUND = [5083, 6053];
const CIRCULAR_BASE = 18000;
/** An option, or a value of one, that only another version of the compiler knows. */
const OTHER_VERSION = [5023, 5025, 6046];

/**
 * Reads a tsconfig as `tsc` does. Its `include` is followed only into the folders that `enter` accepts, and also into
 * `dotFolders`, which the wildcards of `tsc` pass over.
 */
export function readTsconfig(
  observer: Observer,
  file: string,
  enter: (folder: string) => boolean,
  dotFolders: readonly string[] = [],
): Tsconfig {
  const widen = (glob: string): string[] => {
    // `/**` is meant to start here, and would search the whole disk.
    const anchored = absolute(path.dirname(file), glob.replace(/^\/\*\*/, "**"));
    return [anchored, ...intoDotFolders(anchored, dotFolders)].flatMap(withComponents);
  };
  const host: ts.ParseConfigHost = {
    useCaseSensitiveFileNames: true,
    ...asIfLinked(observer),
    readDirectory: (root, extensions, excludes, includes, depth) =>
      internal.matchFiles(
        root,
        extensions,
        excludes,
        includes.flatMap(widen),
        true,
        root,
        depth,
        entries,
        observer.real,
      ),
  };
  const entries = (name: string): { files: readonly string[]; directories: readonly string[] } => {
    const folder = name.replace(/(.)\/$/, "$1");
    const { files, folders } = enter(folder) ? observer.sourcesIn(folder) : { files: [], folders: [] };
    return { files, directories: folders.filter((child) => enter(`${folder}/${child}`)) };
  };
  const source = ts.parseJsonText(file, observer.read(file).text) as ts.TsConfigSourceFile;
  const parse = (forced?: ts.CompilerOptions): ts.ParsedCommandLine =>
    ts.parseJsonSourceFileConfigFileContent(source, host, path.dirname(file), forced, file, undefined, COMPONENTS);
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
    named: [
      ...stringsIn(raw.files).map((name) => absolute(path.dirname(file), name)),
      ...stringsIn(raw.include).map((glob) =>
        absolute(path.dirname(file), glob.replace("${configDir}", ".").replace(/[^/]*[*?].*/, "")),
      ),
    ],
    references: (parsed.projectReferences ?? []).map(ts.resolveProjectReferencePath),
    diagnostics,
  };
}

/** For a glob that takes in a folder at every depth, the same beneath each dot folder inside it. */
function intoDotFolders(glob: string, dotFolders: readonly string[]): string[] {
  const [, folder, names = "*"] = /^([^*?]*?)(?:\/\*\*\/([^/]+))?$/.exec(glob) ?? [];
  return folder === undefined
    ? []
    : dotFolders.filter((inner) => isWithin(folder, inner)).map((inner) => `${inner}/**/${names}`);
}

/** A framework compiles the components that stand among the TypeScript files, whether or not `include` lists them. */
function withComponents(glob: string): string[] {
  return [glob, ...(glob.endsWith("*.ts") ? COMPONENT_EXTENSIONS.map((other) => glob.replace(/\.ts$/, other)) : [])];
}

/** The disk as it would be with the workspace's packages linked into `node_modules`, where nothing else is there. */
function asIfLinked(
  observer: Observer,
): Pick<ts.ParseConfigHost, "fileExists" | "directoryExists" | "realpath" | "readFile"> {
  const links = observer.packageLinks;
  const followed = (name: string): string => {
    const link = name.includes("/node_modules/") ? [...ancestors(name)].find((above) => links.has(above)) : undefined;
    return link === undefined || observer.isFolder(link) ? name : `${links.get(link) ?? ""}${name.slice(link.length)}`;
  };
  return {
    fileExists: (name) => observer.isFile(followed(name)),
    directoryExists: (name) =>
      observer.isFolder(followed(name)) || [...links.keys()].some((link) => isWithin(name, link)),
    realpath: (name) => observer.real(followed(name)),
    readFile: (name) => (observer.isFile(followed(name)) ? observer.read(followed(name)).text : undefined),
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
