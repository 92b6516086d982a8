/** Finds the routes that a call's path may lead to. */
import { groupBy } from "../../model/order.js";
import { printPath, type ClientCall, type Segment } from "../../model/table/contracts.js";
import type { ServedRoute } from "./served-routes.js";

export interface Match {
  readonly served: ServedRoute;
  /** What a base URL would have to add to the call's path (`+/api`), or a proxy take away (`-/api`). Empty for neither. */
  readonly shift: string;
  /** The route is the more specific, the higher this is. */
  readonly rank: number;
  /** The route's prefix is not known, or it takes a word of the call for a parameter: a better one may have been missed. */
  readonly loose: boolean;
}

type Fit = Pick<Match, "rank" | "loose">;

/** Each word that is matched outranks all the lesser merits together. */
const WORD = 1000;

export function routeMatcher(routes: readonly ServedRoute[]): (call: ClientCall) => Match[] {
  const wordsOf = (path: readonly Segment[]): string[] =>
    path.flatMap((segment) => (segment.kind === "text" ? segment.text.toLowerCase() : []));
  // By the last word of a route, which every call that matches it has.
  const byWord = groupBy(routes, ({ path }) => wordsOf(path).at(-1));
  return (call) =>
    [...new Set(wordsOf(call.path))]
      .flatMap((word) => byWord.get(word) ?? [])
      .filter(
        ({ route }) =>
          route.method === call.method ||
          ([route.method, call.method].includes("ANY") && ![route.method, call.method].includes("IPC")),
      )
      .flatMap((served) => matchesOf(call, served));
}

function matchesOf(call: ClientCall, served: ServedRoute): Match[] {
  const path = call.path.slice(Number(call.path[0]?.kind === "unknown"));
  const start = served.path.findLastIndex(({ kind }) => kind === "unknown") + 1;
  const pattern = served.path.slice(start);
  const match = (shift: string, fit: Fit | undefined): Match[] =>
    fit
      ? [
          {
            served,
            shift,
            rank: fit.rank - Number(served.route.method === "ANY") - 2 * Number(start > 0),
            loose: fit.loose || start > 0,
          },
        ]
      : [];
  const isWords = (segments: readonly Segment[]): boolean => segments.every(({ kind }) => kind === "text");

  const stripped = path.flatMap((_, i) => {
    if (i > 0 && start === 0 && !isWords(path.slice(0, i))) return [];
    return match(i === 0 || start > 0 ? "" : `-${printPath(path.slice(0, i))}`, fit(path.slice(i), pattern));
  });
  const added = pattern.flatMap((_, i) =>
    i === 0 ? [] : match(`+${printPath(pattern.slice(0, i))}`, fit(path, pattern.slice(i))),
  );
  return [...stripped, ...added].filter(({ rank }) => rank > WORD / 2);
}

/** A call's parameter never matches a route's word: it could as well be any other. */
function fit(path: readonly Segment[], pattern: readonly Segment[]): Fit | undefined {
  const [segment, ...restOfPath] = path;
  const [wanted, ...restOfPattern] = pattern;
  if (!wanted) return segment ? undefined : { rank: 0, loose: false };
  if (wanted.kind === "rest") return restOfPattern.length === 0 ? { rank: -100, loose: true } : undefined;
  const skipped = wanted.kind === "parameter" && wanted.optional ? fit(path, restOfPattern) : undefined;
  if (!segment || segment.kind === "unknown") return skipped && { ...skipped, rank: skipped.rank - 4 };
  const isWord = wanted.kind === "text";
  if (isWord && (segment.kind !== "text" || segment.text.toLowerCase() !== wanted.text.toLowerCase())) return undefined;
  const after = fit(restOfPath, restOfPattern);
  if (!after) return skipped;
  // Of two routes with as many words, the one whose word comes first is taken.
  if (isWord) return { ...after, rank: after.rank + WORD + 4 * restOfPath.length };
  return { ...after, loose: after.loose || (segment.kind === "text" && !/\d/.test(segment.text)) };
}
