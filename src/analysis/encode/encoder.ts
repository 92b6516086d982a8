/** What turns the checker's types into the table's. `type-encoder.ts` implements it; the other files here are its parts. */
import { ts } from "ts-morph";
import type { MutableTypes } from "../../model/types/type-builder.js";
import type { Signature, TypeNode, TypeRef } from "../../model/types/types.js";
import { Aliases } from "./aliases.js";
import { UnresolvedInputs } from "./computed-from-unresolved.js";
import { Declarations } from "./declaration-names.js";
import { KeyOrder } from "./key-order.js";

/** With `optional`, the `undefined` that `?` adds is left out. */
export type Encode = (type: ts.Type, optional?: boolean) => TypeRef;

export interface Encoder {
  readonly checker: ts.TypeChecker;
  readonly declarations: Declarations;
  readonly types: MutableTypes;
  readonly keyOrder: KeyOrder;
  readonly aliases: Aliases;
  readonly unresolvedInputs: UnresolvedInputs;
  /** The symbol behind each named type that has been referred to, by `declarationKey`. */
  readonly named: ReadonlyMap<string, ts.Symbol>;
  /** Whether a file imports something that was not found. */
  readonly isUnsure: (file: ts.SourceFile) => boolean;
  /** Encodes a type that stands alone, or is a member of a shape. One that is too large is cut. */
  readonly whole: Encode;
  /** Encodes a type inside the one that `whole` is encoding. */
  readonly part: Encode;
  add(node: TypeNode): TypeRef;
  /** The body of an alias that is not an object type. */
  aliased(type: ts.Type): TypeRef;
  signature(signature: ts.Signature, encode?: Encode): Signature;
  /** Lists each arm once, with `true | false` as `boolean` and all the members of an enum as the enum. */
  unionOf(arms: readonly ts.Type[], encode?: Encode): TypeRef;
  /** Numbers a type parameter by its position in the source, so that the order of checking cannot reorder a union. */
  numberOf(parameter: ts.Type): number;
  parameterNumbered(number: number): ts.Type | undefined;
}
