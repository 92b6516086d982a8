/** What a class or interface declares and inherits, by symbols: no type is instantiated. */
import { ts } from "ts-morph";
import { isErrorType } from "../internals.js";
import { resolvedSymbolAt } from "../syntax.js";

export function ownMembersOf(symbol: ts.Symbol): ts.Symbol[] {
  return [...(symbol.members?.values() ?? [])].filter(({ flags }) => flags & ts.SymbolFlags.ClassMember);
}

export function basesOf({ declarations = [] }: ts.Symbol): ts.ExpressionWithTypeArguments[] {
  return declarations
    .flatMap((node) => (ts.isInterfaceDeclaration(node) || ts.isClassLike(node) ? (node.heritageClauses ?? []) : []))
    .flatMap((clause) => (clause.token === ts.SyntaxKind.ExtendsKeyword ? clause.types : []));
}

/** A class or interface and all that it extends by name. */
export function withAncestors(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol[] {
  const ancestry = new Set([symbol]);
  for (const ancestor of ancestry) {
    for (const { expression } of basesOf(ancestor)) ancestry.add(resolvedSymbolAt(checker, expression) ?? symbol);
  }
  return [...ancestry];
}

/** All its members are declared in it: none comes from an alias or from a call that makes a class. */
export function isPlain(ancestry: readonly ts.Symbol[]): boolean {
  const isName = ({ expression }: ts.ExpressionWithTypeArguments): boolean =>
    ts.isIdentifier(expression) || ts.isPropertyAccessExpression(expression);
  const declares = ts.SymbolFlags.Interface | ts.SymbolFlags.Class | ts.SymbolFlags.TypeLiteral;
  return ancestry.every((symbol) => symbol.flags & declares && basesOf(symbol).every(isName));
}

/** The compiler drops a base type that it cannot resolve, which would make the rest look like the whole. */
export function missingBaseOf(checker: ts.TypeChecker, symbol: ts.Symbol): string | undefined {
  return withAncestors(checker, symbol)
    .flatMap(basesOf)
    .find((base) => isErrorType(checker.getTypeAtLocation(ts.isClassLike(base.parent.parent) ? base.expression : base)))
    ?.expression.getText()
    .slice(0, 80);
}
