/**
 * A declared type says what a value has, and not what it lacks: a row, an assertion or a library's result may hold more.
 * So a sent object is complete only where the literals that build it are in sight, or `isAsDeclared` holds.
 * Every other one is left open.
 */
import { ts } from "ts-morph";
import { resolve, type TypeRef } from "../../../model/types/types.js";
import { declaredNameOf } from "../../syntax.js";
import { elementsOf } from "../values/elements.js";
import { isNullish, type Evaluator, type Value } from "../values/value.js";
import type { JsonTypes } from "./json-of-type.js";
import { isAsDeclared } from "./own-values.js";
import { isChangedLater, membersAddedAround } from "./unseen-members.js";

/** Of one message. The objects past it count as not seen. */
const MOST_OBJECTS = 200;

/** `ref` is the type of `values`, which are sent at `at`. They are asked for only if it has an object in it. */
export function openWhereUnseen(
  evaluator: Evaluator,
  types: JsonTypes,
  ref: TypeRef,
  at: ts.Node,
  values: () => Value[],
): TypeRef {
  let budget = MOST_OBJECTS;

  /** Whether a value has no member beyond `names`. */
  const isWithin = (value: Value, names: ReadonlySet<string>): boolean => {
    if (value.kind !== "object") return value.kind === "constant" || value.kind === "text" || value.kind === "array";
    if (budget-- <= 0 || isChangedLater(evaluator.checker, value.node)) return false;
    if ([at, value.node].flatMap(membersAddedAround).some((name) => !names.has(name))) return false;
    return value.node.properties.every((property) =>
      ts.isSpreadAssignment(property)
        ? evaluator.valuesOf({ node: property.expression, scope: value.scope }).every((part) => isWithin(part, names))
        : names.has(declaredNameOf(property) ?? "\0") || isLeftOut(property),
    );
  };

  const visit = (type: TypeRef, valuesOf: () => Value[]): TypeRef => {
    if (types.opened(type) === type) return type;
    const found = valuesOf();
    const present = found.filter((value) => !isNullish(value));
    if (found.length > 0 && present.every((value) => isAsDeclared(evaluator.checker, value))) return type;
    const arms = types.armsOf(type).map((arm) => ({ arm, node: resolve(types.encoder.types, arm) }));
    const names = new Set(
      arms.flatMap(({ node }) => (node.kind === "object" ? node.members.map(({ name }) => name) : [])),
    );
    const objects = found.filter(({ kind }) => kind === "object");
    const isWhole =
      found.some((value) => value.kind === "object" || isSpelledOut(value)) &&
      found.every((value) => isSpelledOut(value) || isWithin(value, names));
    return types.union(
      arms.map(({ arm, node }) => {
        if (node.kind === "array") return types.arrayOf([visit(node.element, () => elementsOf(evaluator, found))]);
        if (node.kind !== "object" || !isWhole) return types.opened(arm);
        const members = node.members.map((member) => ({
          ...member,
          type: visit(member.type, () => (member.kind ? [] : evaluator.membersOf(objects, member.name))),
        }));
        return types.encoder.add({ kind: "object", members });
      }),
    );
  };
  return visit(ref, values);
}

/** A parameter whose members are listed in place: its function's callers write them out. */
function isSpelledOut(value: Value): boolean {
  if (value.kind !== "opaque" || value.name !== "?" || !ts.isParameter(value.root)) return false;
  const { type, name } = value.root;
  return type !== undefined && ts.isTypeLiteralNode(type) && ts.isIdentifier(name);
}

function isLeftOut(property: ts.ObjectLiteralElementLike): boolean {
  return (
    ts.isMethodDeclaration(property) ||
    (ts.isPropertyAssignment(property) && property.initializer.getText() === "undefined")
  );
}
