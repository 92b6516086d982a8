import { armsOf, parametersOf, resolve } from "../../model/types/types.js";
import { nodeOf, type Typed } from "./type-lookup.js";

/** Sorts a difference of types for the noise rules. This is no test of assignability, and is never reported as one. */
export function kindOfDifference(left: Typed, right: Typed): "variant" | "absent" | "vague" | "narrower" | "different" {
  const present = (typed: Typed): Typed[] =>
    armsOf(typed.package.types, typed.type)
      .filter((type) => !["undefined", "null", "never"].includes(type))
      .map((type) => ({ ...typed, type }));
  const [ls, rs] = [present(left), present(right)];
  const isVague = (arm: Typed): boolean => {
    const node = nodeOf(arm);
    if (node.kind === "array") return isVague({ ...arm, type: node.element });
    if (node.kind === "object") return node.members.length === 0;
    return node.kind === "unresolved" || ["any", "unknown", "never", "void", "object"].includes(arm.type);
  };
  if (ls.length === 0 || rs.length === 0) return "absent";
  // The same options for another container, or the general case of a specific one.
  if ([left, right].some(({ type }) => parametersOf(type).length > 0)) return "variant";
  if ([...ls, ...rs].some(isVague)) return "vague";
  const has = (arms: readonly Typed[], arm: Typed): boolean =>
    arms.some(({ type }) => type === arm.type || type === baseOf(arm));
  if ([...ls, ...rs].every(isUnit) && !ls.some((arm) => has(rs, arm))) return "variant";
  if (ls.every((arm) => has(rs, arm)) || rs.every((arm) => has(ls, arm))) return "narrower";
  // An inferred function, array or object often fits a declared one without being equal to it.
  const isPlain = (arm: Typed): boolean => ["primitive", "literal"].includes(nodeOf(arm).kind);
  return ls.every(isPlain) || rs.every(isPlain) ? "different" : "narrower";
}

function isUnit(arm: Typed): boolean {
  const node = nodeOf(arm);
  return node.kind === "literal" || (node.kind === "named" && (node.value === true || node.enumMember === true));
}

function baseOf(arm: Typed): string {
  const node = nodeOf(arm);
  if (node.kind !== "literal") return arm.type;
  return node.text.startsWith('"')
    ? "string"
    : /^(?:true|false)$/.test(node.text)
      ? "boolean"
      : node.text.endsWith("n")
        ? "bigint"
        : "number";
}

/** A date travels as a string or a number, and a name that could not be opened may stand for anything. */
export function kindOfTypeChange(left: Typed, right: Typed): ReturnType<typeof kindOfDifference> {
  const isOpaque = (side: Typed): boolean =>
    armsOf(side.package.types, side.type).some((arm) =>
      ["named", "operator", "intersection"].includes(resolve(side.package.types, arm).kind),
    );
  const kind = kindOfDifference(left, right);
  return kind === "different" && (isOpaque(left) || isOpaque(right)) ? "narrower" : kind;
}
