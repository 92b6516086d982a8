import { ts } from "ts-morph";
import type { FileFacts } from "../model/facts.js";
import { standalone, type TypedSite } from "../model/shapes.js";
import type { Facets, Initializer } from "../model/table.js";
import { candidatesIn } from "./candidates.js";
import { castsIn } from "./casts.js";
import type { Encoder } from "./encoder.js";
import type { Expectations } from "./expectation.js";
import { isSymbolKey, UNKNOWN_KEYS } from "./key-order.js";
import { shapeOfLiteral } from "./literal-shape.js";
import { membersOfType } from "./members.js";
import { namedTypesAt } from "./named-types.js";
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

/** `file` is the source's path within its package. */
export function factsOf(inspector: Inspector, source: ts.SourceFile, file: string): Omit<FileFacts, "diagnostics"> {
  const { encoder, expectations, facets } = inspector;
  const { checker } = encoder;
  const candidates = candidatesIn(source);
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
    namedTypes: facets.records ? namedTypesAt(inspector, candidates.declarations, file) : [],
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
