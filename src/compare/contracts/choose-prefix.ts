/**
 * A path alone does not say which server it is meant for. The calls that share a base URL go to one server, under one
 * prefix, so they decide together: most of their paths must find a route there.
 */
import { groupBy } from "../../model/order.js";
import { printEndpoint, type ClientCall } from "../../model/table/contracts.js";
import { takesAnyPath, USUAL_PREFIX, type Match } from "./match-paths.js";

export interface Voter {
  readonly call: ClientCall;
  readonly matches: readonly Match[];
}

export interface Vote {
  readonly shift: string;
  /** `proven` by the number of paths, or by too few to tell: `unanimous`, or only a `majority`. */
  readonly support: "proven" | "unanimous" | "majority";
}

/** This many different paths that all find a route under one prefix are no accident. */
export const ENOUGH_PATHS = 3;

/** Undefined if the calls seem to be meant for a server that is not here. */
export function choosePrefix(calls: readonly Voter[]): Vote | undefined {
  const voters = [...new Map(calls.map((voter) => [printEndpoint(voter.call), voter])).values()];
  const shiftsOf = ({ matches }: Voter): string[] =>
    matches.filter((match) => !takesAnyPath(match)).map(({ shift }) => shift);
  const [shift, votes = 0] = mostFrequent(voters.flatMap((voter) => [...new Set(shiftsOf(voter))]));
  if (shift === undefined || 2 * votes < voters.length) return undefined;
  if (votes >= ENOUGH_PATHS) return { shift, support: "proven" };
  return USUAL_PREFIX.test(shift.slice(1))
    ? { shift, support: votes === voters.length ? "unanimous" : "majority" }
    : undefined;
}

/** Of equally frequent texts, the shortest. */
export function mostFrequent(texts: readonly string[]): [text: string, count: number] | [] {
  const counts = [...groupBy(texts, (text) => text)].map(([text, all]): [string, number] => [text, all.length]);
  return counts.sort((a, b) => b[1] - a[1] || a[0].length - b[0].length)[0] ?? [];
}
