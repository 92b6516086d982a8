import { separateCopies } from "../compare/collisions/noise.js";
import { allShapes } from "../model/table/table.js";
import { printBriefly } from "../model/types/print.js";
import { membersOf } from "../model/types/types.js";
import type { Rule } from "./rule.js";

interface Options {
  readonly minMembers: number;
  /** Only shapes that come from literals, which change without anyone editing a signature. */
  readonly inferredOnly: boolean;
}

export const exportedAnonymous: Rule<Options> = {
  name: "exported-anonymous",
  summary: "Consumers of a package can reach an anonymous shape.",
  help: "Consumers cannot name it, so they copy it, and an inferred one changes whenever the code does. Declare a named type.",
  severity: "off",
  defaults: { minMembers: 1, inferredOnly: false },
  needs: () => ({ literals: true, exports: true }),
  run({ table, options }) {
    // Being exported is no claim of equality, so incomplete shapes count too.
    return allShapes(table).flatMap(({ package: pkg, shape }) => {
      const members = membersOf(pkg.types, shape.type);
      // A list of overloads is a function.
      if (
        members.length < Math.max(options.minMembers, 1) ||
        members.every(({ kind }) => kind === "call" || kind === "construct")
      )
        return [];
      const reached = shape.sites.filter(
        (site) => site.exportPath !== undefined && !site.generated && !(options.inferredOnly && site.kind === "type"),
      );
      const subject = printBriefly(pkg.types, shape.type);
      return separateCopies(reached.map((site) => ({ package: pkg, shape, site }))).map(({ site }) => ({
        package: pkg,
        at: site,
        message: `${subject} is ${site.kind === "literal" ? "inferred and " : ""}exported as ${site.exportPath ?? ""}. Declare a named type for it.`,
        id: shape.structuralId,
        subject,
        group: `${site.file}:${site.line}:${site.column}`,
        related: [],
      }));
    });
  },
};
