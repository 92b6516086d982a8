import type { ts } from "ts-morph";
import type { FileFacts } from "../../model/table/facts.js";
import { castsIn } from "../casts/casts.js";
import { contractsIn } from "../contracts/file-contracts.js";
import type { Inspector } from "../inspector.js";
import { namedTypesAt } from "../named-types/describe.js";
import { writtenFactsOf } from "../written/written-facts.js";
import { sitesIn } from "./file-sites.js";
import { isGenerated } from "./generated.js";
import { suppressionsIn } from "./ignore-comments.js";
<<<<<<< HEAD
import { purposeOf } from "./literal-purpose.js";
import { shapeOfLiteral } from "./literal-shape.js";
import { isRestated } from "./restated.js";
=======
>>>>>>> main
import { scanSyntax } from "./scan-syntax.js";

/** `file` is the source's path within its package. */
export function factsOf(inspector: Inspector, source: ts.SourceFile, file: string): Omit<FileFacts, "diagnostics"> {
  const { facets } = inspector;
  const candidates = scanSyntax(source);
<<<<<<< HEAD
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

=======
>>>>>>> main
  return {
    file,
    ...sitesIn(inspector, source, file),
    ...(facets.written && { written: writtenFactsOf(inspector, source, file, isGenerated(source, file)) }),
    namedTypes: facets.records ? namedTypesAt(inspector, candidates.declarations, file) : [],
    casts: facets.casts ? castsIn(inspector, candidates.assertions, file) : [],
    ...(facets.contracts && contractsIn(inspector, source, candidates.calls, file)),
    suppressions: suppressionsIn(source, file),
  };
}
