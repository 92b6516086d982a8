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
import { scanSyntax } from "./scan-syntax.js";

/** `file` is the source's path within its package. */
export function factsOf(inspector: Inspector, source: ts.SourceFile, file: string): Omit<FileFacts, "diagnostics"> {
  const { facets } = inspector;
  const candidates = scanSyntax(source);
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
