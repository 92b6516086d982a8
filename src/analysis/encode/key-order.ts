import { ts } from "ts-morph";
import { compareText } from "../../model/order.js";
import { isSymbolKey, objectFlagsOf, symbolOfNode, symbolOfType, withoutCounter } from "../internals.js";
import { compareNodes, resolvedSymbolAt, unwrap } from "../syntax.js";

/** Stands where a value is spread whose keys are not known. No escaped name can be this. */
export const UNKNOWN_KEYS = ts.InternalSymbolName.Missing as ts.__String;

/** The order of a literal's keys at run time, which is not the order of the checker's properties. */
export class KeyOrder {
  private readonly known = new Map<ts.Node, readonly ts.__String[]>();

  constructor(private readonly checker: ts.TypeChecker) {}

  ofLiteral(literal: ts.ObjectLiteralExpression): readonly ts.__String[] {
    let keys = this.known.get(literal);
    if (!keys) {
      // A literal may spread itself.
      this.known.set(literal, []);
      keys = inRunTimeOrder([...new Set(literal.properties.flatMap((property) => this.ofProperty(property)))]);
      this.known.set(literal, keys);
    }
    return keys;
  }

  /** It has a key that is computed at run time, or spreads a value whose keys are not known. */
  isOpen(literal: ts.ObjectLiteralExpression): boolean {
    return literal.properties.some((property) => {
      if (!ts.isSpreadAssignment(property))
        return ts.isComputedPropertyName(property.name) && this.ofProperty(property).length === 0;
      const type = this.checker.getNonNullableType(this.checker.getTypeAtLocation(property.expression));
      const isVague = (part: ts.Type): boolean =>
        part.isUnionOrIntersection()
          ? part.types.some(isVague)
          : (part.flags & (ts.TypeFlags.Any | ts.TypeFlags.NonPrimitive | ts.TypeFlags.InstantiableNonPrimitive)) !==
              0 || part.getStringIndexType() !== undefined;
      return isVague(type);
    });
  }

  /** Run-time order for the type of a literal; otherwise source order, inherited members last. */
  propertiesOf(type: ts.Type): readonly ts.Symbol[] {
    const properties = this.checker.getPropertiesOfType(type);
    const literal = literalOf(type);
    if (literal) {
      const keys = this.ofLiteral(literal);
      const written = new Set(keys);
      const byKey = new Map(properties.map((property) => [property.escapedName, property]));
      // A generic spread gains members when it is instantiated. Other extras are the checker's own: the
      // `b?: undefined` that it adds to each arm of `[{ a }, { b }]`, and properties assigned later in JavaScript.
      const gained = written.has(UNKNOWN_KEYS)
        ? properties.filter((property) => !written.has(property.escapedName))
        : [];
      return keys.flatMap((key) => (key === UNKNOWN_KEYS ? gained : (byKey.get(key) ?? [])));
    }
    // The checker lists a mapped type's members in the order of a union, which follows the order of checking,
    // and an inline type's computed members last.
    const reorder = objectFlagsOf(type) & (ts.ObjectFlags.Mapped | ts.ObjectFlags.ReverseMapped) || inlineTypeOf(type);
    return reorder && properties.length > 1 ? properties.toSorted(bySource) : properties;
  }

  ofProperty(property: ts.ObjectLiteralElementLike): readonly ts.__String[] {
    if (ts.isSpreadAssignment(property)) return this.ofValue(property.expression, new Set());
    if (ts.isComputedPropertyName(property.name)) {
      const key = this.checker.getTypeAtLocation(property.name.expression);
      if (key.isStringLiteral() || key.isNumberLiteral()) return [ts.escapeLeadingUnderscores(String(key.value))];
      return key.flags & ts.TypeFlags.UniqueESSymbol ? [(key as ts.UniqueESSymbolType).escapedName] : [];
    }
    const key = symbolOfNode(property)?.escapedName;
    // `__proto__: x` sets the prototype and makes no key.
    return key === undefined ||
      (ts.isPropertyAssignment(property) && ts.unescapeLeadingUnderscores(key) === "__proto__")
      ? []
      : [key];
  }

  private ofValue(value: ts.Expression, followed: Set<ts.Node>): readonly ts.__String[] {
    const inner = unwrap(value);
    if (ts.isObjectLiteralExpression(inner) && !ts.isAssertionExpression(value)) return this.ofLiteral(inner);
    if (ts.isConditionalExpression(inner))
      return [inner.whenTrue, inner.whenFalse].flatMap((arm) => this.ofValue(arm, followed));
    const typed = this.ofType(this.checker.getTypeAtLocation(value));
    // A constant's keys are in the order of its literal, whatever its declared type says.
    const source = ts.isObjectLiteralExpression(inner) ? inner : this.constantValueOf(inner);
    if (!source || followed.has(source)) return typed;
    const visible = new Set(typed);
    return [...this.ofValue(source, followed.add(source)).filter((key) => visible.has(key)), ...typed];
  }

  private constantValueOf(expression: ts.Expression): ts.Expression | undefined {
    const node = ts.isIdentifier(expression) ? resolvedSymbolAt(this.checker, expression)?.valueDeclaration : undefined;
    const constant = node && ts.isVariableDeclaration(node) && ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const;
    return constant ? node.initializer : undefined;
  }

  private ofType(type: ts.Type): ts.__String[] {
    if (type.isUnion()) {
      const declared = (arm: ts.Type): ts.Node | undefined => symbolOfType(arm)?.declarations?.[0];
      const arms = type.types.map((arm) => ({ node: declared(arm), keys: this.ofType(arm) }));
      return arms
        .sort((a, b) => compareNodes(a.node, b.node) || compareText(spelled(a.keys), spelled(b.keys)))
        .flatMap(({ keys }) => keys);
    }
    if (type.isIntersection()) return type.types.flatMap((part) => this.ofType(part));
    if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.InstantiableNonPrimitive)) return [UNKNOWN_KEYS];
    if (!(type.flags & ts.TypeFlags.Object)) return [];
    const keys = this.propertiesOf(type).map((property) => property.escapedName);
    // A mapped type may be generic, and is then spread as a whole.
    return objectFlagsOf(type) & ts.ObjectFlags.Mapped ? [...keys, UNKNOWN_KEYS] : keys;
  }
}

function spelled(keys: readonly ts.__String[]): string {
  return keys.map(ts.unescapeLeadingUnderscores).map(withoutCounter).join();
}

export function literalOf(type: ts.Type): ts.ObjectLiteralExpression | undefined {
  const node = symbolOfType(type)?.valueDeclaration;
  return node && ts.isObjectLiteralExpression(node) ? node : undefined;
}

export function inlineTypeOf(type: ts.Type): ts.TypeLiteralNode | undefined {
  const node = symbolOfType(type)?.declarations?.[0];
  return node && ts.isTypeLiteralNode(node) ? node : undefined;
}

function bySource(a: ts.Symbol, b: ts.Symbol): number {
  return (
    compareNodes(a.declarations?.[0], b.declarations?.[0]) ||
    compareText(spelled([a.escapedName]), spelled([b.escapedName]))
  );
}

/** Array indices in ascending order, then other strings as written, then symbols. */
function inRunTimeOrder(keys: ts.__String[]): ts.__String[] {
  const rank = (key: ts.__String): number => {
    const text = key as string;
    if (/^(?:0|[1-9]\d*)$/.test(text) && Number(text) < 2 ** 32 - 1) return Number(text);
    return isSymbolKey(key) ? 2 ** 33 : 2 ** 32;
  };
  return keys.sort((a, b) => rank(a) - rank(b));
}
