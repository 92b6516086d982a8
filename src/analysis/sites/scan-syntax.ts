import { ts } from "ts-morph";
import { InspectError } from "../../model/error.js";
import { LIMITS } from "../../model/limits.js";
import { digits } from "../../model/text.js";
import { shown } from "../../workspace/disk/paths.js";
import { jsDocOf } from "../internals.js";
import { isJavaScript } from "../syntax.js";

/** The nodes of a file that the table is made from, in source order, outer before inner. */
export interface ScannedNodes {
  readonly braces: readonly (ts.ObjectLiteralExpression | ts.TypeLiteralNode)[];
  readonly declarations: readonly ts.Node[];
  readonly assertions: readonly ts.AssertionExpression[];
  readonly calls: readonly ts.CallExpression[];
  readonly unions: readonly ts.UnionTypeNode[];
  readonly functions: readonly ts.SignatureDeclaration[];
  readonly capitalised: readonly ts.Identifier[];
}

const known = new WeakMap<ts.SourceFile, ScannedNodes>();

/** Needs no checker and no recursion, so it also guards the limits before anything costly starts. */
export function scanSyntax(source: ts.SourceFile): ScannedNodes {
  let candidates = known.get(source);
  if (!candidates) known.set(source, (candidates = search(source)));
  return candidates;
}

type Found = { -readonly [List in keyof ScannedNodes]: ScannedNodes[List][number][] };

const { SyntaxKind, forEachChild } = ts;

/** The list that a node of each kind goes into. Most go into none, and this tells so in one step. */
const LISTS = new Map<ts.SyntaxKind, keyof Found>(
  Object.entries({
    braces: [SyntaxKind.ObjectLiteralExpression, SyntaxKind.TypeLiteral],
    declarations: [
      SyntaxKind.InterfaceDeclaration,
      SyntaxKind.TypeAliasDeclaration,
      SyntaxKind.ClassDeclaration,
      SyntaxKind.EnumDeclaration,
      SyntaxKind.JSDocTypedefTag,
    ],
    assertions: [SyntaxKind.AsExpression, SyntaxKind.TypeAssertionExpression],
    calls: [SyntaxKind.CallExpression],
    unions: [SyntaxKind.UnionType],
    functions: [
      SyntaxKind.FunctionDeclaration,
      SyntaxKind.FunctionExpression,
      SyntaxKind.ArrowFunction,
      SyntaxKind.MethodDeclaration,
      SyntaxKind.MethodSignature,
      SyntaxKind.FunctionType,
    ],
  }).flatMap(([list, kinds]) => kinds.map((kind) => [kind, list as keyof Found] as const)),
);

function search(source: ts.SourceFile): ScannedNodes {
  const found: Found = {
    braces: [],
    declarations: [],
    assertions: [],
    calls: [],
    unions: [],
    functions: [],
    capitalised: [],
  };
  const hasJsDoc = isJavaScript(source);
  // The last token is no leaf: it holds the comments at the end.
  const nodes: ts.Node[] = [source, source.endOfFileToken];
  const depths = [0, 0];
  let depth = 0;
  const push = (child: ts.Node): void => {
    if (child.kind > SyntaxKind.LastToken) {
      nodes.push(child);
      depths.push(depth);
    } else if (isCapitalised(child)) found.capitalised.push(child);
  };
  for (let node = nodes.pop(); node; node = nodes.pop()) {
    depth = depths.pop() ?? 0;
    const list = LISTS.get(node.kind);
    if (list) (found[list] as ts.Node[]).push(node);
    if (list === "braces") refusePastLimits(source, found.braces, ++depth);
    // `forEachChild` leaves comments out.
    if (hasJsDoc) jsDocOf(node)?.forEach(push);
    forEachChild(node, push);
  }
  for (const list of Object.values(found)) list.sort(bySource);
  return { ...found, braces: [...new Set(found.braces)] };
}

export function bySource(a: ts.Node, b: ts.Node): number {
  return a.pos - b.pos || b.end - a.end;
}

function isCapitalised(node: ts.Node): node is ts.Identifier {
  const first = node.kind === SyntaxKind.Identifier ? ((node as ts.Identifier).escapedText as string).charAt(0) : "";
  return first >= "A" && first <= "Z";
}

/** Judges the last of `braces`, which stands at `depth`. */
function refusePastLimits(source: ts.SourceFile, braces: ScannedNodes["braces"], depth: number): void {
  const node = braces.at(-1);
  if (!node) return;
  const refuse = (at: ts.Node, cause: string): InspectError => {
    const { line } = source.getLineAndCharacterOfPosition(at.getStart(source));
    return new InspectError(`${shown(source.fileName)}:${line + 1}: ${cause}. Leave the file out with --exclude.`);
  };
  const { length } = node.kind === SyntaxKind.TypeLiteral ? node.members : node.properties;
  if (depth > LIMITS.nesting) throw refuse(node, `shapes are nested past the limit of ${LIMITS.nesting} levels`);
  if (length > LIMITS.members)
    throw refuse(node, `a shape has ${digits(length)} members, and the limit is ${digits(LIMITS.members)}`);
  if (braces.length > LIMITS.braces)
    throw refuse(source, `the file has more literals and inline types than the limit of ${digits(LIMITS.braces)}`);
}
