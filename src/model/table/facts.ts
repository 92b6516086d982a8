/** What analysis learns of a package, file by file, before it is put together as a table. Paths are package-relative. */
import type { TypeRef, Types } from "../types/types.js";
import type { Cast, Suppression } from "./casts-and-ignores.js";
import { rootsOfContracts, type Contracts } from "./contracts.js";
import type { Diagnostic } from "./diagnostics.js";
import type { LeftOut } from "./file-counts.js";
import type { TypedSite } from "./shapes.js";
import type { ExportedName, ExportedType, Exposure, Initializer, Installed, NamedType } from "./table.js";
import type { WrittenFacts } from "./written-types.js";

export interface LiteralNames {
  /** The `Fingerprint`s of a file's literals, and of those that were not typed. */
  readonly all: readonly number[];
  readonly untyped: readonly number[];
  /** As in `NameIndex`. */
  readonly orders?: readonly (readonly string[])[];
}

export interface FileFacts extends Contracts {
  readonly file: string;
  readonly generated?: true;
  readonly sites: readonly TypedSite[];
  readonly initializers: readonly Initializer[];
  /** With `matchingLiterals`. */
  readonly literalNames?: LiteralNames;
  readonly written?: WrittenFacts;
  readonly namedTypes: readonly NamedType[];
  readonly casts: readonly Cast[];
  readonly suppressions: readonly Suppression[];
  readonly diagnostics: readonly Diagnostic[];
}

/** What a later run needs in order to tell which files of a program it must look at again. */
export interface ProgramHashes {
  /** Covers all that can affect any file: the options and the files that declare globals. */
  readonly environment: string;
  /** For each file of the program, a hash of its text and of where its imports lead. */
  readonly files: readonly (readonly [file: string, stamp: string])[];
  /** The package and module of each file that some fact names. Finding them out takes dozens of look-ups a file. */
  readonly identities: readonly (readonly [file: string, identity: string])[];
  /** The files whose facts came from this program. */
  readonly own: readonly string[];
}

export interface PackageFacts {
  readonly files: readonly FileFacts[];
  /** The files of the plan that were not read. */
  readonly leftOut: readonly LeftOut[];
  /** The routes in files that no tsconfig includes, where those that were read have none. */
  readonly strayServer?: Contracts;
  /** The names of the other packages of the workspace that it imports from. */
  readonly importedPackages: readonly string[];
  readonly exportPaths: readonly (readonly [position: string, path: string])[];
  readonly exportedTypes: readonly ExportedType[];
  readonly exportedNames: readonly ExportedName[];
  readonly installed: readonly Installed[];
  readonly exposures: readonly Exposure[];
  readonly foreignTypes: readonly NamedType[];
  readonly types: Types;
  readonly diagnostics: readonly Diagnostic[];
}

/** The result of a run, with what a later one needs in order to keep what still holds of it. */
export interface Earlier {
  readonly facts: PackageFacts;
  readonly programs: readonly ProgramHashes[];
}

/** Every type that a file's facts refer to directly. */
export function rootsOfFile({ sites, initializers, written, namedTypes, casts, ...contracts }: FileFacts): TypeRef[] {
  return [
    ...[...sites, ...initializers, ...casts.flatMap((cast) => cast.producers)].map(({ type }) => type),
    ...sites.flatMap(({ asWritten }) => asWritten ?? []),
    ...(written?.types ?? []).map(({ type }) => type),
    ...namedTypes.flatMap(({ body }) => body ?? []),
    ...casts.map(({ asserted }) => asserted),
    ...rootsOfContracts(contracts),
  ];
}
