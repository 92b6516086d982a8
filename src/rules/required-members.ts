import { hash } from "../model/hash.js";
import type { Span } from "../model/order.js";
import type { Call, PackageTable } from "../model/table/table.js";
import { printName } from "../model/types/print.js";
import { membersOf } from "../model/types/types.js";
import type { Rule, Violation } from "./rule.js";

interface Requirement {
  /** `render` matches `render(…)` and `res.render(…)`; `res.render` only the second. */
  readonly function: string;
  readonly members: readonly string[];
  /** From 0. Without it, every argument that is a literal. */
  readonly argument?: number;
}

interface Options {
  readonly calls: readonly Requirement[];
}

interface Passed {
  readonly at: Span;
  readonly call: Call;
  readonly keys: readonly string[];
}

export const requiredMembers: Rule<Options> = {
  name: "required-members",
  summary: "A literal passed to a configured function lacks a configured member.",
  help: "The function takes any object, so the compiler cannot see that the member is missing. Add it.",
  severity: "error",
  defaults: { calls: [] },
  isConfigured: ({ calls }) => calls.length > 0,
  needs: () => ({ literals: true }),
  run({ table, options }) {
    return table.packages.flatMap((pkg) =>
      literalsPassed(pkg).flatMap(({ at, call, keys }): Violation | [] => {
        const required = options.calls
          .filter((requirement) => applies(requirement, call))
          .flatMap(({ members }) => members);
        const missing = [...new Set(required)].filter((name) => !keys.includes(name));
        if (missing.length === 0) return [];
        const names = missing.map((name) => printName({ name })).join(", ");
        return {
          package: pkg,
          at,
          message: `A literal passed to ${call.callee} lacks ${names}. Add ${missing.length > 1 ? "them" : "it"}.`,
          id: hash(JSON.stringify([call.callee, missing.toSorted(), keys.toSorted()])),
          subject: `${call.callee} without ${names}`,
          group: JSON.stringify([call.callee, missing]),
          related: [],
        };
      }),
    );
  },
};

function applies({ function: name, argument }: Requirement, call: Call): boolean {
  const named = call.callee === name || call.callee.endsWith(`.${name}`) || call.declaredName === name;
  return named && (argument === undefined || argument === call.argument);
}

/** Less those whose keys cannot all be seen: a spread of an unknown value may bring the member. */
function literalsPassed(pkg: PackageTable): Passed[] {
  const sites = pkg.shapes.flatMap(({ type, sites: all }) => {
    const members = membersOf(pkg.types, type);
    if (members.some(({ kind }) => kind === "spread" || kind === "index")) return [];
    return all.flatMap((at) => (at.call ? { at, call: at.call, keys: members.map(({ name }) => name) } : []));
  });
  const initializers = pkg.initializers.flatMap((at) =>
    at.call && !at.open ? { at, call: at.call, keys: at.keys } : [],
  );
  return [...sites, ...initializers];
}
