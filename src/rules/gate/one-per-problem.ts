/** What takes the findings of all rules to decide. */
import { locate } from "../../model/table/table.js";
import { RULES } from "../index.js";
import type { Gated } from "../rule.js";

/** A copy that only this release can see is an error like the others of its problem: the gate was red without it. */
export function withOneSeverity(all: readonly Gated[]): Gated[] {
  const errors = new Set(
    all
      .filter(({ severity, dormant }) => severity === "error" && !dormant)
      .map(({ rule, group }) => `${rule} ${group}`),
  );
  const joins = ({ introduced, advisory, rule, group }: Gated): boolean =>
    introduced !== undefined && !advisory && errors.has(`${rule} ${group}`);
  return all.map((found) => (joins(found) ? { ...found, severity: "error" } : found));
}

/** See `Rule.yieldsTo`. */
export function withYielding(all: readonly Gated[]): Gated[] {
  const reported = new Set(
    all
      .filter(({ dormant }) => !dormant)
      .flatMap(({ rule, at, related }) => [at, ...related].map((place) => `${rule} ${locate(place)}`)),
  );
  const winners = new Map(RULES.map(({ name, yieldsTo }) => [name, yieldsTo]));
  return all.map((found) =>
    reported.has(`${winners.get(found.rule) ?? ""} ${locate(found.at)}`) ? { ...found, dormant: true } : found,
  );
}
