/** What the parts of a consumer are written with. */
import { ts } from "ts-morph";
import { checkerOf } from "../../analysis/internals.js";
import type { Difference, Step } from "../compare/comparison.js";
import { classOf, typeParametersOf } from "../type-facts.js";
import type { Spelling } from "./spelling.js";

export type Steps = readonly Step[];

/** Past this many members or arms, a consumer does not spell them all out. */
export const MOST_LISTED = 6;

export interface Writer {
  readonly spelling: Spelling;
  readonly difference: Difference;
  /** Statements that use `expression`. */
  use(expression: string, steps: Steps): string[];
  /** Expressions for a value that the old version took. */
  make(steps: Steps): string[];
  /** Type arguments for a generic declaration or signature, with the old constraint itself at `widest`. */
  typeArguments(parameters: readonly ts.Type[], widest?: number): string;
  /** A name that is not taken. */
  local(): string;
}

export function holding(writer: Writer, expression: string, type: ts.Type, inside = true): string {
  return `const result: ${writer.spelling.type(type, 0, inside)} = ${expression};`;
}

export function subclass(writer: Writer, of: ts.Type, keyword: string, members: readonly string[]): string[] {
  const symbol = classOf(of);
  const name = symbol && writer.spelling.names.of(symbol);
  if (!symbol || name === undefined) return [];
  const head = `${keyword} Mine extends ${name}${writer.typeArguments(typeParametersOf(symbol, checkerOf(of)))}`;
  return [`${head} {${members.map((member) => ` ${member}`).join("")} }`];
}
