/** Judges every call of a table against its route: the reply against the claim, and the body against what is read. */
import { comparePositions, groupBy } from "../../model/order.js";
import { printPath, type Payload } from "../../model/table/contracts.js";
import { locate, type PackageTable, type Table } from "../../model/table/table.js";
import { judgeJson, type JsonSide, type Judgement } from "./judge-json.js";
import { isStandIn, pairCalls, type PackagedCall, type Pairing, type UnpairedReason } from "./pair-calls.js";
import { servedRoutesOf, type ServedRoute } from "./served-routes.js";

/** `untyped` is a call that claims nothing of the reply, and sends no body that its handler has a type for. */
export type CallVerdict = "fits" | "mismatch" | "not-judged" | "untyped";

export type NotJudgedReason = UnpairedReason | "unknown-type" | "partly-unknown" | "doubtful-route" | "reshaped";

export interface Comparison extends Judgement {
  readonly direction: "reply" | "request";
  readonly sent: readonly Payload[];
  readonly read: Payload;
}

export interface JudgedCall extends PackagedCall {
  readonly served?: ServedRoute;
  readonly verdict: CallVerdict;
  readonly reason?: NotJudgedReason;
  readonly comparisons: readonly Comparison[];
}

export interface JudgedContracts {
  readonly routes: readonly ServedRoute[];
  /** In order of position. */
  readonly calls: readonly JudgedCall[];
}

/** If so many routes, and most of those compared, are unlike their claims, something rewraps or renames their replies. */
const WHOLESALE = 5;

/** An error handler that is out of the route's sight sends these. */
const USUAL_ERROR_MEMBERS = ["error", "errors"];

const TEST_FILE = /(?:^|\/)(?:__tests__|tests|e2e|conformance|smoke)\/|^test\/|\.(?:test|spec)\./;

const DOUBTFUL = { verdict: "not-judged", reason: "doubtful-route", comparisons: [] } as const;

const judged = new WeakMap<Table["packages"], JudgedContracts>();

/** Needs the `contracts` facet. */
export function judgeContracts(table: Table): JudgedContracts {
  let result = judged.get(table.packages);
  if (!result) {
    const routes = servedRoutesOf(table);
    const byPlace = groupBy(
      pairCalls(table, routes).map(judgeCall),
      ({ call }) => `${locate(call)}-${call.endLine}:${call.endColumn}`,
    );
    const calls = [...byPlace.values()].flatMap(settleChoices);
    const byPair = groupBy(calls, (item) => JSON.stringify([item.package.path, item.served?.package.path]));
    result = {
      routes,
      calls: [...byPair.values()].flatMap(withoutWholesale).sort((a, b) => comparePositions(a.call, b.call)),
    };
    judged.set(table.packages, result);
  }
  return result;
}

function judgeCall(pairing: Pairing): JudgedCall {
  const { package: client, call, served } = pairing;
  if (!served)
    return {
      package: client,
      call,
      verdict: call.claim ? "not-judged" : "untyped",
      reason: pairing.reason,
      comparisons: [],
    };
  const { package: server, route } = served;
  const comparisons: Comparison[] = [];
  if (call.claim) {
    const judgement = judgeJson(sideOf(server, route.replies), sideOf(client, [call.claim]), {
      excused: [...USUAL_ERROR_MEMBERS, ...(route.errorMembers ?? [])],
    });
    comparisons.push({ direction: "reply", sent: route.replies, read: call.claim, ...judgement });
  }
  // A test may send a wrong body to see it refused.
  if (call.body && route.body && !TEST_FILE.test(call.file)) {
    const judgement = judgeJson(sideOf(client, [call.body]), sideOf(server, [route.body]), {
      ignoresCase: route.ignoresCase,
      merges: true,
    });
    comparisons.push({ direction: "request", sent: [call.body], read: route.body, ...judgement });
  }
  const item = { package: client, call, served, comparisons };
  if (served.reshaped) return withoutReplies(item);
  // Under a pairing that may be wrong, two types that have nothing in common are most likely not meant for each other.
  if (!pairing.certain && comparisons.some(isUnrelated)) return { ...item, ...DOUBTFUL };
  const outcome = verdictOf(comparisons);
  return { ...item, ...(outcome.verdict === "mismatch" && isStandIn(route, call) ? DOUBTFUL : outcome) };
}

function sideOf({ types }: PackageTable, payloads: readonly Payload[]): JsonSide {
  return { types, refs: payloads.map(({ type }) => type) };
}

function verdictOf(comparisons: readonly Comparison[]): Pick<JudgedCall, "verdict" | "reason"> {
  if (comparisons.length === 0) return { verdict: "untyped" };
  if (comparisons.some(({ verdict }) => verdict === "mismatch")) return { verdict: "mismatch" };
  if (comparisons.every(({ verdict }) => verdict === "fits")) return { verdict: "fits" };
  const isBlank = comparisons.every(({ unknown }) => unknown.some((path) => path.every((step) => step === null)));
  return { verdict: "not-judged", reason: isBlank ? "unknown-type" : "partly-unknown" };
}

/** The outermost values differ in kind, or the reader finds none of the members that are sent. */
function isUnrelated({ differences }: Comparison): boolean {
  return differences.some((difference) => {
    const inside = difference.path.filter((step) => step !== null);
    return difference.kind === "type"
      ? inside.length === 0
      : inside.length === 1 && 2 * difference.found < difference.required;
  });
}

/** A missing member is sent in another case, as `created_at` for `createdAt`. */
function isRespelled({ differences }: Comparison): boolean {
  const fold = (name: string): string => name.replace(/[_-]/g, "").toLowerCase();
  return differences.some(
    (item) => item.kind === "missing" && item.sentMembers.some((name) => fold(name) === fold(item.path.at(-1) ?? "")),
  );
}

function withoutReplies(item: Omit<JudgedCall, "verdict">): JudgedCall {
  const comparisons = item.comparisons.filter(({ direction }) => direction === "request");
  const outcome = verdictOf(comparisons);
  const isSettled = outcome.verdict === "mismatch" || comparisons.length === item.comparisons.length;
  return { ...item, comparisons, ...(isSettled ? outcome : { verdict: "not-judged", reason: "reshaped" }) };
}

/** A call that chooses between URLs counts once for each route that it reaches, or once if it reaches none. */
function settleChoices(choices: readonly JudgedCall[]): readonly JudgedCall[] {
  const paired = [...groupBy(choices, ({ served }) => served?.route)].flatMap(([route, [first]]) =>
    route ? first : [],
  );
  if (paired.length === 0) return choices.slice(0, 1);
  // It may claim a type for just one of them. A URL that only puts a prefix before a paired one is no other choice.
  const isPrefixed = ({ call }: JudgedCall): boolean =>
    paired.some((other) => printPath(call.path).endsWith(printPath(other.call.path).replace(/^…/, "")));
  const isAgreed = choices.every((item) => (item.served ? item.verdict === "mismatch" : isPrefixed(item)));
  return paired.map((item) => (item.verdict === "mismatch" && !isAgreed ? { ...item, ...DOUBTFUL } : item));
}

function withoutWholesale(calls: readonly JudgedCall[]): readonly JudgedCall[] {
  const routesWhere = (holds: (comparison: Comparison) => boolean): number =>
    new Set(
      calls
        .filter(({ comparisons }) => comparisons.some((item) => item.direction === "reply" && holds(item)))
        .map(({ served }) => served?.route),
    ).size;
  const unrelated = routesWhere((comparison) => isUnrelated(comparison) || isRespelled(comparison));
  const compared = routesWhere(({ unknown }) => !unknown.some((path) => path.length === 0));
  return unrelated >= WHOLESALE && 2 * unrelated > compared
    ? calls.map((item) => (item.comparisons.length > 0 ? withoutReplies(item) : item))
    : calls;
}
