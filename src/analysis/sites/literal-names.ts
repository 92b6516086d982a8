/** The member names of a literal, without the cost of typing it or the call around it. */
import { ts } from "ts-morph";
import {
  fingerprintOf,
  fingerprintsOfType,
  LEAST_MATCHED_MEMBERS,
  type Fingerprint,
} from "../../model/table/name-index.js";
import type { Encoder } from "../encode/encoder.js";
import { UNKNOWN_KEYS } from "../encode/key-order.js";
import { hasPrivateName, isSymbolKey, modifiersOf } from "../internals.js";
import { declaredNameOf } from "../syntax.js";
import { shapeOfLiteral } from "./literal-shape.js";

/** Undefined for a literal that is too small to match a written type. */
export function fingerprintOfLiteral(encoder: Encoder, literal: ts.ObjectLiteralExpression): Fingerprint | undefined {
  const names = spelledNamesOf(literal);
  if (names) return names.size < LEAST_MATCHED_MEMBERS ? undefined : fingerprintOf(names);
  const isGeneric = (type: ts.Type): boolean =>
    type.isUnionOrIntersection() ? type.types.some(isGeneric) : (type.flags & ts.TypeFlags.Instantiable) !== 0;
  const spreads = literal.properties.filter(ts.isSpreadAssignment);
  // What a generic value adds is settled only as the whole literal is typed.
  return spreads.some(({ expression }) => isGeneric(encoder.checker.getTypeAtLocation(expression)))
    ? fingerprintsOfType(encoder.types, shapeOfLiteral(encoder, literal).type)[0]
    : fingerprintOf(new Set(evaluatedNamesOf(encoder, literal)));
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
  const copiedFrom = (type: ts.Type): readonly ts.Symbol[] =>
    type.isUnion() ? type.types.flatMap(copiedFrom) : type.getProperties().filter(isCopied);
  const copied = new Set(
    copiedFrom(checker.getTypeAtLocation(spread.expression)).map(({ escapedName }) => escapedName),
  );
  return keyOrder.ofProperty(spread).filter((key) => copied.has(key));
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
