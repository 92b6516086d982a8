/** The member names of a literal, without the cost of typing it or the call around it. */
import { ts } from "ts-morph";
import { fingerprintOf, LEAST_MATCHED_MEMBERS, type Fingerprint } from "../../model/table/name-index.js";
import type { Encoder } from "../encode/encoder.js";
import { UNKNOWN_KEYS } from "../encode/key-order.js";
import { isSymbolKey } from "../internals.js";
import { declaredNameOf } from "../syntax.js";

/**
 * Undefined for a literal that is too small to match a written type. What a spread adds is not counted: a literal with
 * such members is compared with nothing, as `isSpelledOut` says.
 */
export function fingerprintOfLiteral(encoder: Encoder, literal: ts.ObjectLiteralExpression): Fingerprint | undefined {
  const names = spelledNamesOf(literal) ?? evaluatedNamesOf(encoder, literal);
  return names.size < LEAST_MATCHED_MEMBERS ? undefined : fingerprintOf(names);
}

/** Undefined where a computed key hides some. */
export function spelledNamesOf(literal: ts.ObjectLiteralExpression): Set<string> | undefined {
  const names = new Set<string>();
  for (const property of ownPropertiesOf(literal)) {
    const name = declaredNameOf(property);
    if (name === undefined) return undefined;
    if (name !== "__proto__" || !ts.isPropertyAssignment(property)) names.add(name);
  }
  return names;
}

function evaluatedNamesOf({ keyOrder }: Encoder, literal: ts.ObjectLiteralExpression): Set<string> {
  const keys = ownPropertiesOf(literal).flatMap((property) => keyOrder.ofProperty(property));
  return new Set(keys.filter((key) => key !== UNKNOWN_KEYS && !isSymbolKey(key)).map(ts.unescapeLeadingUnderscores));
}

function ownPropertiesOf({ properties }: ts.ObjectLiteralExpression): ts.ObjectLiteralElementLike[] {
  return properties.filter((property) => !ts.isSpreadAssignment(property));
}
