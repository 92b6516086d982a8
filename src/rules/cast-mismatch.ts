import { someOf } from "../model/text.js";
import { printBriefly } from "../model/types/print.js";
import { keyOf, structuralRef } from "../model/types/types.js";
import type { Rule } from "./rule.js";

export const castMismatch: Rule = {
  name: "cast-mismatch",
  summary: "An erased literal is asserted back to a shape that it does not have.",
  help: "The compiler trusts the assertion, and the missing or mistyped member fails at run time. Give the producer a type instead of erasing it.",
  severity: "error",
  defaults: {},
  needs: () => ({ casts: true }),
  run({ table }) {
    return table.packages.flatMap((pkg) =>
      pkg.casts.map((cast) => {
        const subject = printBriefly(pkg.types, cast.asserted);
        const produced = [...new Set(cast.producers.map(({ type }) => printBriefly(pkg.types, type)))];
        const why = someOf([...new Set(cast.producers.map(({ misfit }) => misfit))], 2);
        return {
          package: pkg,
          at: cast,
          message: `Asserted to be ${subject}, but the value is ${someOf(produced, 2)}: ${why}. Correct one of them, and give the producer a type.`,
          id: keyOf(structuralRef(pkg.types, cast.asserted)),
          subject,
          group: `${cast.file}:${cast.line}:${cast.column}`,
          related: cast.producers
            .slice(0, 10)
            .map(({ file, line, column }) => ({ file, line, column, message: "The value is made here" })),
        };
      }),
    );
  },
};
