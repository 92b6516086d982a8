import type { Inspection } from "../../inspect/inspect.js";
import { typeLookupOf } from "../../inspect/type-lookup.js";
import type { FormatVersions } from "../../model/gate/format-version.js";
import { runRules, type RulesOutcome } from "../../rules/gate/run-rules.js";
import { isReported, type Base, type Gated } from "../../rules/rule.js";
import { assignabilityIn } from "./assignability.js";
import type { Coverage } from "./coverage.js";
import type { CheckOptions } from "./options.js";
import type { Setup } from "./setup.js";
import type { Branch } from "./since/branch.js";

interface Judging {
  readonly inspection: Inspection;
  readonly setup: Setup;
  readonly coverage: Coverage;
  readonly versions: FormatVersions;
  readonly branch: Branch | undefined;
  readonly options: CheckOptions;
}

/** Runs the rules. `added` is what the branch added, or without one everything. */
export async function judge({
  inspection,
  setup,
  coverage,
  versions,
  branch,
  options,
}: Judging): Promise<RulesOutcome & { added: ReadonlySet<Gated> }> {
  const run = (base?: Base): Promise<RulesOutcome> =>
    runRules(inspection, (pkg) => setup.layersOf(pkg, setup.rootOf(inspection)), versions, {
      base,
      reach: coverage,
      lookup: typeLookupOf(inspection),
      assignability: assignabilityIn(inspection, options),
    });
  if (!branch) {
    const outcome = await run();
    return { ...outcome, added: new Set(outcome.gated.filter(isReported)) };
  }
  const [{ readBase }, { findingsAtBase }, { addedSince }] = await Promise.all([
    import("./since/base.js"),
    import("./since/existing.js"),
    import("../../rules/gate/added-since.js"),
  ]);
  const request = { branch, today: inspection, facets: setup.facetsFor(inspection.packages.length), setup, options };
  const base = await readBase(request);
  const outcome = await run(base);
  return {
    ...outcome,
    added: addedSince(
      outcome.gated.filter(isReported),
      (await findingsAtBase(base, request, versions)).filter(isReported),
      base,
    ),
  };
}
