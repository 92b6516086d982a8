import { ts } from "ts-morph";
import type { FileFacts } from "../../model/table/facts.js";
import { standalone, type TypedSite } from "../../model/table/shapes.js";
import type { Initializer } from "../../model/table/table.js";
import { isComplete } from "../../model/types/types.js";
import { castsIn } from "../casts/casts.js";
import { contractsIn } from "../contracts/file-contracts.js";
import type { Encoder } from "../encode/encoder.js";
import { UNKNOWN_KEYS } from "../encode/key-order.js";
import { membersOfType } from "../encode/members.js";
import type { Inspector } from "../inspector.js";
import { isSymbolKey } from "../internals.js";
import { namedTypesAt } from "../named-types/describe.js";
import { aliasOfBody, isAssignmentPattern, isImportAttributes, spanOf } from "../syntax.js";
import { typeAsWritten } from "../written/as-written.js";
import { writtenFactsOf } from "../written/written-facts.js";
import { isGenerated } from "./generated.js";
import { holderOf } from "./holder.js";
import { suppressionsIn } from "./ignore-comments.js";
import { purposeOf } from "./literal-purpose.js";
import { shapeOfLiteral } from "./literal-shape.js";
import { isRestated } from "./restated.js";
import { scanSyntax } from "./scan-syntax.js";
import { callOf, ownerOf, roleOf } from "./site-context.js";
import { groupsOf } from "./site-groups.js";

/** `file` is the source's path within its package. */
export function factsOf(inspector: Inspector, source: ts.SourceFile, file: string): Omit<FileFacts, "diagnostics"> {
  const { encoder, expectations, facets } = inspector;
  const { checker } = encoder;
  const candidates = scanSyntax(source);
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
        ...holderOf(node),
        ...(isRestated(checker, node) && { purpose: "implementation" as const }),
        ...generated,
        ...groupsOf(inspector, node, siteNodes),
      };
      const written = facets.written && !isComplete(encoder.types, type) && typeAsWritten(encoder, node);
      const isNamed = written && isComplete(encoder.types, written);
      sites.push({ site, type: standalone(type), ...(isNamed && { asWritten: standalone(written) }) });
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
    const purpose = purposeOf(checker, node);
    const marks = {
      ...(purpose && { purpose }),
      ...(expectation.erased && { erased: true as const }),
      ...(spreads.length > 0 && { spreads }),
    };
    sites.push({
      site: { ...common, kind: "literal", ...marks, ...groupsOf(inspector, node, siteNodes) },
      type: standalone(type),
    });
    siteNodes.add(node);
  }

  return {
    file,
    sites,
    initializers,
    ...(facets.written && { written: writtenFactsOf(inspector, source, file, !!generated) }),
    namedTypes: facets.records ? namedTypesAt(inspector, candidates.declarations, file) : [],
    casts: facets.casts ? castsIn(inspector, candidates.assertions, file) : [],
    ...(facets.contracts && contractsIn(inspector, source, candidates.calls, file)),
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
