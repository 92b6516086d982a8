/** The member names of a literal, without the cost of typing it or the call around it. */
import { ts } from "ts-morph";
import {
  fingerprintOf,
  fingerprintsOfType,
  LEAST_COLLIDING_MEMBERS,
  type Fingerprint,
  type Order,
} from "../../model/table/name-index.js";
import { membersOf } from "../../model/types/types.js";
import type { Encoder } from "../encode/encoder.js";
import { UNKNOWN_KEYS } from "../encode/key-order.js";
import { hasPrivateName, isSymbolKey, modifiersOf } from "../internals.js";
import { declaredNameOf } from "../syntax.js";
import { shapeOfLiteral } from "./literal-shape.js";

export interface Names {
  readonly fingerprint: Fingerprint;
  /** Absent where a spread brings in a member that is declared elsewhere: then the order is not this literal's choice. */
  readonly order?: Order;
}

/** Undefined for a literal that is too small to match a written type. */
export function namesOfLiteral(encoder: Encoder, literal: ts.ObjectLiteralExpression): Names | undefined {
  const spelled = spelledNamesOf(literal);
  if (spelled)
    return spelled.size < LEAST_COLLIDING_MEMBERS
      ? undefined
      : { fingerprint: fingerprintOf(spelled), order: [...spelled] };

  const operands = literal.properties
    .filter(ts.isSpreadAssignment)
    .map(({ expression }) => encoder.checker.getTypeAtLocation(expression));
  // What a generic value adds is settled only as the whole literal is typed.
  if (operands.some(isGeneric)) {
    const { type, spreads } = shapeOfLiteral(encoder, literal);
    const [fingerprint] = fingerprintsOfType(encoder.types, type, LEAST_COLLIDING_MEMBERS);
    const order = spreads.length > 0 ? undefined : membersOf(encoder.types, type).map(({ name }) => name);
    return fingerprint === undefined ? undefined : { fingerprint, order };
  }
  const names = new Set(evaluatedNamesOf(encoder, literal));
  const own = new Set(literal.properties.map(declaredNameOf));
  const borrows = operands.flatMap(copiedFrom).some(({ name, declarations }) => !own.has(name) && declarations?.length);
  return { fingerprint: fingerprintOf(names), order: borrows ? undefined : [...names] };
}

function isGeneric(type: ts.Type): boolean {
  return type.isUnionOrIntersection() ? type.types.some(isGeneric) : (type.flags & ts.TypeFlags.Instantiable) !== 0;
}

/** An argument is read once and dropped, so the order of its members matters to nobody. */
export function argumentsIn(calls: readonly ts.CallExpression[]): Set<ts.Node> {
  return new Set(calls.flatMap((call) => call.arguments.filter(ts.isObjectLiteralExpression)));
}

/** Undefined where a spread or a computed key hides some. */
export function spelledNamesOf({ properties }: ts.ObjectLiteralExpression): Set<string> | undefined {
  const names = new Set<string>();
  for (const property of properties) {
    const name = declaredNameOf(property);
    if (name === undefined) return undefined;
    if (name !== "__proto__" || !ts.isPropertyAssignment(property)) names.add(name);
  }
  return names;
}

/** The checker is asked only about what is spread, and about computed keys. */
function evaluatedNamesOf(encoder: Encoder, literal: ts.ObjectLiteralExpression): string[] {
  const keys = literal.properties.flatMap((property) =>
    ts.isSpreadAssignment(property) ? keysSpreadBy(encoder, property) : encoder.keyOrder.ofProperty(property),
  );
  return keys.filter((key) => key !== UNKNOWN_KEYS && !isSymbolKey(key)).map(ts.unescapeLeadingUnderscores);
}

function keysSpreadBy({ checker, keyOrder }: Encoder, spread: ts.SpreadAssignment): ts.__String[] {
  const copied = new Set(
    copiedFrom(checker.getTypeAtLocation(spread.expression)).map(({ escapedName }) => escapedName),
  );
  return keyOrder.ofProperty(spread).filter((key) => copied.has(key));
}

function copiedFrom(type: ts.Type): readonly ts.Symbol[] {
  return type.isUnion() ? type.types.flatMap(copiedFrom) : type.getProperties().filter(isCopied);
}

/** A spread leaves behind what a class keeps on its prototype, or hides. */
function isCopied(property: ts.Symbol): boolean {
  const inClass = (property.declarations ?? []).filter(({ parent }) => ts.isClassLike(parent));
  const isOnPrototype =
    inClass.length > 0 && (property.flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Accessor)) !== 0;
  return (
    !isOnPrototype &&
    !hasPrivateName(property) &&
    (modifiersOf(property) & ts.ModifierFlags.NonPublicAccessibilityModifier) === 0
  );
}
