/**
 * Encodes type syntax. Where the checker knows a part, the result is the checker's. Where it does not, the syntax is
 * followed down to the names that are missing, which are identified by their imports.
 */
import { ts } from "ts-morph";
import { addUnion } from "../../model/types/type-builder.js";
import { isComplete, LIB, type Member, type TypeRef } from "../../model/types/types.js";
import { isLocal } from "../encode/declaration-names.js";
import type { Encoder } from "../encode/encoder.js";
import { membersOfType } from "../encode/members.js";
import { symbolOfNode } from "../internals.js";
import { referencedName, resolvedSymbolAt } from "../syntax.js";
import { missingDeclarationOf } from "./missing-imports.js";

export function typeAsWritten(encoder: Encoder, node: ts.TypeNode, optional = false): TypeRef {
  const checked = encoder.whole(encoder.checker.getTypeFromTypeNode(node), optional);
  const isKnown = isComplete(encoder.types, checked) && !encoder.unresolvedInputs.ofTypeNode(node);
  return isKnown ? checked : (bySyntax(encoder, node, optional) ?? encoder.add({ kind: "unresolved", text: "" }));
}

/** The members of an object type, whatever names it. */
export function objectAsWritten(encoder: Encoder, type: ts.Type): TypeRef {
  const members = membersOfType(encoder, type, encoder.whole).map((member): Member => {
    if (isComplete(encoder.types, member.type)) return member;
    const written = member.kind === undefined ? memberAsWritten(encoder, type, member) : undefined;
    return written === undefined ? member : { ...member, type: written };
  });
  return encoder.add({ kind: "object", members });
}

function memberAsWritten(encoder: Encoder, holder: ts.Type, { name, optional }: Member): TypeRef | undefined {
  const property = encoder.checker.getPropertyOfType(holder, name);
  const [node, overload] = property?.declarations ?? [];
  // The syntax of an instantiated member still holds the type parameters that were replaced.
  if (!property || !node || overload || symbolOfNode(node) !== property) return undefined;
  if (ts.isMethodSignature(node)) return functionAsWritten(encoder, node);
  return ts.isPropertySignature(node) && node.type ? typeAsWritten(encoder, node.type, optional) : undefined;
}

function bySyntax(encoder: Encoder, node: ts.TypeNode, optional: boolean): TypeRef | undefined {
  const part = (inner: ts.TypeNode): TypeRef => typeAsWritten(encoder, inner);
  const operator = (text: readonly string[], operands: readonly ts.TypeNode[]): TypeRef =>
    encoder.add({ kind: "operator", text, operands: operands.map(part) });

  if (ts.isParenthesizedTypeNode(node)) return typeAsWritten(encoder, node.type, optional);
  if (ts.isTypeLiteralNode(node)) return objectAsWritten(encoder, encoder.checker.getTypeFromTypeNode(node));
  if (ts.isArrayTypeNode(node)) return encoder.add({ kind: "array", element: part(node.elementType), readonly: false });
  if (ts.isUnionTypeNode(node))
    return addUnion(
      encoder.types,
      node.types.map(part).filter((arm) => !optional || arm !== "undefined"),
    );
  if (ts.isIntersectionTypeNode(node)) return encoder.add({ kind: "intersection", types: node.types.map(part) });
  if (ts.isFunctionTypeNode(node)) return functionAsWritten(encoder, node);
  if (ts.isIndexedAccessTypeNode(node)) return operator(["", "[", "]"], [node.objectType, node.indexType]);
  if (ts.isTupleTypeNode(node)) {
    const elements = node.elements.map((element) => ({ type: part(element), optional: false, rest: false }));
    return encoder.add({ kind: "tuple", elements, readonly: false });
  }
  if (ts.isTypeOperatorNode(node)) {
    if (node.operator === ts.SyntaxKind.KeyOfKeyword) return operator(["keyof ", ""], [node.type]);
    return ts.isArrayTypeNode(node.type)
      ? encoder.add({ kind: "array", element: part(node.type.elementType), readonly: true })
      : undefined;
  }
  const name = ts.isTypeQueryNode(node) ? node.exprName : referencedName(node);
  return name ? referenceAsWritten(encoder, node as ts.NodeWithTypeArguments, name) : typeAsText(encoder, node);
}

/** Any type syntax, unevaluated: its text around the things that it names. Equal text around equal things is one type. */
export function typeAsText(encoder: Encoder, root: ts.TypeNode): TypeRef {
  const { checker } = encoder;
  const source = root.getSourceFile().text;
  const text: string[] = [];
  const operands: TypeRef[] = [];
  let done = root.getStart();
  const addText = (end: number): void =>
    void text.push(
      source
        .slice(done, end)
        .replace(/"(?:[^"\\]|\\.)*"|'[^']*'|`[^]*|(\/\/.*|\/\*[^]*?\*\/|\s)+/g, (token, blank?: string) =>
          blank === undefined ? token : " ",
        ),
    );
  const visit = (node: ts.Node): void => {
    const name = ts.isTypeQueryNode(node) ? node.exprName : referencedName(node);
    const symbol = name && !isMemberOfVariable(checker, node) ? resolvedSymbolAt(checker, name) : undefined;
    const isInside = symbol?.declarations?.some((declaration) =>
      ts.findAncestor(declaration, (above) => above === root),
    );
    if (name && !isInside) {
      addText(node.getStart());
      const operand =
        symbol && symbol.flags & ts.SymbolFlags.TypeParameter
          ? encoder.whole(checker.getDeclaredTypeOfSymbol(symbol))
          : referenceAsWritten(encoder, node as ts.NodeWithTypeArguments, name, []);
      operands.push(operand ?? encoder.add({ kind: "unresolved", text: "" }));
      done = name.end;
    }
    ts.forEachChild(node, visit);
  };
  visit(root);
  addText(root.end);
  return encoder.add({ kind: "operator", text, operands });
}

/** `typeof users.$inferSelect` names no declaration that could be compared, and finding it out means typing `users`. */
function isMemberOfVariable(checker: ts.TypeChecker, node: ts.Node): boolean {
  if (!ts.isTypeQueryNode(node) || !ts.isQualifiedName(node.exprName)) return false;
  let root = node.exprName.left;
  while (ts.isQualifiedName(root)) root = root.left;
  const flags = resolvedSymbolAt(checker, root)?.flags ?? 0;
  return (flags & ts.SymbolFlags.Variable) !== 0 && !(flags & ts.SymbolFlags.Module);
}

function referenceAsWritten(
  encoder: Encoder,
  node: ts.NodeWithTypeArguments,
  name: ts.EntityName,
  typeArguments: readonly ts.TypeNode[] = node.typeArguments ?? [],
): TypeRef | undefined {
  if (isMemberOfVariable(encoder.checker, node)) return undefined;
  const symbol = resolvedSymbolAt(encoder.checker, name);
  const value = ts.isTypeQueryNode(node) || (ts.isImportTypeNode(node) && node.isTypeOf);
  const first = symbol?.declarations?.[0];
  // Two parameters or locals may have one name and owner, and `typeof` them would then pass for one type.
  if (first && value && (isLocal(first) || (!ts.isVariableDeclaration(first) && !ts.isFunctionDeclaration(first))))
    return undefined;
  const declaration = symbol && first ? encoder.declarations.of(symbol) : missingDeclarationOf(encoder, node, name);
  if (!declaration) return undefined;
  const args = typeArguments.map((argument) => typeAsWritten(encoder, argument));
  const [element] = args;
  if (element !== undefined && declaration.package === LIB && /^(?:Readonly)?Array$/.test(declaration.name))
    return encoder.add({ kind: "array", element, readonly: declaration.name !== "Array" });
  return encoder.add({ kind: "named", declaration, arguments: args, ...(value && { value }) });
}

function functionAsWritten(encoder: Encoder, node: ts.SignatureDeclaration): TypeRef | undefined {
  const parameters = node.parameters.flatMap(({ name, type, questionToken, dotDotDotToken }) => {
    const optional = questionToken !== undefined;
    const isThis = ts.isIdentifier(name) && name.text === "this";
    return type && !isThis ? { type: typeAsWritten(encoder, type, optional), optional, rest: !!dotDotDotToken } : [];
  });
  if (node.typeParameters || !node.type || parameters.length < node.parameters.length) return undefined;
  const signature = { typeParameters: [], parameters, returns: typeAsWritten(encoder, node.type) };
  return encoder.add({ kind: "function", construct: false, signatures: [signature] });
}
