import path from "node:path";
import { InspectError } from "../model/error.js";
import type { Table } from "../model/table/table.js";
import { shown } from "../workspace/disk/paths.js";
import { readBytes } from "../workspace/disk/read.js";
import { FormatError } from "./format/bytes.js";
import { Metadata } from "./format/metadata.js";
import { readImage } from "./format/pe.js";
import { assemblyTable } from "./table.js";

const MOST_BYTES = 256 * 1024 * 1024;

/** Reads a .NET assembly or netmodule as data: nothing in it is loaded or run. */
export function readAssembly(file: string, bytes: Buffer = readBytes(file, MOST_BYTES)): Table {
  try {
    const pkg = assemblyTable(new Metadata(readImage(bytes)), path.basename(file));
    return { packages: [pkg], files: pkg.files, diagnostics: [] };
  } catch (error) {
    if (error instanceof FormatError) throw new InspectError(`${shown(file)}: ${error.message}.`, { cause: error });
    throw error;
  }
}
