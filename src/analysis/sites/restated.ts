import { ts } from "ts-morph";
import { declaredNameOf } from "../syntax.js";

/** A type in the signature of a method that implements or overrides another. The compiler keeps the two in step. */
export function isRestated(checker: ts.TypeChecker, type: ts.TypeNode): boolean {
  const holder = ts.findAncestor(
    type,
    (node) => !ts.isTypeNode(node) && !ts.isTypeElement(node) && !ts.isParameter(node),
  );
  if (!holder || !ts.isMethodDeclaration(holder) || !ts.isClassLike(holder.parent)) return false;
  const name = declaredNameOf(holder) ?? "";
  return (holder.parent.heritageClauses ?? []).some(({ types }) =>
    types.some((base) => checker.getTypeAtLocation(base).getProperty(name) !== undefined),
  );
}
