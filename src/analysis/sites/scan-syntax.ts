import { ts } from "ts-morph";
import { InspectError } from "../../model/error.js";
import { LIMITS } from "../../model/limits.js";
import { digits } from "../../model/text.js";
import { shown } from "../../workspace/disk/paths.js";
import { jsDocOf } from "../internals.js";

/** The nodes of a file that the table is made from, in source order, outer before inner. */
export interface ScannedNodes {
  readonly braces: readonly (ts.ObjectLiteralExpression | ts.TypeLiteralNode)[];
  readonly declarations: readonly ts.Node[];
  readonly assertions: readonly ts.AssertionExpression[];
  readonly calls: readonly ts.CallExpression[];
}

const known = new WeakMap<ts.SourceFile, ScannedNodes>();

/** Needs no checker and no recursion, so it also guards the limits before anything costly starts. */
export function scanSyntax(source: ts.SourceFile): ScannedNodes {
  let candidates = known.get(source);
  if (!candidates) known.set(source, (candidates = search(source)));
  return candidates;
}

function search(source: ts.SourceFile): ScannedNodes {
  const braces: (ts.ObjectLiteralExpression | ts.TypeLiteralNode)[] = [];
  const declarations: ts.Node[] = [];
  const assertions: ts.AssertionExpression[] = [];
  const calls: ts.CallExpression[] = [];
  const isJavaScript = (source.flags & ts.NodeFlags.JavaScriptFile) !== 0;
  const refuse = (node: ts.Node, cause: string): InspectError => {
    const { line } = source.getLineAndCharacterOfPosition(node.getStart(source));
    return new InspectError(`${shown(source.fileName)}:${line + 1}: ${cause}. Leave the file out with --exclude.`);
  };

  const nodes: ts.Node[] = [source];
  const depths = [0];
  let depth = 0;
  const push = (child: ts.Node): void => {
    nodes.push(child);
    depths.push(depth);
  };
  for (let node = nodes.pop(); node; node = nodes.pop()) {
    depth = depths.pop() ?? 0;
    if (ts.isObjectLiteralExpression(node) || ts.isTypeLiteralNode(node)) {
      const { length } = ts.isTypeLiteralNode(node) ? node.members : node.properties;
      if (++depth > LIMITS.nesting) throw refuse(node, `shapes are nested past the limit of ${LIMITS.nesting} levels`);
      if (length > LIMITS.members)
        throw refuse(node, `a shape has ${digits(length)} members, and the limit is ${digits(LIMITS.members)}`);
      if (braces.push(node) > LIMITS.braces)
        throw refuse(source, `the file has more literals and inline types than the limit of ${digits(LIMITS.braces)}`);
    } else if (ts.isAssertionExpression(node)) assertions.push(node);
    else if (ts.isCallExpression(node)) calls.push(node);
    else if (declaresNamedType(node)) declarations.push(node);
    // `forEachChild` leaves comments out.
    if (isJavaScript) jsDocOf(node)?.forEach(push);
    ts.forEachChild(node, push);
  }
  const bySource = (a: ts.Node, b: ts.Node): number => a.pos - b.pos || b.end - a.end;
  return {
    braces: [...new Set(braces)].sort(bySource),
    declarations: declarations.sort(bySource),
    assertions: assertions.sort(bySource),
    calls: calls.sort(bySource),
  };
}

function declaresNamedType(node: ts.Node): boolean {
  return (
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isJSDocTypedefTag(node)
  );
}
