import { findMismatches, type ContractMismatch } from "../compare/contracts/mismatches.js";
import type { Related } from "../model/gate/finding.js";
import { hash } from "../model/hash.js";
import type { Rule } from "./rule.js";

const MOST_REPLIES = 5;

export const contractMismatch: Rule = {
  name: "contract-mismatch",
  summary: "A client and its server disagree about the JSON that travels between them.",
  help: "Types are erased on the wire, so no compiler compares a handler's reply with the type that its caller claims, or a request's body with the type that its handler claims. Correct the side that is wrong, or have both import one type.",
  severity: "warn",
  introduced: 2,
  defaults: {},
  needs: () => ({ contracts: true }),
  run({ table }) {
    return findMismatches(table).map((mismatch) => {
      const { endpoint, direction, differences, summary } = mismatch;
      // A parameter may be renamed, and members reordered, without the finding becoming a new one.
      const faults = differences.map(({ kind, path }) => JSON.stringify([kind, path])).sort();
      const id = hash(JSON.stringify([endpoint.replace(/\/:[^/]+/g, "/:"), direction, faults]));
      return {
        package: mismatch.client,
        at: mismatch.call,
        message: `${summary} Correct the side that is wrong.`,
        id,
        subject: `${endpoint} ${direction}`,
        group: id,
        related: relatedTo(mismatch),
      };
    });
  },
};

function relatedTo({ direction, sent, read, call, route }: ContractMismatch): Related[] {
  // An assembly has no lines, so its method is named.
  const onServer = route.line === 0 ? `in ${route.owner ?? ""}` : "here";
  const claim = { file: read.file, line: read.line, column: read.column };
  if (direction === "request") return [{ ...claim, message: `The handler's type is written ${onServer}` }];
  const isElsewhere = read.file !== call.file || read.line < call.line || read.line > call.endLine;
  return [
    ...sent.slice(0, MOST_REPLIES).map((reply) => ({ ...reply, message: `The reply is sent ${onServer}` })),
    ...(isElsewhere ? [{ ...claim, message: "The caller's type is written here" }] : []),
  ];
}
