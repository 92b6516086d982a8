import {
  judgeContracts,
  type CallVerdict,
  type JudgedCall,
  type NotJudgedReason,
} from "../compare/contracts/judge-calls.js";
import { printMemberPath } from "../compare/contracts/judge-json.js";
import { mismatchesOf, type ContractMismatch } from "../compare/contracts/mismatches.js";
import { compareText, groupBy, type Position } from "../model/order.js";
import { printEndpoint, printPath, type Method } from "../model/table/contracts.js";
import type { Table } from "../model/table/table.js";
import { printType } from "../model/types/print.js";
import type { Result } from "./views.js";

export interface ContractsResult extends Result {
  /** By package, path and method. */
  readonly routes: readonly RouteView[];
  /** The calls that have no route, in order of position. */
  readonly unpaired: readonly CallView[];
  readonly counts: CallCounts;
}

/** Of the typed calls, less those to other servers: `typed` is the sum of the four that follow it. */
export interface CallCounts {
  readonly typed: number;
  readonly fit: number;
  readonly mismatched: number;
  /** Paired, but not compared in full. */
  readonly notJudged: number;
  readonly unpaired: number;
  readonly untyped: number;
  readonly otherServers: number;
}

export interface RouteView extends Position {
  readonly package: string;
  readonly framework: string;
  readonly owner?: string;
  readonly method: Method;
  /** With `…` for a prefix that is not known. For IPC, the channel. */
  readonly path: string;
  /** The worst among its calls. */
  readonly verdict: CallVerdict | "uncalled";
  /** As JSON types. */
  readonly replies: readonly (Position & { readonly type: string })[];
  readonly calls: readonly CallView[];
}

export interface CallView extends Position {
  readonly package: string;
  /** As the call writes it: `GET …/users/:id`. */
  readonly endpoint: string;
  readonly host?: string;
  readonly verdict: CallVerdict;
  readonly reason?: NotJudgedReason;
  /** The members whose types are not known, as in `reply.items[].id`. */
  readonly unknown: readonly string[];
  readonly mismatches: readonly MismatchView[];
}

export type MismatchView = Pick<ContractMismatch, "direction" | "summary" | "sent" | "read" | "differences">;

const WORST_FIRST = ["mismatch", "not-judged", "fits", "untyped"] as const;

export function viewContracts(table: Table): Omit<ContractsResult, keyof Result> {
  const { routes, calls } = judgeContracts(table);
  const byRoute = groupBy(calls, ({ served }) => served);
  const views = routes.map((served): RouteView => {
    const { package: pkg, route } = served;
    const { file, line, column, framework, owner, method } = route;
    const own = byRoute.get(served) ?? [];
    return {
      package: pkg.name,
      file,
      line,
      column,
      framework,
      ...(owner !== undefined && { owner }),
      method,
      path: printPath(served.path).slice(Number(method === "IPC")),
      verdict: WORST_FIRST.find((verdict) => own.some((call) => call.verdict === verdict)) ?? "uncalled",
      replies: route.replies.map((reply) => ({
        file: reply.file,
        line: reply.line,
        column: reply.column,
        type: printType(pkg.types, reply.type),
      })),
      calls: own.map(viewCall),
    };
  });
  return {
    routes: views.sort(
      (a, b) => compareText(a.package, b.package) || compareText(a.path, b.path) || compareText(a.method, b.method),
    ),
    unpaired: (byRoute.get(undefined) ?? []).map(viewCall),
    counts: countCalls(table),
  };
}

export function countCalls(table: Table): CallCounts {
  const { calls } = judgeContracts(table);
  const ours = calls.filter(({ reason }) => reason !== "other-server");
  const count = (verdict: CallVerdict): number => ours.filter((call) => call.verdict === verdict).length;
  const unpaired = ours.filter(({ verdict, served }) => verdict === "not-judged" && !served).length;
  return {
    typed: ours.length - count("untyped"),
    fit: count("fits"),
    mismatched: count("mismatch"),
    notJudged: count("not-judged") - unpaired,
    unpaired,
    untyped: count("untyped"),
    otherServers: calls.length - ours.length,
  };
}

function viewCall(judged: JudgedCall): CallView {
  const { package: pkg, call, verdict, reason, comparisons } = judged;
  return {
    package: pkg.name,
    file: call.file,
    line: call.line,
    column: call.column,
    endpoint: printEndpoint(call),
    ...(call.host !== undefined && { host: call.host }),
    verdict,
    ...(reason && { reason }),
    unknown: comparisons.flatMap(({ direction, unknown }) =>
      unknown.map((path) => printMemberPath([direction, ...path])),
    ),
    mismatches: mismatchesOf(judged).map(({ direction, summary, sent, read, differences }) => ({
      direction,
      summary,
      sent,
      read,
      differences,
    })),
  };
}
