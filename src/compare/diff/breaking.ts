import type { Usage } from "../../model/table/table.js";
import type { Assignable } from "../../model/types/assignability.js";
import { isDifference, type Change } from "../types/change.js";

/** True, false, or null where the compiler could not say. */
export type Breaking = boolean | null;

/** A change to whether a member is there, and not to its type, is judged without the compiler. */
export function needsCompiler(change: Change): boolean {
  const addsOptional = change.kind === "added" && change.members?.[1]?.optional === true;
  return isDifference(change) && !addsOptional && (!change.direct || change.kind === "type");
}

/**
 * Left is the old version. Those who read a value need the new type to fit where the old one did; those who supply
 * one need the old to fit the new. `assignable` is the compiler's answer for the member that holds the change.
 */
export function isBreaking(change: Change, usage: Usage, assignable: Assignable): Breaking {
  const [reads, supplies] = [usage !== "supply", usage !== "read"];
  if (!isDifference(change)) return change.kind === "unknown" ? null : false;
  if (needsCompiler(change)) {
    const needed = [...(reads ? [assignable.rightToLeft] : []), ...(supplies ? [assignable.leftToRight] : [])];
    return worst(needed.map((fits) => (fits === null ? null : !fits)));
  }
  const optionalNow = change.members?.[1]?.optional === true;
  switch (change.kind) {
    case "added":
      return supplies && !optionalNow && change.members?.[1]?.kind !== "index";
    case "optional":
      return optionalNow ? reads : supplies;
    case "readonly":
      return usage === "both" && change.members?.[1]?.readonly === true;
    default:
      // A member that is gone breaks its readers, and also each literal that still passes it, as an excess property.
      return true;
  }
}

export function worst(all: readonly Breaking[]): Breaking {
  return all.includes(true) ? true : all.includes(null) ? null : false;
}

export function combineUsage(a: Usage, b: Usage): Usage {
  return a === b ? a : "both";
}
