import { judgeAssignability } from "../../inspect/assignability.js";
import type { Inspection } from "../../inspect/inspect.js";
import { withPool } from "../../inspect/pool/pool.js";
import { InspectError } from "../../model/error.js";
import type { RuleContext } from "../../rules/rule.js";
import type { CheckOptions } from "./options.js";

export function assignabilityIn(inspection: Inspection, options: CheckOptions): RuleContext<object>["assignability"] {
  return (questions) => {
    const stored = questions
      .flatMap(({ left, right }) => [left.package, right.package])
      .find((path) => inspection.origins.get(path)?.kind !== "source");
    if (stored === undefined)
      return withPool(options, (pool) => judgeAssignability(pool, inspection, inspection, questions));
    throw new InspectError(
      `${stored}: must-match needs the compiler to judge assignability, and only a snapshot of this package is there. Name its folder instead.`,
    );
  };
}
