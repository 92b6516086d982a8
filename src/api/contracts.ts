import type { InspectOptions } from "../inspect/options.js";
import type { Table } from "../model/table/table.js";
import { viewContracts, type ContractsResult } from "../results/contracts.js";
import { resultOf } from "../results/views.js";
import { inspect, type Targets } from "./inspect.js";

/** Every route of the targets, with the calls that reach it and whether their types agree. */
export async function contracts(targets: Targets = [], options: InspectOptions = {}): Promise<ContractsResult> {
  const facets = { literals: false, exports: false, records: false, contracts: true };
  return contractsOf(await inspect(targets, { ...options, facets }));
}

/** The contracts of tables that are at hand already. They need the `contracts` facet. */
export function contractsOf(table: Table): ContractsResult {
  return { ...resultOf(table), ...viewContracts(table) };
}
