import { changesNames, isDifference, type Change } from "../types/change.js";

export const VERDICTS = ["conflict", "similar", "reordered", "unknown", "equivalent", "same-type"] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface Circumstances {
  readonly complete: boolean;
  /** One package and version. */
  readonly sameAssembly: boolean;
}

export function verdictOf(changes: readonly Change[], { complete, sameAssembly }: Circumstances): Verdict {
  const has = (kind: Change["kind"]): boolean => changes.some((change) => change.kind === kind);
  if (!complete) return "unknown";
  if (changes.some(changesNames)) return "similar";
  if (changes.some(isDifference)) return "conflict";
  if (has("unknown")) return "unknown";
  if (has("order")) return "reordered";
  return sameAssembly && !has("interchangeable") ? "same-type" : "equivalent";
}
