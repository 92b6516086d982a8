import type { ts } from "ts-morph";
import { isStackOverflow } from "../model/error.js";
import type { Demand } from "../model/table/name-index.js";
import type { Facets } from "../model/table/table.js";
import type { MutableTypes } from "../model/types/type-builder.js";
import { Declarations } from "./encode/declaration-names.js";
import type { Encoder } from "./encode/encoder.js";
import { TypeEncoder } from "./encode/type-encoder.js";
import { isBound } from "./internals.js";
import { unresolvedImportsOf } from "./program/diagnostics.js";
import type { Loaded } from "./program/load-program.js";
import { PackageIndex } from "./program/package-index.js";
import { tooDeep } from "./program/stack-limit.js";
import { Expectations } from "./sites/expected-type.js";

export interface InspectorOptions {
  readonly packageIndex: Pick<PackageIndex, "identityOf">;
  readonly folder: string;
  readonly facets: Facets;
  readonly types: MutableTypes;
  readonly demand?: Demand;
}

/** Binds the program, and sets up all that turns its nodes into table entries. */
export function inspectorOf(loaded: Loaded, { packageIndex, types, ...rest }: InspectorOptions): Inspector {
  const checker = bind(loaded.program);
  const unsure = new Map<ts.SourceFile, boolean>();
  const isUnsure = (source: ts.SourceFile): boolean => {
    if (!unsure.has(source)) unsure.set(source, unresolvedImportsOf(loaded, source).length > 0);
    return unsure.get(source) === true;
  };
  const encoder = new TypeEncoder(checker, new Declarations(packageIndex), types, isUnsure);
  return { encoder, expectations: new Expectations(checker), ...rest };
}

function bind(program: ts.Program): ts.TypeChecker {
  try {
    return program.getTypeChecker();
  } catch (error) {
    const culprit = program.getSourceFiles().find((source) => !isBound(source));
    throw isStackOverflow(error) && culprit ? tooDeep(culprit.fileName) : error;
  }
}

export interface Inspector {
  readonly encoder: Encoder;
  readonly expectations: Expectations;
  readonly facets: Facets;
  /** With `matchingLiterals`: the literals to type. */
  readonly demand?: Demand;
  /** The package's. */
  readonly folder: string;
}
