/** Which sites belong together. Reports use this to tell a collision from code that is alike by design. */
import { ts } from "ts-morph";
import type { Site } from "../../model/table/table.js";
import { relative } from "../../workspace/disk/paths.js";
import type { Inspector } from "../inspector.js";
import { declaredNameOf, placeOf, resolvedSymbolAt, unwrap } from "../syntax.js";

type SiteGroups = Pick<Site, "parent" | "overloads" | "signature" | "unions">;

export function groupsOf(inspector: Inspector, site: ts.Node, isSite: (node: ts.Node) => boolean): SiteGroups {
  let parent: ts.Node | undefined;
  let overloaded: ts.Node | undefined;
  let signature: ts.Node | undefined;
  let inValue = false;
  const unions: ts.Node[] = [];
  for (let node = site.parent; !endsNesting(node); node = node.parent) {
    if (!parent && isSite(node)) parent = node;
    if (isChoice(node)) unions.push(node);
    // What a function returns in one branch or another are the arms of its return type.
    if (ts.isReturnStatement(node)) unions.push(ts.findAncestor(node, ts.isFunctionLike) ?? node);
    // The functions in an object are each their own.
    inValue ||= ts.isObjectLiteralExpression(node);
    if (inValue) continue;
    if (ts.isFunctionLike(node)) signature = node;
    if (signature && holdsSignatures(node)) overloaded = node;
  }
  return {
    ...(parent && { parent: placeOf(parent) }),
    ...(overloaded && signature && { overloads: keyOfFunction(inspector, overloaded), signature: placeOf(signature) }),
    ...(unions.length > 0 && { unions: unions.map(placeOf) }),
  };
}

/** What stands in a block is not part of the site around that block. */
export function endsNesting(node: ts.Node): boolean {
  return ts.isSourceFile(node) || ts.isBlock(node);
}

function isChoice(node: ts.Node): boolean {
  return (
    ts.isUnionTypeNode(node) ||
    ts.isConditionalTypeNode(node) ||
    ts.isConditionalExpression(node) ||
    ts.isArrayLiteralExpression(node)
  );
}

function holdsSignatures(node: ts.Node): boolean {
  if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node)) {
    // `const f: { (a): X; (a, b): X } = wrap((a, b) => …)` spells a signature again in its implementation.
    const isRecord =
      node.type && ts.isTypeLiteralNode(node.type) && !node.type.members.some(ts.isCallSignatureDeclaration);
    return node.initializer !== undefined && !isRecord;
  }
  const isSignature =
    ts.isMethodSignature(node) || ts.isCallSignatureDeclaration(node) || ts.isConstructSignatureDeclaration(node);
  return (
    isSignature || ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) || ts.isConstructorDeclaration(node)
  );
}

/** `export const f: Signatures = internal.f` declares the function that it refers to, so both have one key. */
function keyOfFunction({ encoder, folder }: Inspector, start: ts.Node): string {
  const chain = new Set([start]);
  let node = start;
  for (node of chain) {
    const value = ts.isVariableDeclaration(node) && node.initializer ? unwrap(node.initializer) : undefined;
    const isName = value && (ts.isIdentifier(value) || ts.isPropertyAccessExpression(value));
    const next = isName ? resolvedSymbolAt(encoder.checker, value)?.valueDeclaration : undefined;
    if (next && (ts.isVariableDeclaration(next) || ts.isFunctionDeclaration(next))) chain.add(next);
  }
  const file = relative(folder, node.getSourceFile().fileName);
  return `${file} ${placeOf(node.parent)} ${declaredNameOf(node) ?? ""}`;
}
