import { ts } from "ts-morph";
import { InspectError } from "../../model/error.js";
import { Disk } from "../../workspace/disk/disk.js";
import { Observer } from "../../workspace/disk/observer.js";
import { FileTooLargeError, orUndefined, UnreadableFileError } from "../../workspace/disk/read.js";
import { isComponent, isDeclarationFile } from "../../workspace/files/file-kinds.js";
import type { Workspace } from "../../workspace/packages/workspace.js";
import { fileBehind, internal, isBound } from "../internals.js";
import { declareGenerics } from "./components/parse-component.js";
import { fillIn } from "./outlined-files.js";
import { PackageIndex } from "./package-index.js";
import { isMisencoded, JSDOC_MODE, parse } from "./parse-file.js";
import { mayHoldJsx, parsed, trimParsedFiles } from "./parsed-files.js";
import { Resolver } from "./resolve-imports.js";
import { withinStack } from "./stack-limit.js";
import { isLibFile, LIB_FOLDER, libText, parsedLibFile } from "./standard-library.js";

export interface Import {
  readonly specifier: ts.StringLiteralLike;
  readonly target: string | undefined;
}

/** A program, with what its host learned while loading it. */
export interface Loaded {
  readonly program: ts.Program;
  /** The program's `getSourceFile`, for those who ask only whether it has a file: an outline stays one. */
  readonly peek: (file: string) => ts.SourceFile | undefined;
  /** Whether an import that leads to this file gets types from it. */
  readonly hasTypes: (target: string) => boolean;
  /** `getSourceFile` does this by itself. */
  readonly bind: (source: ts.SourceFile) => void;
  readonly imports: ReadonlyMap<string, readonly Import[]>;
  /** Why a file could not be read, by file. */
  readonly unreadable: ReadonlyMap<string, string>;
  /** Files that are neither UTF-8 nor UTF-16. */
  readonly misencoded: ReadonlySet<string>;
}

export interface Environment {
  readonly observer: Observer;
  readonly packageIndex: PackageIndex;
}

export interface ProgramRequest {
  readonly roots: readonly string[];
  readonly options: ts.CompilerOptions;
  /** How an import of a file is resolved. */
  readonly contextOf: (file: string, specifier: string) => ResolutionContext;
  /** Text that stands in for what is on disk, or for a file that is not there. */
  readonly overlay?: ReadonlyMap<string, string>;
  /** Installed declarations are parsed only when `getSourceFile` or the checker asks. `getSourceFiles` holds outlines. */
  readonly outlines?: boolean;
  /** Imports are resolved and not followed. */
  readonly onlyRoots?: boolean;
}

export interface ResolutionContext {
  readonly packageIndex: PackageIndex;
  readonly options: ts.CompilerOptions;
  /** One that outlasts the program. */
  readonly resolver?: Resolver;
}

/** A package's files resolve under the project's options; another package's source under its own, with its own `paths`. */
export function contextsOf(
  packageIndex: PackageIndex,
  folder: string,
  options: ts.CompilerOptions,
): (file: string) => ResolutionContext {
  return (file) => {
    const owner = packageIndex.ofFile(file);
    const foreign = owner !== undefined && !owner.installed && owner.folder !== folder;
    return { packageIndex, options: foreign ? packageIndex.optionsNear(file) : options };
  };
}

export function loadProgram(
  { observer, packageIndex }: Environment,
  { roots, options, contextOf, overlay, outlines = false, onlyRoots = false }: ProgramRequest,
): Loaded {
  trimParsedFiles(roots);
  const imports = new Map<string, Import[]>();
  const unreadable = new Map<string, string>();

  const onDisk = resolutionHostOf({ observer, packageIndex });
  const files: ts.ModuleResolutionHost = {
    ...onDisk,
    fileExists: (file) => overlay?.has(file) === true || onDisk.fileExists(file),
    directoryExists: (folder) =>
      onDisk.directoryExists(folder) || [...(overlay?.keys() ?? [])].some((file) => file.startsWith(folder)),
    readFile: (file) => orUnreadable(file, () => observer.read(file).text),
  };
  const resolvers = new Map<PackageIndex, Resolver>();
  const resolverOf = (of: PackageIndex): Resolver => {
    let resolver = resolvers.get(of);
    if (!resolver) resolvers.set(of, (resolver = new Resolver(of, files)));
    return resolver;
  };

  function orUnreadable<T>(file: string, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (error instanceof FileTooLargeError && file.endsWith(".json")) return undefined;
      if (error instanceof FileTooLargeError)
        throw new InspectError(`${error.message} Leave it out with --exclude.`, { cause: error });
      if (!(error instanceof UnreadableFileError)) throw error;
      unreadable.set(file, `Cannot be read: ${error.reason}.`);
      return undefined;
    }
  }

  const host: ts.CompilerHost = {
    ...files,
    useCaseSensitiveFileNames: () => true,
    getCurrentDirectory: () => packageIndex.workspace.root,
    jsDocParsingMode: JSDOC_MODE,
    getCanonicalFileName: (file) => file,
    getNewLine: () => "\n",
    getDefaultLibLocation: () => LIB_FOLDER,
    getDefaultLibFileName: () => `${LIB_FOLDER}/${ts.getDefaultLibFileName(options)}`,
    getModuleResolutionCache: () => resolverOf(packageIndex).cacheFor(options),
    writeFile: () => undefined,
    getSourceFile: (file, language) => {
      const how = typeof language === "object" ? language : { languageVersion: language };
      const replaced = overlay?.get(file);
      if (replaced !== undefined) return parse(file, replaced, how);
      if (isLibFile(file)) return parsedLibFile(file, how);
      const mayOutline = outlines && isDeclarationFile(file) && packageIndex.ofFile(file)?.installed === true;
      return orUnreadable(file, () =>
        parsed(file, observer.contentHash(file), options, how, () => observer.read(file), mayOutline),
      );
    },
    resolveModuleNameLiterals: (literals, from, _reference, _options, source) => {
      const found = literals.map((specifier) => {
        // It may stem from the options of another program that shares the file.
        if (specifier.pos < 0 && !mayHoldJsx(source)) return { specifier, isIdle: true };
        const context = contextOf(from, specifier.text);
        const resolver = context.resolver ?? resolverOf(context.packageIndex);
        const mode = ts.getModeForUsageLocation(source, specifier, context.options);
        return { specifier, module: resolver.resolve(specifier.text, from, context.options, mode) };
      });
      imports.set(
        from,
        found
          .filter(({ isIdle }) => !isIdle)
          .map(({ specifier, module }) => ({ specifier, target: module?.resolvedFileName })),
      );
      return found.map(({ module }) => ({ resolvedModule: module }));
    },
  };

  const program = ts.createProgram({ rootNames: roots, options: optionsFor(roots, options, onlyRoots), host });
  for (const source of program.getSourceFiles()) declareGenerics(source, options);
  const misencoded = program.getSourceFiles().filter(isMisencoded);
  const peek = program.getSourceFile.bind(program);
  const bind = (source: ts.SourceFile): void => {
    fillIn(source, options);
    if (!isBound(source)) withinStack(source.fileName, () => internal.bindSourceFile(fileBehind(source), options));
  };
  // The checker has no other way into a module.
  program.getSourceFile = (file) => {
    const source = peek(file);
    if (source) bind(source);
    return source;
  };
  const hasTypes = (target: string): boolean => peek(target) !== undefined;
  return {
    program,
    peek,
    hasTypes,
    bind,
    imports,
    unreadable,
    misencoded: new Set(misencoded.map((source) => source.fileName)),
  };
}

function optionsFor(roots: readonly string[], given: ts.CompilerOptions, onlyRoots: boolean): ts.CompilerOptions {
  // Only where it is needed, since the compiler then stops adding extensions to `/// <reference path>`.
  const options = roots.some(isComponent) ? { ...given, allowNonTsExtensions: true } : given;
  return onlyRoots ? { ...options, noResolve: true, noLib: true, lib: undefined, types: [] } : options;
}

export function resolutionHostOf({
  observer,
  packageIndex,
}: Environment): ts.ModuleResolutionHost & Required<Pick<ts.ModuleResolutionHost, "directoryExists">> {
  return {
    useCaseSensitiveFileNames: true,
    getCurrentDirectory: () => packageIndex.workspace.root,
    fileExists: (file) => (isLibFile(file) ? libText(file) !== undefined : observer.isFile(file)),
    directoryExists: (folder) => observer.isFolder(folder.replace(/(.)\/$/, "$1")),
    getDirectories: (folder) => observer.sourcesIn(folder).folders.slice(),
    realpath: observer.real,
    readFile: (file) => orUndefined(() => observer.read(file).text),
  };
}

const packageLinks = new WeakMap<Workspace, ReadonlyMap<string, string>>();

export function environmentOf(disk: Disk, workspace: Workspace): Environment {
  const links =
    packageLinks.get(workspace) ??
    new Map(workspace.packages.map(({ name, folder }) => [`${workspace.root}/node_modules/${name}`, folder]));
  packageLinks.set(workspace, links);
  const observer = new Observer(disk, links);
  return { observer, packageIndex: new PackageIndex(observer, workspace) };
}
