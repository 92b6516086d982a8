/** Runs today's rules, with today's settings, on the merge base. */
import { surfaceLookup } from "../../../compare/types/type-lookup.js";
import { InspectError } from "../../../model/error.js";
import type { FormatVersions } from "../../../model/gate/format-version.js";
import { runRules, type Layers } from "../../../rules/gate/run-rules.js";
import type { Base, Gated } from "../../../rules/rule.js";
import { assignabilityIn } from "../assignability.js";
import { withBase, type BaseRequest } from "./base.js";

export async function findingsAtBase(
  { table }: Base,
  request: BaseRequest,
  versions: FormatVersions,
): Promise<readonly Gated[]> {
  const { setup, today, options } = request;
  const run = async (...last: Layers): Promise<readonly Gated[]> => {
    const outcome = await runRules(table, (pkg) => [...setup.layersOf(pkg, today.root), ...last], versions, {
      lookup: surfaceLookup(({ named: { file, line, column } }) => `${file}:${line}:${column}`),
      assignability: (questions) => withBase(request, (base) => assignabilityIn(base, options)(questions)),
      reach: {
        whole: true,
        wholeFromSnapshots: false,
        packagesNamed: (reference) =>
          table.packages.filter(({ name, path }) => name === reference || path === reference),
        // Whatever the configuration names may have come with the branch.
        isLeftOut: () => true,
      },
    });
    return outcome.gated;
  };
  try {
    return await run();
  } catch (error) {
    if (!(error instanceof InspectError)) throw error;
    // A pair that could not be judged then excuses nothing today.
    return run({ "must-match": "off" });
  }
}
