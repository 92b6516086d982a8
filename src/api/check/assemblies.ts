import type { Inspection } from "../../inspect/inspect.js";
import { InspectError } from "../../model/error.js";

/** The rules are about TypeScript source. An assembly takes part as a server: with its routes, and none of its shapes. */
export function withAssembliesAsServers(inspection: Inspection): Inspection {
  const assemblies = inspection.packages.filter((pkg) => pkg.assembly);
  const [first] = assemblies;
  if (!first) return inspection;
  if (assemblies.length === inspection.packages.length) {
    throw new InspectError(
      `${first.path}: the rules are about TypeScript source. Name the client beside it, or gate an assembly with 'diff --fail-on'.`,
    );
  }
  if (!assemblies.some(({ routes }) => routes)) {
    throw new InspectError(
      `${first.path}: it has no controller with a route attribute, so no rule can judge it. Gate it with 'diff --fail-on conflict'.`,
    );
  }
  const packages = inspection.packages.map((pkg) =>
    pkg.assembly ? { ...pkg, templates: [], shapes: [], namedTypes: [] } : pkg,
  );
  return { ...inspection, packages };
}
