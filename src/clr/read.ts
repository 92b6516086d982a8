/** Reads .NET assemblies as data: nothing in them is loaded or run. */
import type { JsonSettings } from "../model/clr/json-facts.js";
import { InspectError } from "../model/error.js";
import { sumFiles } from "../model/table/file-counts.js";
import type { Table } from "../model/table/table.js";
import { Assemblies, type Neighbour } from "./assemblies.js";
import { withContracts } from "./contracts.js";
import { buildAround, type AssemblyFile, type Build } from "./files/build.js";
import { FormatError } from "./format/bytes.js";
import { Metadata } from "./format/metadata.js";
import { readImage } from "./format/pe.js";
import { settingsOf } from "./json/settings.js";
import { assemblyTable } from "./table.js";

/** One assembly or netmodule, whose types may lead into the assemblies beside it. */
export function readAssembly(file: string): Table {
  return readBuild(buildAround(file));
}

export function readBuild({ own, all, hosts = [] }: Build): Table {
  const nameOf = ({ name }: AssemblyFile): string => name.replace(/\.\w+$/, "");
  const open = (file: AssemblyFile): Metadata => new Metadata(readImage(file.read()));
  const neighbours = new Map(
    all.map((file): [string, Neighbour] => [nameOf(file).toLowerCase(), { file: file.name, open: () => open(file) }]),
  );
  const application = [...own.slice(1), ...hosts].map(nameOf);
  let settings: JsonSettings | undefined;
  const packages = own.map((file) => {
    try {
      const metadata = open(file);
      const table = assemblyTable(metadata, file.name);
      const assemblies = new Assemblies(metadata, neighbours);
      return withContracts(table, assemblies, (settings ??= settingsOf(assemblies, application)));
    } catch (error) {
      if (error instanceof FormatError) throw new InspectError(`${file.shown}: ${error.message}.`, { cause: error });
      throw error;
    }
  });
  return { packages, files: sumFiles(packages.map(({ files }) => files)), diagnostics: [] };
}
