/** The files of a build, on disk. */
import path from "node:path";
import { InspectError } from "../../model/error.js";
import { Disk } from "../../workspace/disk/disk.js";
import { readJsonObject } from "../../workspace/disk/json.js";
import { shown } from "../../workspace/disk/paths.js";
import { readBytes } from "../../workspace/disk/read.js";
import { isManaged } from "../format/pe.js";

export const MOST_ASSEMBLY_BYTES = 256 * 1024 * 1024;

export interface AssemblyFile {
  /** `Api.dll` */
  readonly name: string;
  /** What errors call it. */
  readonly shown: string;
  readonly read: () => Buffer;
}

export interface Build {
  /** Those that each become a package. */
  readonly own: readonly AssemblyFile[];
  /** Those in which types are looked up. */
  readonly all: readonly AssemblyFile[];
  /** Programs that are not among `own`, and may set their JSON options. */
  readonly hosts?: readonly AssemblyFile[];
}

const RUNTIME = /^(?:System|Microsoft)\.|^(?:mscorlib|netstandard|WindowsBase|FSharp\.Core|Newtonsoft\.Json)\.dll$/i;

function assemblyFile(file: string): AssemblyFile {
  return { name: path.basename(file), shown: shown(file), read: () => readBytes(file, MOST_ASSEMBLY_BYTES) };
}

/** A program's `.exe` is only its launcher where there is a `.dll` of the same name. */
export function assembliesAmong(names: readonly string[]): string[] {
  const libraries = new Set(names.filter((name) => /\.dll$/i.test(name)).map((name) => name.toLowerCase()));
  const isProgram = (name: string): boolean => /\.exe$/.test(name) && !libraries.has(name.replace(/exe$/, "dll"));
  return names.filter((name) => libraries.has(name.toLowerCase()) || isProgram(name.toLowerCase()));
}

function listFolder(folder: string): { names: readonly string[]; all: AssemblyFile[] } {
  const names = new Disk(folder).list(folder).files;
  return { names, all: assembliesAmong(names).map((name) => assemblyFile(`${folder}/${name}`)) };
}

/** One assembly, with what lies beside it. A program is known by its `.runtimeconfig.json`. */
export function buildAround(file: string): Build {
  const { names, all } = listFolder(path.dirname(file));
  const hosts = all.filter(({ name }) => names.includes(name.replace(/\w+$/, "runtimeconfig.json")));
  return { own: [assemblyFile(file)], all, hosts };
}

/** The application's own assemblies are the projects in its `.deps.json`, or without one all but the runtime's. */
export function buildIn(folder: string): Build {
  const { names, all } = listFolder(folder);
  const projects = new Set(
    names
      .filter((name) => name.endsWith(".deps.json"))
      .flatMap((name) => projectFiles(readJsonObject(`${folder}/${name}`))),
  );
  const listed = all.filter(({ name }) => projects.has(name));
  return { own: listed.length > 0 ? listed : ownAmong(all, shown(folder)), all };
}

/** Leaves out native libraries, and the runtime's unless there are no others. */
export function ownAmong(files: readonly AssemblyFile[], where: string): AssemblyFile[] {
  const others = files.filter(({ name }) => !RUNTIME.test(name));
  const managed = (others.length > 0 ? others : files).filter((file) => isManaged(file.read()));
  if (managed.length === 0) throw new InspectError(`${where}: it holds no .NET assembly.`);
  return managed;
}

function projectFiles({ libraries, targets }: Record<string, unknown>): string[] {
  const entries = (value: unknown): [string, Record<string, unknown>][] =>
    Object.entries(value ?? {}).map(([key, item]) => [key, Object(item) as Record<string, unknown>]);
  const projects = new Set(entries(libraries).flatMap(([key, { type }]) => (type === "project" ? key : [])));
  return entries(targets)
    .flatMap(([, target]) => entries(target))
    .flatMap(([key, { runtime }]) => (projects.has(key) ? entries(runtime).map(([file]) => path.basename(file)) : []));
}
