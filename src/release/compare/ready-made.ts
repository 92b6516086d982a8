/** Which types consumers get from the package, and never build themselves. */
import { ts } from "ts-morph";
import { hasTag } from "../declarations.js";

/** Nobody implements an interface with this many methods, */
const MANY_METHODS = 20;
/** nor a builder: one with this many, of which some return the interface itself. */
const BUILDER = { methods: 10, chained: 3 };

function isTooLargeToImplement({ declarations = [], name }: ts.Symbol): boolean {
  const members = declarations.filter(ts.isInterfaceDeclaration).flatMap((node) => node.members);
  const methods = members.filter(ts.isMethodSignature).filter(({ questionToken }) => !questionToken);
  const isChained = ({ type }: ts.MethodSignature): boolean =>
    type !== undefined &&
    (ts.isThisTypeNode(type) || (ts.isTypeReferenceNode(type) && type.typeName.getText() === name));
  const distinct = (some: readonly ts.MethodSignature[]): number =>
    new Set(some.map((method) => method.name.getText())).size;
  return distinct(methods) >= (distinct(methods.filter(isChained)) >= BUILDER.chained ? BUILDER.methods : MANY_METHODS);
}

export function isReadyMade(symbol: ts.Symbol, strict: boolean): boolean {
  const isSealed = symbol.declarations?.some((node) => hasTag(node, "sealed")) === true;
  return isSealed || (symbol.flags & ts.SymbolFlags.Class) !== 0 || (!strict && isTooLargeToImplement(symbol));
}
