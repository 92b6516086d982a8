/** The members of a union of JSON types, one by one. */
import { printBriefly, printName } from "../../model/types/print.js";
import { resolve, type Member, type TypeNode, type TypeRef, type Types } from "../../model/types/types.js";

export type Arm = TypeNode & { readonly ref: TypeRef };

export function armsOf(types: Types, refs: readonly TypeRef[]): Arm[] {
  return [...new Set(refs)].flatMap((ref) => {
    const arm = { ...resolve(types, ref), ref };
    return arm.kind === "union" ? armsOf(types, arm.types) : is(arm, "never") ? [] : arm;
  });
}

/** Undefined for a type that is not known, or is no JSON type. */
export function kindOf(arm: Arm): "string" | "number" | "boolean" | "nothing" | "array" | "object" | undefined {
  switch (arm.kind) {
    case "primitive":
      if (arm.name === "string" || arm.name === "number" || arm.name === "boolean") return arm.name;
      return is(arm, "null", "undefined", "void") ? "nothing" : undefined;
    case "literal":
      return arm.text.startsWith('"') ? "string" : /^(true|false)$/.test(arm.text) ? "boolean" : "number";
    case "array":
    case "tuple":
      return "array";
    case "object":
      return "object";
    default:
      return undefined;
  }
}

export function is(arm: Arm, ...names: string[]): boolean {
  return arm.kind === "primitive" && names.includes(arm.name);
}

export function mayEqual(a: Arm, b: Arm): boolean {
  return a.kind !== "literal" || b.kind !== "literal" || a.text === b.text;
}

export function isFixedTuple(arm: Arm): boolean {
  return arm.kind === "tuple" && !arm.elements.some(({ rest }) => rest);
}

export function membersOf(arm: Arm): readonly Member[] {
  return arm.kind === "object" ? arm.members : [];
}

export function elementsOf(arm: Arm): TypeRef[] {
  return arm.kind === "array" ? [arm.element] : arm.kind === "tuple" ? arm.elements.map(({ type }) => type) : [];
}

export function sharedNames(sent: readonly Arm[], read: Arm): number {
  const names = new Set(sent.flatMap(membersOf).map(({ name }) => name));
  return membersOf(read).filter(({ name }) => names.has(name)).length;
}

export function printArms(types: Types, arms: readonly Arm[]): string {
  const texts = [...new Set(arms.map((arm) => printArm(types, arm)))].sort(
    (a, b) => Number(a === "null") - Number(b === "null"),
  );
  return texts.length > 6 ? `${texts.slice(0, 5).join(" | ")} | …` : texts.join(" | ");
}

/** An array stays recognisable, however long its elements' type is. */
function printArm(types: Types, arm: Arm): string {
  const [element, other] = arm.kind === "array" ? armsOf(types, [arm.element]) : [];
  if (element && !other) return `${printArm(types, element)}[]`;
  const isLong = printBriefly(types, arm.ref, 61).length > 60;
  if (arm.kind === "array" && isLong) return "(…)[]";
  const text = printBriefly(types, arm.ref, 60).replace(/\.\.\.(?:unknown|unresolved)?/g, "…");
  if (!text.endsWith("…")) return text.replaceAll("unresolved", "unknown");
  const [only, second] = membersOf(arm);
  return only && !second ? `{ ${printName(only)}: … }` : text.replace(/^(\{.*),[^,]*…$/, "$1, … }");
}
