import type { ts } from "ts-morph";
import type { Position } from "../../model/order.js";
import type { Payload } from "../../model/table/contracts.js";
import type { JsonTypes } from "./json/json-of-type.js";
import type { JsonValues } from "./json/json-of-value.js";
import type { Evaluator, Term } from "./values/value.js";

/** All that it takes to read the routes and calls of one file. */
export interface Reader {
  readonly source: ts.SourceFile;
  /** The path of `source` within its package. */
  readonly file: string;
  readonly calls: readonly ts.CallExpression[];
  readonly evaluator: Evaluator;
  readonly sent: JsonValues;
  readonly read: JsonTypes;
  /** Of a node in any file. */
  readonly positionOf: (node: ts.Node) => Position;
  /** The same for a node in every program that holds it. */
  readonly idOf: (node: ts.Node) => string;
  readonly packageName: string;
}

export function sentPayload(reader: Reader, term: Term, at: ts.Node = term.node): Payload {
  return { ...reader.positionOf(at), type: reader.sent.message(term) };
}

export function unknownPayload(reader: Reader, at: ts.Node): Payload {
  return { ...reader.positionOf(at), type: reader.read.unresolved };
}

export function emptyPayload(reader: Reader, at: ts.Node): Payload {
  return { ...reader.positionOf(at), type: reader.read.primitive("undefined") };
}
