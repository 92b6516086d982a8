/** What a table says about whether two types are related: how rare their names are, and where values flow. */
import type { Position } from "../../model/order.js";
import { locate, type Table } from "../../model/table/table.js";
import type { Flow } from "../../model/table/written-types.js";
import { COMMON_MEMBERS, COMMON_VALUES } from "./common-words.js";

/** Why copies are taken for one thing. */
export interface Tie {
  readonly kind: "name" | "flow" | "rare-names" | "file" | "tags" | "route";
  /** A clause, as in `a value flows between them`. */
  readonly text: string;
}

/** `minor` is true and seldom worth a change, `notable` is shown by `collisions`, and a `finding` is reported by `check` too. */
export type Worth = "minor" | "notable" | "finding";

export const BY_FLOW: Tie = { kind: "flow", text: "a value flows between them" };
export const BY_FILE: Tie = { kind: "file", text: "they stand in one file" };
export const BY_ROUTE: Tie = { kind: "route", text: "one calls the other" };
export const BY_RARE_NAMES: Tie = { kind: "rare-names", text: "few other types use these member names" };
export const BY_RARE_VALUES: Tie = { kind: "rare-names", text: "these values are unlikely to meet by chance" };

export function byName(name: string, areAll = true): Tie {
  return { kind: "name", text: `${areAll ? "they" : "several"} are called ${name}` };
}

const COMMON_WEIGHT = 0.3;
const LOCAL_WEIGHT = 0.6;
/** A name is the repository's own vocabulary, as `projectId` may be, once this many other types have it, and this share of all members. */
const LOCALLY_COMMON = { types: 12, share: 0.002 };

export class Evidence {
  private readonly memberNames = new Map<string, number>();
  private readonly flows = { passed: new Map<string, Set<string>>(), converted: new Map<string, Set<string>>() };

  private readonly locallyCommon: number;

  constructor({ packages }: Table) {
    for (const { memberNames, flows } of packages.flatMap(({ written }) => written ?? [])) {
      for (const [name, count] of memberNames) this.memberNames.set(name, count + (this.memberNames.get(name) ?? 0));
      for (const { how, from, to } of flows) {
        const edges = this.flows[how];
        for (const [a, b] of [
          [from, to],
          [to, from],
        ] as const)
          edges.set(locate(a), (edges.get(locate(a)) ?? new Set<string>()).add(locate(b)));
      }
    }
    const members = [...this.memberNames.values()].reduce((sum, count) => sum + count, 0);
    this.locallyCommon = Math.max(LOCALLY_COMMON.types, members * LOCALLY_COMMON.share);
  }

  /** How much sharing these member names says: 1 for each rare one. The `copies` themselves make no name common. */
  weightOfMembers(names: readonly string[], copies: number): number {
    const weigh = (name: string): number =>
      COMMON_MEMBERS.has(name) || /^\d+$/.test(name)
        ? COMMON_WEIGHT
        : (this.memberNames.get(name) ?? 0) - copies >= this.locallyCommon
          ? LOCAL_WEIGHT
          : 1;
    return names.reduce((sum, name) => sum + weigh(name), 0);
  }

  /** Takes literals as TypeScript writes them. */
  weightOfValues(values: readonly string[]): number {
    const isCommon = (value: string): boolean => /^[-\d]/.test(value) || COMMON_VALUES.has(value.replaceAll('"', ""));
    return values.reduce((sum, value) => sum + (isCommon(value) ? COMMON_WEIGHT : 1), 0);
  }

  /** Those of the places that pass a value to another of them, or get one from it. */
  passing<T extends Position>(places: readonly T[]): T[] {
    const all = new Set(places.map(locate));
    return places.filter((place) => [...(this.flows.passed.get(locate(place)) ?? [])].some((other) => all.has(other)));
  }

  /** Whether some code builds a value of the one type from a value of the other. */
  converts(left: readonly Position[], right: readonly Position[]): boolean {
    return this.connects("converted", left, right);
  }

  /** Whether a value of the one type is handed on as the other. */
  passes(left: readonly Position[], right: readonly Position[]): boolean {
    return this.connects("passed", left, right);
  }

  private connects(how: Flow["how"], left: readonly Position[], right: readonly Position[]): boolean {
    const theirs = new Set(right.map(locate));
    return left.some((place) => [...(this.flows[how].get(locate(place)) ?? [])].some((other) => theirs.has(other)));
  }
}
