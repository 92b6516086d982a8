/** Finds the routes that a call's path may lead to. */
import { groupBy } from "../../model/order.js";
import { printPath, type ClientCall, type Method, type Segment } from "../../model/table/contracts.js";
import type { ServedRoute } from "./served-routes.js";

export interface Match {
  readonly served: ServedRoute;
  /** What a base URL would have to add to the call's path (`+/api`), or a proxy take away (`-/api`). Empty for neither. */
  readonly shift: string;
  /** The route is the more specific, the higher this is. */
  readonly rank: number;
  /** The route's prefix is a guess, or it takes a word of the call for a parameter: a better one may have been missed. */
  readonly loose: boolean;
}

type Fit = Pick<Match, "rank" | "loose">;

/** Each word that is matched outranks all the lesser merits together. */
const WORD = 1000;

/** What is often put before every path of a server, or nothing. */
export const USUAL_PREFIX = /^(?:\/(?:api|v\d+))*\/?$/i;

/** As `/api/*` does. Such a route says nothing of where a call goes: as a rule it passes the request on. */
export function takesAnyPath({ served: { path } }: Match): boolean {
  return path.at(-1)?.kind === "rest" && USUAL_PREFIX.test(printPath(path.slice(0, -1)));
}

export function routeMatcher(routes: readonly ServedRoute[]): (call: ClientCall) => Match[] {
  const wordsOf = (path: readonly Segment[]): string[] =>
    path.flatMap((segment) => (segment.kind === "text" ? segment.text.toLowerCase() : []));
  // By the last word of a route, which every call that matches it has.
  const byWord = groupBy(routes, ({ path }) => wordsOf(path).at(-1));
  return (call) =>
    [...new Set(wordsOf(call.path))]
      .flatMap((word) => byWord.get(word) ?? [])
      .filter(({ route }) => accepts(route.method, call))
      .flatMap((served) => matchesOf(call, served));
}

function accepts(method: Method, call: ClientCall): boolean {
  if (method === "IPC" || call.method === "IPC") return method === call.method;
  return method === "ANY" || (call.method === "ANY" ? (call.oneOf?.includes(method) ?? true) : method === call.method);
}

function matchesOf(call: ClientCall, served: ServedRoute): Match[] {
  // ASP.NET Core takes a path in any case, and its clients seldom spell it as the controller does.
  const fold = (segment: Segment): Segment =>
    served.package.assembly && segment.kind === "text" ? { ...segment, text: segment.text.toLowerCase() } : segment;
  const path = call.path.slice(Number(call.path[0]?.kind === "unknown")).map(fold);
  const start = served.path.findLastIndex(({ kind }) => kind === "unknown") + 1;
  const pattern = served.path.slice(start).map(fold);
  const penalty = Number(served.route.method === "ANY") + 2 * Number(start > 0);
  const match = (shift: string, found: Fit | undefined, isGuess = false): Match[] =>
    found && found.rank > WORD / 2
      ? [{ served, shift, rank: found.rank - penalty, loose: found.loose || isGuess }]
      : [];

  const stripped = path.flatMap((_, i) => {
    const [before, found] = [path.slice(0, i), fit(path.slice(i), pattern)];
    if (start > 0) return match("", found, !USUAL_PREFIX.test(printPath(before)));
    return before.every(({ kind }) => kind === "text") ? match(i === 0 ? "" : `-${printPath(before)}`, found) : [];
  });
  const added = pattern.flatMap((_, i) =>
    i === 0 ? [] : match(`+${printPath(pattern.slice(0, i))}`, fit(path, pattern.slice(i))),
  );
  return [...stripped, ...added];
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
  if (isWord && (segment.kind !== "text" || segment.text !== wanted.text)) return undefined;
  const after = fit(restOfPath, restOfPattern);
  if (!after) return skipped;
  // Of two routes with as many words, the one whose word comes first is taken.
  if (isWord) return { ...after, rank: after.rank + WORD + 4 * restOfPath.length };
  return { ...after, loose: after.loose || (segment.kind === "text" && !/\d/.test(segment.text)) };
}
