/** Finds casts by example that are wrong: an erased literal asserted back to a shape that it does not have. */
import { ts } from "ts-morph";
import type { Cast } from "../model/gate-facts.js";
import { standalone } from "../model/shapes.js";
import { isComplete } from "../model/types.js";
import { relative } from "../workspace/paths.js";
import type { Inspector } from "./file-facts.js";
import { isErrorType, objectFlagsOf } from "./internals.js";
import { shapeOfLiteral } from "./literal-shape.js";
import { producersOf } from "./producers.js";
import { positionOf, spanOf } from "./syntax.js";

export function castsIn(
  { encoder, folder }: Inspector,
  assertions: readonly ts.AssertionExpression[],
  file: string,
): Cast[] {
  const { checker, types } = encoder;
  return assertions.flatMap((assertion) => {
    if (ts.isConstTypeReference(assertion.type) || ts.isToken(assertion.type)) return [];
    // Syntax first: most assertions have no visible producer, and asking for their types is what costs.
    const literals = producersOf(checker, assertion.expression);
    if (!literals || literals.length === 0) return [];
    const asserted = checker.getTypeFromTypeNode(assertion.type);
    const arms = (asserted.isUnion() ? asserted.types : [asserted]).filter(
      (arm) => !(arm.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)),
    );
    if (arms.length === 0 || !arms.every((arm) => isShape(checker, arm))) return [];
    const fits = (literal: ts.Expression): boolean =>
      arms.some((arm) => mayFit(checker, checker.getTypeAtLocation(literal), arm, 0));
    if (literals.some(fits)) return [];

    const type = standalone(encoder.whole(asserted));
    const producers = literals.map((literal) => ({
      ...positionOf(literal, relative(folder, literal.getSourceFile().fileName)),
      type: standalone(shapeOfLiteral(encoder, literal).type),
    }));
    const known = [type, ...producers.map((producer) => producer.type)].every((ref) => isComplete(types, ref));
    return known ? { ...spanOf(assertion.type, file), asserted: type, producers } : [];
  });
}

function isShape(checker: ts.TypeChecker, type: ts.Type): boolean {
  if (type.isIntersection()) return type.types.every((part) => isShape(checker, part));
  return (type.flags & ts.TypeFlags.Object) !== 0 && !checker.isArrayType(type) && !checker.isTupleType(type);
}

/**
 * False only where the cast is surely wrong. An assertion may narrow, and an erased `"a"` has widened to `string`,
 * so a member fits if the compiler lets either type be assigned to the other. Extra members do no harm.
 */
function mayFit(checker: ts.TypeChecker, produced: ts.Type, asserted: ts.Type, depth: number): boolean {
  const generic = ts.TypeFlags.Instantiable | ts.TypeFlags.Any | ts.TypeFlags.Unknown;
  if (depth > 8 || (produced.flags | asserted.flags) & generic || isErrorType(produced)) return true;
  if (produced.isUnion()) return produced.types.some((arm) => mayFit(checker, arm, asserted, depth));
  if (asserted.isUnion()) return asserted.types.some((arm) => mayFit(checker, produced, arm, depth));
  if (produced.isIntersection()) return true;

  const elementOf = (type: ts.Type): ts.Type | undefined =>
    checker.isArrayLikeType(type) ? type.getNumberIndexType() : undefined;
  const [from, to] = [elementOf(produced), elementOf(asserted)];
  if (from && to) return (from.flags & ts.TypeFlags.Never) !== 0 || mayFit(checker, from, to, depth + 1);
  if (!(objectFlagsOf(produced) & ts.ObjectFlags.ObjectLiteral) || !isShape(checker, asserted)) {
    const bothObjects =
      produced.flags & ts.TypeFlags.Object && asserted.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection);
    // Only the kind of value is judged where either side has behaviour or a brand.
    if (bothObjects) return true;
    return (
      checker.isTypeAssignableTo(produced, asserted) ||
      checker.isTypeAssignableTo(
        asserted,
        asserted.isIntersection() ? checker.getBaseTypeOfLiteralType(produced) : produced,
      ) ||
      isEnumValue(produced, asserted)
    );
  }
  const isOpen = checker.getIndexInfosOfType(produced).length > 0;
  return asserted.getProperties().every((wanted) => {
    const given = produced.getProperties().find((property) => property.escapedName === wanted.escapedName);
    if (!given)
      return (
        isOpen ||
        (wanted.flags & ts.SymbolFlags.Optional) !== 0 ||
        checker.getPropertyOfType(produced, wanted.name) !== undefined
      );
    return mayFit(checker, valueTypeOf(checker, given), checker.getTypeOfSymbol(wanted), depth + 1);
  });
}

/** A constant's exact type, where the member is given one: `kind: "a"` cannot be `kind: "b"`. */
function valueTypeOf(checker: ts.TypeChecker, property: ts.Symbol): ts.Type {
  const node = property.valueDeclaration;
  const constant = node && ts.isPropertyAssignment(node) && ts.isLiteralExpression(node.initializer);
  return constant ? checker.getTypeAtLocation(node.initializer) : checker.getTypeOfSymbol(property);
}

function isEnumValue(produced: ts.Type, asserted: ts.Type): boolean {
  return produced.isLiteral() && asserted.isLiteral() && produced.value === asserted.value;
}
