import { ts } from "ts-morph";
import { InspectError } from "../model/error.js";
import type { FileFacts } from "../model/facts.js";
import { LIMITS } from "../model/limits.js";
import { standalone, type TypedSite } from "../model/shapes.js";
import type { Facets, Initializer, NamedType } from "../model/table.js";
import { digits } from "../model/text.js";
import { shown } from "../workspace/paths.js";
import { castsIn } from "./casts.js";
import { mainDeclarationOf } from "./declarations.js";
import type { Encoder } from "./encoder.js";
import type { Expectations } from "./expectation.js";
import { jsDocOf, symbolOfNode } from "./internals.js";
import { isSymbolKey, UNKNOWN_KEYS } from "./key-order.js";
import { shapeOfLiteral } from "./literal-shape.js";
import { membersOfType } from "./members.js";
import { describeNamedType } from "./named-types.js";
import { isGenerated, relativesOf } from "./relatives.js";
import { callOf, ownerOf, roleOf } from "./site-context.js";
import { suppressionsIn } from "./suppressions.js";
import { aliasOfBody, isAssignmentPattern, isImportAttributes, spanOf } from "./syntax.js";

export interface Inspector {
  readonly encoder: Encoder;
  readonly expectations: Expectations;
  readonly facets: Facets;
  /** The package's. */
  readonly folder: string;
}

/** The nodes of a file that the table is made from, in source order, outer before inner. */
export interface Candidates {
  readonly braces: readonly (ts.ObjectLiteralExpression | ts.TypeLiteralNode)[];
  readonly declarations: readonly ts.Node[];
  readonly assertions: readonly ts.AssertionExpression[];
}

/** Needs no checker and no recursion, so it also guards the limits before anything costly starts. */
export function candidatesIn(source: ts.SourceFile): Candidates {
  const braces: (ts.ObjectLiteralExpression | ts.TypeLiteralNode)[] = [];
  const declarations: ts.Node[] = [];
  const assertions: ts.AssertionExpression[] = [];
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
      braces.push(node);
    } else if (ts.isAssertionExpression(node)) assertions.push(node);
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

/** `file` is the source's path within its package. */
export function factsOf(
  inspector: Inspector,
  source: ts.SourceFile,
  candidates: Candidates,
  file: string,
): Omit<FileFacts, "diagnostics"> {
  const { encoder, expectations, facets } = inspector;
  const { checker } = encoder;
  const sites: TypedSite[] = [];
  const initializers: Initializer[] = [];
  const siteNodes = new Set<ts.Node>();
  const generated = isGenerated(source, file) && { generated: true as const };

  for (const node of candidates.braces) {
    if (ts.isTypeLiteralNode(node)) {
      if (aliasOfBody(node)) continue;
      const type = encoder.add({
        kind: "object",
        members: membersOfType(encoder, checker.getTypeFromTypeNode(node), encoder.whole),
      });
      const site = {
        ...spanOf(node, file),
        kind: "type" as const,
        owner: ownerOf(node),
        role: roleOf(node),
        ...generated,
        ...relativesOf(inspector, node, siteNodes),
      };
      sites.push({ site, type: standalone(type) });
      siteNodes.add(node);
      continue;
    }
    if (!facets.literals || isAssignmentPattern(node) || isImportAttributes(node)) continue;
    const expectation = expectations.of(node);
    const call = callOf(checker, node);
    const common = { ...spanOf(node, file), owner: ownerOf(node), ...(call && { call }), ...generated };
    if (expectation.kind === "initializer") {
      initializers.push({ ...common, type: standalone(encoder.whole(expectation.type)), ...keysOf(encoder, node) });
      continue;
    }
    const { type, spreads } = shapeOfLiteral(encoder, node);
    const marks = { ...(expectation.erased && { erased: true as const }), ...(spreads.length > 0 && { spreads }) };
    sites.push({
      site: { ...common, kind: "literal", ...marks, ...relativesOf(inspector, node, siteNodes) },
      type: standalone(type),
    });
    siteNodes.add(node);
  }

  return {
    file,
    sites,
    initializers,
    namedTypes: candidates.declarations.flatMap((node) => namedTypeAt(inspector, node, file) ?? []),
    casts: facets.casts ? castsIn(inspector, candidates.assertions, file) : [],
    suppressions: suppressionsIn(source, file),
  };
}

function keysOf(
  encoder: Encoder,
  literal: ts.ObjectLiteralExpression,
): Pick<Initializer, "keys" | "dynamic" | "open" | "fragment"> {
  const keys = encoder.keyOrder.ofLiteral(literal).filter((key) => key !== UNKNOWN_KEYS && !isSymbolKey(key));
  const dynamic = literal.properties.some(
    (property) => ts.isSpreadAssignment(property) || ts.isComputedPropertyName(property.name),
  );
  const user = ts.findAncestor(
    literal.parent,
    (node) => !ts.isParenthesizedExpression(node) && !ts.isConditionalExpression(node) && !ts.isBinaryExpression(node),
  );
  return {
    keys: keys.map(ts.unescapeLeadingUnderscores),
    ...(dynamic && { dynamic }),
    ...(dynamic && encoder.keyOrder.isOpen(literal) && { open: true }),
    ...(user && ts.isSpreadAssignment(user) && { fragment: true }),
  };
}

function namedTypeAt({ encoder, facets }: Inspector, node: ts.Node, file: string): NamedType | undefined {
  const bound = symbolOfNode(node);
  const symbol = bound && encoder.checker.getMergedSymbol(bound);
  // Declarations that merge are one type.
  return symbol && mainDeclarationOf(symbol) === node
    ? describeNamedType(encoder, symbol, file, facets.surface)
    : undefined;
}
