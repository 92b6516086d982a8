/** Nullable reference types, which the compiler records in `NullableAttribute` and `NullableContextAttribute`. */
import { attributesOn, firstArgument, type Attribute } from "../format/attributes.js";
import { className } from "../format/classes.js";
import { enclosingType } from "../format/definitions.js";
import type { Metadata, Token } from "../format/metadata.js";
import { MOST_NESTING, typesWithin, type Type } from "../format/signatures.js";

const NULLABLE = "System.Runtime.CompilerServices.NullableAttribute";
const CONTEXT = "System.Runtime.CompilerServices.NullableContextAttribute";
/** A flag is 0 in code without annotations, 1 for a reference that is never null, and 2 for one with a `?`. */
const ANNOTATED = 2;

/** The flag of the members of a class that have none of their own: that of the nearest class around them. */
export function nullableContext(metadata: Metadata, type: Token): number {
  let scope: Token | undefined = type;
  for (let depth = 0; scope && depth <= MOST_NESTING; depth++, scope = enclosingType(metadata, scope)) {
    const flag = firstArgument(attributesOn(metadata, scope), CONTEXT);
    if (typeof flag === "number") return flag;
  }
  return 0;
}

/** The parts of a member's type that have a `?`, as indexes into `typesWithin`. */
export function nullableParts(
  metadata: Metadata,
  type: Type,
  attributes: readonly Attribute[],
  context: number,
): Set<number> {
  // One flag for all the parts, or one each.
  const flags = firstArgument(attributes, NULLABLE) ?? context;
  const flagged = typesWithin(type).flatMap((part, index) => (hasFlag(metadata, part) ? { part, index } : []));
  const nullable = flagged.filter(({ part }, i) => {
    const isStruct = part.kind === "class" && part.valueType;
    return !isStruct && (Array.isArray(flags) ? flags[i] : flags) === ANNOTATED;
  });
  return new Set(nullable.map(({ index }) => index));
}

/** Of the value types, only generic ones other than `Nullable<T>` take a place among the flags. */
function hasFlag(metadata: Metadata, type: Type): boolean {
  if (type.kind === "builtin") return type.name === "String" || type.name === "Object";
  if (type.kind !== "class" || !type.valueType) return true;
  return type.arguments.length > 0 && className(metadata, type) !== "System.Nullable`1";
}
