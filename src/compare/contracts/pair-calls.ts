/** Pairs each call with its route, or says why it has none. */
import { groupBy } from "../../model/order.js";
import { printEndpoint, type ClientCall, type Route } from "../../model/table/contracts.js";
import type { PackageTable, Table } from "../../model/table/table.js";
import { choosePrefix, ENOUGH_PATHS, mostFrequent, type Vote } from "./choose-prefix.js";
import { routeMatcher, takesAnyPath, USUAL_PREFIX, type Match } from "./match-paths.js";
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

const SERVER_FOLDER = /^(?:.*\/)?(?:server|backend)\//;
const STAND_IN = /(?:^|[/_.-])(?:mocks?|fakes?|stubs?|fixtures?|e2e)(?:[/_.-]|Server|Api)|__tests__|\.(?:test|spec)\./;
const LOCAL_HOST = /^(?:localhost|127\.0\.0\.1|0\.0\.0\.0|\[::1\])(?::|$)/;
/** What is left of a base's name without these words says whose server it is, as in `GITHUB_API_URL`. */
const PLAIN_WORDS =
  /process|import|meta|env(?:ironment)?|vite|next|react|expo|public|app|api|base|root|server|backend|host|origin|endpoint|ur[li]|paths?|prefix|config|get|[^a-z]/gi;

export function pairCalls(table: Table, routes: readonly ServedRoute[]): Pairing[] {
  const matchesOf = routeMatcher(routes);
  const candidates = callsOf(table).map((item) => ({ ...item, matches: matchesOf(item.call) }));
  const groups = groupBy(candidates, ({ package: pkg, call }) =>
    JSON.stringify([pkg.path, call.method === "IPC", call.host ?? call.base]),
  );
  const servers = [...new Set(routes.filter(({ route }) => route.method !== "IPC").map((served) => served.package))];
  const libraries = new Set(servers.flatMap(({ dependencies }) => dependencies));
  return [...groups.values()].flatMap((group) => pairGroup(group, libraries.has(group[0].package.name)));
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

/** A route of a server that is made for tests, unless the call is too. */
export function isStandIn({ file, router }: Route, call: ClientCall): boolean {
  return router !== undefined && STAND_IN.test(file) && !STAND_IN.test(call.file);
}

function isReadable({ path }: ClientCall): boolean {
  return path.some(({ kind }) => kind === "text") && !path.slice(1).some(({ kind }) => kind === "unknown");
}

/** The calls of one package that have one base. `isLibrary` says that a server depends on that package. */
function pairGroup(group: readonly [Candidate, ...Candidate[]], isLibrary: boolean): Pairing[] {
  const [{ call: first, package: home }] = group;
  const isRelative = first.host === undefined && first.base === undefined;
  const isRemote = first.host !== undefined && !LOCAL_HOST.test(first.host);
  const isServer = home.routes?.some(({ method }) => method !== "IPC") === true;
  const isServerCode = ({ file }: ClientCall): boolean =>
    (home.routes ?? []).some(
      (route) =>
        route.method !== "IPC" && (route.file === file || file.startsWith(SERVER_FOLDER.exec(route.file)?.[0] ?? "\0")),
    );
  // A relative path that matches as it stands needs no vote. The others may have a base that is set out of sight.
  const matchesUnder = ({ matches }: Candidate, shift: string | undefined): Match[] =>
    matches.filter((match) => match.shift === shift && !takesAnyPath(match));
  const isSettled = (item: Candidate): boolean => isRelative && matchesUnder(item, "").length > 0;
  const chosen = choosePrefix(group.filter((item) => isReadable(item.call) && !isSettled(item)));
  // A server often passes requests on to another service, under a prefix of its own and the same paths.
  const isProxied = (isRemote || (isLibrary && !isRelative)) && !USUAL_PREFIX.test(chosen?.shift.slice(1) ?? "");
  const vote = isProxied || (isRemote && chosen?.support !== "proven") ? undefined : chosen;
  // A route that takes any path gets the calls that cannot be followed to a server behind it.
  const isPassedOn = (item: Candidate): boolean =>
    !isSettled(item) && vote?.support === "proven" && matchesUnder(item, vote.shift).length > 0;
  const isExact = (item: Candidate): boolean =>
    isRelative && item.matches.some(({ shift }) => shift === "") && !isPassedOn(item);

  const best = group.map((item) => {
    const shift = isExact(item) ? "" : vote?.shift;
    return {
      item,
      matches: isReadable(item.call) ? bestOf(item.matches.filter((match) => match.shift === shift)) : [],
    };
  });
  const [usualServer, uses = 0] = mostFrequent(
    best.flatMap(({ matches: [only, other] }) => (only && !other ? only.served.package.path : [])),
  );

  return best.map(({ item, matches }): Pairing => {
    const { call } = item;
    const [match, other] = withoutShadowed(
      preferring(matches, [
        ({ served }) => !isStandIn(served.route, call),
        ({ served }) => served.route.replies.length > 0,
        ({ served }) => served.package === home,
        ({ served }) => served.package.path === usualServer,
      ]),
    );
    // A handler that requests its own path is passing the request on, and a server that has its own API is calling a peer.
    const routeFile = isRelative ? undefined : match?.served.route.file;
    const isForwarded =
      routeFile !== undefined &&
      ((vote?.support !== "proven" && routeFile === call.file) ||
        call.file.startsWith(SERVER_FOLDER.exec(routeFile)?.[0] ?? "\0"));
    if (!match || other || isForwarded) {
      const isOutgoing = !other && (!isRelative || !isReadable(call)) && isServerCode(call);
      const isElsewhere =
        isForwarded ||
        isOutgoing ||
        (!vote && (isRemote || ((isServer || isLibrary) && !isRelative && isReadable(call))));
      const reason = isElsewhere
        ? "other-server"
        : other
          ? "several-routes"
          : isReadable(call)
            ? "no-route"
            : "unreadable-path";
      return { package: home, call, reason };
    }
    const server = match.served.package;
    // An app with routes of its own seldom means those of another.
    const isLikely = isExact(item)
      ? server === home || !isServer || (server.path === usualServer && uses >= ENOUGH_PATHS)
      : isConvincing(vote, call, server === home);
    return { package: home, call, served: match.served, certain: isLikely && !match.loose };
  });
}

/** With few paths to go by, the base must look like the project's own. */
function isConvincing(vote: Vote | undefined, { base = "", host = "" }: ClientCall, isHome: boolean): boolean {
  if (vote?.support !== "unanimous") return vote?.support === "proven";
  const [name = "", declaration] = base.split(" ").reverse();
  // In a server, a base that is a field or a parameter, or a port far from the usual ones, is as a rule another service's.
  return name.replace(PLAIN_WORDS, "") === "" && !(isHome && (declaration !== undefined || /:\d{5}$/.test(host)));
}

/** Of two routes of one router that take the same requests, the first answers. */
function withoutShadowed(matches: readonly Match[]): Match[] {
  const keyOf = ({ served: { route } }: Match): unknown =>
    route.router === undefined ? route : `${route.method} ${route.router}`;
  return [...groupBy(matches, keyOf).values()].map(([first]) => first);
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
