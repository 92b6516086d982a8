import { hash } from "../hash.js";
import type { Shape } from "../table/table.js";
import { isComplete, keyOf, structuralRef, type TypeRef, type Types } from "../types/types.js";

/** The ids of a shape of an assembly. Unknown is never equal, so an incomplete one's come from its CLR `signature`. */
export function identifyShape(
  types: Types,
  type: TypeRef,
  signature: string,
): Pick<Shape, "id" | "structuralId" | "type" | "complete"> {
  if (isComplete(types, type))
    return { id: keyOf(type), structuralId: keyOf(structuralRef(types, type)), type, complete: true };
  const id = hash(`${keyOf(type)} ${signature}`);
  return { id, structuralId: id, type, complete: false };
}
