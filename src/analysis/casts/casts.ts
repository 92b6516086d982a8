/** Finds casts by example that are wrong: an erased literal asserted back to a shape that it does not have. */
import { ts } from "ts-morph";
import type { Cast } from "../../model/table/casts-and-ignores.js";
import { standalone } from "../../model/table/shapes.js";
import { printName, printType } from "../../model/types/print.js";
import { isComplete } from "../../model/types/types.js";
import { relative } from "../../workspace/disk/paths.js";
import type { Inspector } from "../inspector.js";
import { isSymbolKey, objectFlagsOf, symbolKeyName } from "../internals.js";
import { shapeOfLiteral } from "../sites/literal-shape.js";
import { positionOf, spanOf } from "../syntax.js";
import { producersOf } from "./producers.js";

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
    const misfits = literals.map((literal) => misfitOf(checker, checker.getTypeAtLocation(literal), asserted, []));
    if (misfits.includes(undefined)) return [];

    const type = standalone(encoder.whole(asserted));
    const text = (part: ts.Type): string => printType(types, standalone(encoder.whole(part)), 60);
    const producers = literals.map((literal, i) => {
      const { path = [], given, wanted } = misfits[i] ?? {};
      const member = path.map((name) => printName({ name })).join(".");
      return {
        ...positionOf(literal, relative(folder, literal.getSourceFile().fileName)),
        type: standalone(shapeOfLiteral(encoder, literal).type),
        misfit:
          member === ""
            ? "it fits no arm"
            : given && wanted
              ? `${member} is ${text(given)}, not ${text(wanted)}`
              : `it has no ${member}`,
      };
    });
    const known = [type, ...producers.map((producer) => producer.type)].every((ref) => isComplete(types, ref));
    return known ? { ...spanOf(assertion.type, file), asserted: type, producers } : [];
  });
}

function isShape(checker: ts.TypeChecker, type: ts.Type): boolean {
  if (type.isIntersection()) return type.types.every((part) => isShape(checker, part));
  return (type.flags & ts.TypeFlags.Object) !== 0 && !checker.isArrayType(type) && !checker.isTupleType(type);
}

interface Misfit {
  readonly path: readonly string[];
  /** Both are absent for a missing member. */
  readonly given?: ts.Type;
  readonly wanted?: ts.Type;
}

const MOST_DEPTH = 8;

/**
 * Undefined unless the cast is surely wrong. An assertion may narrow, so a member fits if the compiler lets either
 * type be assigned to the other. Extra members do no harm.
 */
function misfitOf(
  checker: ts.TypeChecker,
  given: ts.Type,
  wanted: ts.Type,
  path: readonly string[],
  depth = 0,
): Misfit | undefined {
  const generic = ts.TypeFlags.Instantiable | ts.TypeFlags.Any | ts.TypeFlags.Unknown;
  if (depth > MOST_DEPTH || (given.flags | wanted.flags) & generic || given.isIntersection()) return undefined;
  const whole = { path, given, wanted };
  const inner = (a: ts.Type, b: ts.Type, at = path): Misfit | undefined => misfitOf(checker, a, b, at, depth + 1);
  if (given.isUnion()) return given.types.every((arm) => inner(arm, wanted)) ? whole : undefined;
  if (wanted.isUnion()) {
    if (!wanted.types.every((arm) => inner(given, arm))) return undefined;
    const present = checker.getNonNullableType(wanted);
    return present.isUnion() ? whole : (inner(given, present) ?? whole);
  }

  const elementOf = (type: ts.Type): ts.Type | undefined =>
    checker.isArrayLikeType(type) ? type.getNumberIndexType() : undefined;
  const [from, to] = [elementOf(given), elementOf(wanted)];
  if (from && to) return from.flags & ts.TypeFlags.Never || !inner(from, to) ? undefined : whole;
  if (!(objectFlagsOf(given) & ts.ObjectFlags.ObjectLiteral) || !isShape(checker, wanted))
    return mayBe(checker, given, wanted) ? undefined : whole;

  for (const member of wanted.getProperties()) {
    const own = given.getProperties().find((property) => property.escapedName === member.escapedName);
    const at = [...path, isSymbolKey(member.escapedName) ? `[${symbolKeyName(member)}]` : member.name];
    const excused =
      member.flags & ts.SymbolFlags.Optional ||
      given.getStringIndexType() !== undefined ||
      checker.getPropertyOfType(given, member.name);
    const misfit = own
      ? inner(valueTypeOf(checker, own), checker.getTypeOfSymbol(member), at)
      : excused
        ? undefined
        : { path: at };
    if (misfit) return misfit;
  }
  return undefined;
}

/** Where either side has behaviour or a brand, only the kind of value is judged. */
function mayBe(checker: ts.TypeChecker, given: ts.Type, wanted: ts.Type): boolean {
  if (given.flags & ts.TypeFlags.Object && wanted.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))
    return true;
  const isEnumValue = given.isLiteral() && wanted.isLiteral() && given.value === wanted.value;
  const widened = wanted.isIntersection() ? checker.getBaseTypeOfLiteralType(given) : given;
  return isEnumValue || checker.isTypeAssignableTo(given, wanted) || checker.isTypeAssignableTo(wanted, widened);
}

/** A constant's exact type, where the member is given one: `kind: "a"` cannot be `kind: "b"`. */
function valueTypeOf(checker: ts.TypeChecker, property: ts.Symbol): ts.Type {
  const node = property.valueDeclaration;
  const constant = node && ts.isPropertyAssignment(node) && ts.isLiteralExpression(node.initializer);
  return constant ? checker.getTypeAtLocation(node.initializer) : checker.getTypeOfSymbol(property);
}
