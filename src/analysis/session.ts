import type { ts } from "ts-morph";
import { isStackOverflow } from "../model/error.js";
import type { Facets } from "../model/table.js";
import type { MutableTypes } from "../model/type-builder.js";
import type { Disk } from "../workspace/disk.js";
import { Observer } from "../workspace/observer.js";
import type { Workspace } from "../workspace/workspace.js";
import { Declarations } from "./declarations.js";
import { unresolvedImportsOf } from "./diagnostics.js";
import { Encoder } from "./encoder.js";
import { Expectations } from "./expectation.js";
import type { Inspector } from "./file-facts.js";
import { Homes } from "./homes.js";
import { isBound } from "./internals.js";
import { tooDeep } from "./parsed-files.js";
import type { Environment, Loaded } from "./program.js";

export function environmentOf(disk: Disk, workspace: Workspace): Environment {
  const observer = new Observer(disk);
  return { observer, homes: new Homes(observer, workspace) };
}

export interface InspectorOptions {
  readonly homes: Pick<Homes, "identityOf">;
  readonly folder: string;
  readonly facets: Facets;
  readonly types: MutableTypes;
}

/** Binds the program, and sets up all that turns its nodes into table entries. */
export function inspectorOf(loaded: Loaded, { homes, folder, facets, types }: InspectorOptions): Inspector {
  const checker = bind(loaded.program);
  const unsure = new Map<ts.SourceFile, boolean>();
  const isUnsure = (source: ts.SourceFile): boolean => {
    if (!unsure.has(source)) unsure.set(source, unresolvedImportsOf(loaded, source).length > 0);
    return unsure.get(source) === true;
  };
  const encoder = new Encoder(checker, new Declarations(homes), types, isUnsure);
  return { encoder, expectations: new Expectations(checker), facets, folder };
}

function bind(program: ts.Program): ts.TypeChecker {
  try {
    return program.getTypeChecker();
  } catch (error) {
    const culprit = program.getSourceFiles().find((source) => !isBound(source));
    throw isStackOverflow(error) && culprit ? tooDeep(culprit.fileName) : error;
  }
}

/** Runs `work`, and blames `file` if the compiler's recursion goes past the stack. */
export function withinStack<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw isStackOverflow(error) ? tooDeep(file) : error;
  }
}
