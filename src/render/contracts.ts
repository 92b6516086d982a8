import type { NotJudgedReason } from "../compare/contracts/judge-calls.js";
import { groupBy } from "../model/order.js";
import { describeLeftOut } from "../model/table/file-counts.js";
import { locate } from "../model/table/table.js";
import { count, digits, someOf, visible } from "../model/text.js";
import type { CallView, ContractsResult, RouteView } from "../results/contracts.js";
import { wrap, type Style } from "./style.js";

/** With more routes than this, those that have no typed call are left to `--all`, and then those that fit. */
const MOST_ROUTES = 40;
const MOST_CALLERS = 3;

const VERDICTS: Readonly<Record<RouteView["verdict"], string>> = {
  mismatch: "mismatch",
  "not-judged": "not judged",
  fits: "fits",
  untyped: "untyped",
  uncalled: "no caller",
};

const REASONS: Readonly<Record<NotJudgedReason, string>> = {
  "unknown-type": "a type is unknown",
  "partly-unknown": "the known members fit",
  "doubtful-route": "the route may be the wrong one",
  reshaped: "replies are changed on their way",
  "no-route": "no route matches",
  "several-routes": "several routes match",
  "unreadable-path": "the path is not known",
  "other-server": "it goes to another server",
};

export function renderContracts(result: ContractsResult, all: boolean, style: Style): string {
  const shown = all ? result.routes : worthShowing(result.routes);
  const packages = [...groupBy(shown, (route) => route.package)].map(([name, routes]) => [
    `${style.chalk.bold(visible(name))}  ${style.chalk.dim([...new Set(routes.map(({ framework }) => visible(framework)))].join(", "))}`,
    ...routes.flatMap((route) => routeLines(route, all, style)),
  ]);
  const unpaired =
    all && result.unpaired.length > 0
      ? [
          style.chalk.bold("Calls without a route"),
          ...result.unpaired.map((call) => `  ${visible(call.endpoint)}  ${callLine(call, style)}`),
        ]
      : [];
  const closing = summaryOf(result, all, result.routes.length - shown.length).flatMap((line) =>
    wrap(line, style.width),
  );
  const blocks = [...packages, unpaired, ...result.routes.flatMap((route) => mismatchBlocks(route, style)), closing];
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}

function worthShowing(routes: readonly RouteView[]): readonly RouteView[] {
  const typed = routes.filter(({ verdict }) => verdict !== "uncalled" && verdict !== "untyped");
  return (
    [routes, typed].find(({ length }) => length <= MOST_ROUTES) ??
    routes.filter(({ verdict }) => verdict === "mismatch")
  );
}

function routeLines(route: RouteView, all: boolean, style: Style): string[] {
  const { chalk } = style;
  const paint = route.verdict === "mismatch" ? chalk.red : route.verdict === "fits" ? chalk.green : chalk.dim;
  const calls = all ? route.calls : route.calls.slice(0, MOST_CALLERS);
  const indent = " ".repeat(16);
  return [
    `  ${paint(VERDICTS[route.verdict].padEnd(10))}  ${visible(`${route.method} ${route.path}`)}  ${chalk.dim(visible(locate(route)))}`,
    ...calls.map((call) => indent + callLine(call, style, route.verdict)),
    ...(route.calls.length > calls.length
      ? [chalk.dim(`${indent}and ${count(route.calls.length - calls.length, "more call")}`)]
      : []),
  ];
}

/** A call's verdict is shown only where it is not that of its route. */
function callLine(call: CallView, { chalk }: Style, usual: RouteView["verdict"] = call.verdict): string {
  const members = call.reason === "partly-unknown" ? `; unknown: ${someOf(call.unknown, 3)}` : "";
  const note = call.reason ? REASONS[call.reason] + members : call.verdict === usual ? "" : VERDICTS[call.verdict];
  return chalk.cyan(visible(locate(call))) + (note === "" ? "" : `  ${chalk.dim(visible(note))}`);
}

function mismatchBlocks(route: RouteView, { chalk, width }: Style): string[][] {
  const found = route.calls.flatMap((call) => call.mismatches.map((mismatch) => ({ call, mismatch })));
  return [...groupBy(found, ({ mismatch }) => mismatch.summary)].map(([summary, same]) => {
    const place = (label: string, position: Parameters<typeof locate>[0]): string =>
      `    ${label.padEnd(6)}  ${chalk.cyan(visible(locate({ owner: route.owner, ...position })))}`;
    const places = [
      ...same.flatMap(({ mismatch }) => mismatch.sent.map((sent) => place("sent", sent))),
      ...same.map(({ mismatch }) => place("read", mismatch.read)),
      ...same
        .filter(({ call, mismatch }) => mismatch.direction === "reply" && mismatch.read.file !== call.file)
        .map(({ call }) => place("called", call)),
    ];
    return [chalk.red.bold("mismatch"), ...wrap(visible(summary), width, "  "), ...new Set(places)];
  });
}

function summaryOf({ routes, counts, files }: ContractsResult, all: boolean, hidden: number): string[] {
  const { typed, fit, mismatched, notJudged, unpaired, untyped, otherServers } = counts;
  const partly = routes.flatMap(({ calls }) => calls).filter(({ reason }) => reason === "partly-unknown").length;
  const outcomes = [
    `${digits(fit)} ${fit === 1 ? "fits" : "fit"}`,
    count(mismatched, "does not", "do not"),
    notJudged > 0 &&
      `${digits(notJudged)} not judged${partly > 0 ? ` (${digits(partly)} of them fit as far as their types are known)` : ""}`,
    `${digits(unpaired)} could not be paired`,
  ];
  const others = [
    untyped > 0 && `${count(untyped, "call claims", "calls claim")} no type`,
    otherServers > 0 && count(otherServers, "call goes to another server", "calls go to other servers"),
  ].filter(Boolean);
  return [
    `${count(routes.length, "route")} and ${count(typed, "typed call")} in ${count(files.read, "file")}${typed > 0 ? `: ${outcomes.filter(Boolean).join(", ")}` : ""}.`,
    others.length > 0 && `Besides, ${others.join(", and ")}.`,
    routes.length === 0 &&
      "Routes are read from Express, Fastify, Hono, NestJS, Next.js, SvelteKit, Remix, Electron and ASP.NET Core controllers. If the server is elsewhere, name it as a second target.",
    !all &&
      hidden + unpaired > 0 &&
      `To see ${hidden > 0 ? `the other ${count(hidden, "route")} and ` : ""}every call, use --all.`,
    describeLeftOut(files),
  ].filter((line): line is string => Boolean(line));
}
