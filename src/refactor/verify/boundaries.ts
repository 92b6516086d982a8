/** A new import can bring a file into a tsconfig that did not compile it, as one from `server/` into `client/` does. */
import path from "node:path";
import type { Loaded } from "../../analysis/program/load-program.js";
import type { Tsconfig } from "../../analysis/program/tsconfig.js";
import { commonFolder, isWithin } from "../../workspace/disk/paths.js";
import { isDeclarationFile } from "../../workspace/files/file-kinds.js";
import type { Programs, Unit } from "../programs.js";

export interface Crossing {
  readonly file: string;
  /** The file that was compiled already, and whose new import leads to it. */
  readonly importer: string;
  /** Why the tsconfig cannot take the file, whatever is in it. A clause. */
  readonly bar: string | undefined;
}

/** The files of the unit's package that a tsconfig compiles after the edits, and not before them. The nearest first. */
export function crossingsOf(
  programs: Programs,
  unit: Unit,
  config: Tsconfig,
  before: Loaded,
  after: Loaded,
): Crossing[] {
  const isOwn = (file: string): boolean =>
    programs.packageOf(file) === unit.package && !file.includes("/node_modules/");
  const known = compiledBy(config, before, isOwn);
  const isNew = (file: string): boolean => !known.has(file) && file !== programs.created;
  if (![...compiledBy(config, after, isOwn).keys()].some(isNew)) return [];

  // A project that it refers to compiles its own files, and this one reads their declarations.
  const referenced = new Set(programs.referencesOf(config).flatMap(({ fileNames }) => fileNames));
  const takes = (file: string): boolean => isOwn(file) && !referenced.has(file);
  const sources = [...compiledBy(config, before, takes).keys()].filter((file) => !isDeclarationFile(file));
  const importers = compiledBy(config, after, takes);
  const importerOf = (file: string): string => {
    const importer = importers.get(file) ?? file;
    return importer !== file && isNew(importer) ? importerOf(importer) : importer;
  };
  return [...importers.keys()]
    .filter(isNew)
    .map((file) => ({ file, importer: importerOf(file), bar: barOf(config, sources, file) }));
}

/** Each with the file that first imports it. */
function compiledBy(
  { fileNames }: Tsconfig,
  { imports }: Loaded,
  takes: (file: string) => boolean,
): Map<string, string> {
  const files = new Map(fileNames.map((file) => [file, file]));
  for (const file of files.keys()) {
    for (const { target } of imports.get(file) ?? [])
      if (target !== undefined && !files.has(target) && takes(target)) files.set(target, file);
  }
  return files;
}

function barOf({ options }: Tsconfig, sources: readonly string[], file: string): string | undefined {
  if (isDeclarationFile(file) || file.endsWith(".json")) return undefined;
  if (options.composite) return "is composite and does not include it";
  if (options.rootDir !== undefined) return isWithin(options.rootDir, file) ? undefined : "has it outside its rootDir";
  // Without `rootDir`, the output mirrors the folder that holds all the sources.
  const [first, ...others] = sources.map((source) => path.dirname(source));
  const emits = options.outDir !== undefined && !options.noEmit;
  return emits && first !== undefined && !isWithin(commonFolder([first, ...others]), file)
    ? "would emit its output at other paths"
    : undefined;
}
