import { findTwinCollisions } from "../compare/collisions/twins.js";
import { importabilityOf } from "../compare/query/equal-named-types.js";
import { shortId } from "../model/text.js";
import { printBriefly } from "../model/types/print.js";
import { declarationKey } from "../model/types/types.js";
import type { Rule, Violation } from "./rule.js";

interface Options {
  readonly minMembers: number;
}

export const namedTwin: Rule<Options> = {
  name: "named-twin",
  summary: "An inline type equals a named type that could be imported.",
  help: "The copy will not follow when the named type changes. Use the name, with 'anoninspect extract --use'.",
  severity: "warn",
  defaults: { minMembers: 3 },
  needs: (packages) => ({ records: packages > 1 }),
  run({ table, candidates, options }) {
    const large = candidates.filter(({ members }) => members.length >= options.minMembers);
    return findTwinCollisions(table, large, ({ typed }) => typed).flatMap(({ copies, twins }) =>
      copies.flatMap(({ package: pkg, shape, site }): Violation | [] => {
        for (const twin of twins) {
          const access = importabilityOf(twin, pkg, site);
          if (!access.importable) continue;
          const { declaration, kind, file, line, column } = twin.named;
          const subject = printBriefly(pkg.types, shape.type);
          const isAmbiguous = twins.some(
            (other) => other !== twin && other.named.declaration.name === declaration.name,
          );
          return {
            package: pkg,
            at: site,
            message: `${subject} equals ${kind} ${declaration.name}${access.from === undefined ? "" : ` of ${access.from}`}. Use that name.`,
            id: shape.structuralId,
            subject,
            group: `${shape.structuralId} ${declarationKey(declaration)}`,
            related: [{ file, line, column, message: `${kind} ${declaration.name}` }],
            extract: [shortId(shape.id), "--use", isAmbiguous ? `${file}#${declaration.name}` : declaration.name],
          };
        }
        return [];
      }),
    );
  },
};
