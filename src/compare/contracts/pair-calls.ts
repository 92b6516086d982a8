/**
 * Pairs each call with its route. A path alone does not say which server it is meant for, so the calls that share a
 * base URL are paired together: they go to one server, under one prefix, and most of them must find a route there.
 */
import { groupBy } from "../../model/order.js";
import { printEndpoint, type ClientCall } from "../../model/table/contracts.js";
import type { PackageTable, Table } from "../../model/table/table.js";
import { routeMatcher, type Match } from "./match-paths.js";
import type { ServedRoute } from "./served-routes.js";

export interface PackagedCall {
  readonly package: PackageTable;
  readonly call: ClientCall;
}

export type UnpairedReason = "other-server" | "unreadable-path" | "no-route" | "several-routes";

export type Pairing = PackagedCall &
  (
    | { readonly served: ServedRoute; readonly certain: boolean }
    | { readonly served?: undefined; readonly reason: UnpairedReason }
  );

interface Candidate extends PackagedCall {
  readonly matches: readonly Match[];
}

/** This many different paths that all find a route under one prefix are no accident. */
const ENOUGH_PATHS = 3;
const USUAL_SHIFT = /^(?:[+-](?:\/(?:api|v\d+))+)?$/i;
const LOCAL_HOST = /^(?:localhost|127\.0\.0\.1|0\.0\.0\.0|\[::1\])(?::|$)/;
/** What is left of a base's name without these words says whose server it is, as in `GITHUB_API_URL`. */
const PLAIN_WORDS =
  /process|import|meta|env(?:ironment)?|vite|next|react|expo|public|app|api|base|root|server|backend|host|origin|endpoint|ur[li]|path|prefix|config|get|[^a-z]/gi;

export function pairCalls(table: Table, routes: readonly ServedRoute[]): Pairing[] {
  const matchesOf = routeMatcher(routes);
  const candidates = callsOf(table).map((item) => ({ ...item, matches: matchesOf(item.call) }));
  const groups = groupBy(candidates, ({ package: pkg, call }) =>
    JSON.stringify([pkg.path, call.method === "IPC", call.host ?? call.base]),
  );
  return [...groups.values()].flatMap(pairGroup);
}

/** A page's call of `window.api.save` takes the channel of the call that a preload script exposes under that name. */
function callsOf({ packages }: Table): PackagedCall[] {
  const all = packages.flatMap((pkg) => (pkg.calls ?? []).map((call) => ({ package: pkg, call })));
  const bridges = groupBy(
    all.filter(({ call }) => call.exposed),
    ({ call }) => `IPC ${call.exposed?.name ?? ""}`,
  );
  return all.flatMap((item) => {
    if (!item.call.bridged) return item;
    const [bridge, ...others] = (bridges.get(printEndpoint(item.call)) ?? []).map(({ call }) => call);
    if (!bridge || others.some((other) => printEndpoint(other) !== printEndpoint(bridge))) return [];
    return {
      ...item,
      call: { ...item.call, path: bridge.path, body: bridge.exposed?.sameArguments ? item.call.body : undefined },
    };
  });
}

function isReadable({ path }: ClientCall): boolean {
  return path.some(({ kind }) => kind === "text") && !path.slice(1).some(({ kind }) => kind === "unknown");
}

function pairGroup(group: readonly [Candidate, ...Candidate[]]): Pairing[] {
  const [{ call: first, package: home }] = group;
  const isRelative = first.host === undefined && first.base === undefined;
  const isRemote = first.host !== undefined && !LOCAL_HOST.test(first.host);
  const isExact = ({ matches }: Candidate): boolean =>
    isRelative && matches.some(({ shift, rank }) => shift === "" && rank > 0);

  // A relative path that matches as it stands needs no vote. The others may have a base that is set out of sight.
  const voters = [
    ...new Map(
      group.filter((item) => isReadable(item.call) && !isExact(item)).map((item) => [printEndpoint(item.call), item]),
    ).values(),
  ];
  const [shift = "", votes = 0] = mostFrequent(
    voters.flatMap(({ matches }) => [...new Set(matches.map((match) => match.shift))]),
  );
  const isMajority = 2 * votes >= voters.length;
  const isProven = isMajority && votes >= ENOUGH_PATHS;
  const isPlausible = isMajority && !isRemote && USUAL_SHIFT.test(shift);
  const isPlainBase = (first.base?.replace(/.* /, "") ?? "").replace(PLAIN_WORDS, "") === "";

  const best = group.map((item) => {
    const wanted = isExact(item) ? "" : isProven || isPlausible ? shift : undefined;
    return { item, matches: bestOf(item.matches.filter((match) => match.shift === wanted)) };
  });
  const [usualServer] = mostFrequent(
    best.flatMap(({ matches: [only, other] }) => (only && !other ? only.served.package.path : [])),
  );
  const servesItself = home.routes?.some(({ method }) => method !== "IPC") === true;

  return best.map(({ item, matches }): Pairing => {
    const packaged = { package: item.package, call: item.call };
    const [match, other] = preferring(matches, [
      ({ served }) => served.route.replies.length > 0,
      ({ served }) => served.package === home,
      ({ served }) => served.package.path === usualServer,
      ({ served }, [head]) =>
        served === head?.served ||
        served.route.router !== head?.served.route.router ||
        served.route.method !== head?.served.route.method ||
        served.route.router === undefined,
    ]);
    if (!match || !isReadable(item.call))
      return {
        ...packaged,
        reason: isRemote && !isProven ? "other-server" : isReadable(item.call) ? "no-route" : "unreadable-path",
      };
    if (other) return { ...packaged, reason: "several-routes" };
    const isHome = match.served.package === home;
    // A server seldom calls itself by a full URL, and an app with routes of its own seldom means another's.
    const isLikely = isExact(item)
      ? isHome || !servesItself || first.method === "IPC"
      : votes === voters.length &&
        isPlainBase &&
        (!isHome || isRelative || /public|vite|react/i.test(first.base ?? ""));
    return { ...packaged, served: match.served, certain: !match.loose && (isLikely || (isProven && !isExact(item))) };
  });
}

/** Of equally frequent texts, the shortest. */
function mostFrequent(texts: readonly string[]): [text: string, count: number] | [] {
  const counts = [...groupBy(texts, (text) => text)].map(([text, all]): [string, number] => [text, all.length]);
  return counts.sort((a, b) => b[1] - a[1] || a[0].length - b[0].length)[0] ?? [];
}

function bestOf(matches: readonly Match[]): Match[] {
  const top = matches.reduce((most, { rank }) => Math.max(most, rank), 0);
  return [...new Map(matches.filter(({ rank }) => rank === top).map((match) => [match.served.route, match])).values()];
}

/** Applies each preference in turn, unless it would leave nothing. */
function preferring(
  matches: readonly Match[],
  preferences: readonly ((match: Match, all: readonly Match[]) => boolean)[],
): readonly Match[] {
  return preferences.reduce((left, prefers) => {
    const kept = left.filter((match) => prefers(match, left));
    return kept.length > 0 ? kept : left;
  }, matches);
}
