/** The `diff` of a .NET server and its TypeScript client, as text and as Markdown. */
import type { Verdict } from "../../compare/diff/verdict.js";
import { locate } from "../../model/table/table.js";
import { count, digits, someOf, visible } from "../../model/text.js";
import type { WireChangeView, WireDiffResult, WirePairView, WireTypeView } from "../../results/diff-wire.js";
import type { ShapeView } from "../../results/views.js";
import { code, withinComment } from "../markdown.js";
import { fit, fitEnd, widthOf, wrap, type Style } from "../style.js";

type Side = ShapeView | WireTypeView;
type Pair = WirePairView<Side>;

interface Entry {
  /** What ties the two sides. */
  readonly tie: string;
  readonly sides: readonly { readonly role: string; readonly text: string; readonly place: string }[];
  readonly changes: readonly string[];
}

interface Section {
  readonly title: string;
  readonly entries: readonly Entry[];
}

const SECTIONS = [
  ["conflict", "Conflict: what one side sends does not fit what the other reads"],
  ["similar", "Similar: a member on one side only, or spelled differently"],
  ["unknown", "Unknown: a part could not be compared"],
  ["equivalent", "Equivalent: what is sent fits"],
] as const satisfies readonly (readonly [Verdict, string])[];
const MOST = { text: 10, markdown: 20, changes: 6 } as const;

export function renderWireDiff(
  result: WireDiffResult,
  flags: { readonly all?: boolean; readonly format: string },
  style: Style,
): string {
  const all = flags.all ?? false;
  const { sections, summary } = digestOf(result, all);
  return flags.format === "markdown"
    ? markdownOf(result, sections, summary, all)
    : textOf(sections, summary, all, style);
}

function textOf(
  sections: readonly Section[],
  summary: readonly string[],
  all: boolean,
  { chalk, width }: Style,
): string {
  const blocks = sections.flatMap(({ title, entries }) => {
    const shown = entries.slice(0, all ? Infinity : MOST.text);
    const total =
      shown.length < entries.length ? `${shown.length} of ${digits(entries.length)}` : digits(entries.length);
    return shown.map(({ tie, sides, changes }, i) => [
      ...(i === 0 ? [`${chalk.bold(fit(title, width - 14))}  ${chalk.dim(total)}`] : []),
      ...(tie === "" ? [] : [`  ${chalk.bold(fit(visible(tie), width - 2))}`]),
      ...sides.map(({ role, text, place }) => {
        const what = fit(visible(text), Math.max(24, width - 14 - widthOf(visible(place))));
        return `    ${chalk.dim(role)}  ${what}  ${chalk.cyan(fitEnd(visible(place), Math.max(20, width - 14 - widthOf(what))))}`;
      }),
      ...changes.flatMap((text) => wrap(visible(text), width, "    ", "      ")),
    ]);
  });
  return `${[...blocks, summary.flatMap((line) => wrap(line, width))].map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

function markdownOf(
  { left, right }: WireDiffResult,
  sections: readonly Section[],
  summary: readonly string[],
  all: boolean,
): string {
  return withinComment([
    `### anoninspect diff: ${code(left.target)} and ${code(right.target)}\n`,
    summary.join("\n"),
    ...sections.flatMap(({ title, entries }) => {
      const shown = entries.slice(0, all ? Infinity : MOST.markdown);
      const items = shown.map(({ tie, sides, changes }) =>
        [
          `- ${[...(tie === "" ? [] : [code(tie)]), ...sides.map(({ role, text, place }) => `${role} ${code(fit(text, 120))} at ${code(place)}`)].join(", ")}`,
          ...changes.map((text) => `  - ${code(text)}`),
        ].join("\n"),
      );
      const rest = entries.length > shown.length ? [`- and ${digits(entries.length - shown.length)} more`] : [];
      return [`\n#### ${title} (${digits(entries.length)})\n`, ...items, ...rest];
    }),
  ]);
}

function digestOf(result: WireDiffResult, all: boolean): { sections: Section[]; summary: string[] } {
  const { server, calls } = result.wire;
  const client = server === "left" ? "right" : "left";
  const rank = ({ pairedBy }: Pair): number => ["route", "name", "members"].indexOf(pairedBy);
  const pairs = [...result.namedPairs, ...result.pairs].sort((a: Pair, b: Pair) => rank(a) - rank(b));
  const sideOf = (role: string, side: Side): Entry["sides"][number] => {
    if (!("id" in side)) return { role, text: side.name ?? side.text, place: locate(side) };
    const site = side.sites.find(({ kind }) => kind === "type") ?? side.sites[0];
    return { role, text: side.text, place: site ? locate(site) : side.template };
  };
  const entryOf = (pair: Pair): Entry | [] => {
    const [from, to] = pair.sender === "server" ? ([server, client] as const) : ([client, server] as const);
    const isExtra = (change: WireChangeView): boolean => change.kind === (from === "left" ? "removed" : "added");
    const faults = pair.changes.filter(
      (change) => !change.repeated && !isExtra(change) && (change.kind === "unknown") === (pair.verdict === "unknown"),
    );
    if (!all && faults.length === 0) return [];
    const changes = all ? pair.changes.filter((change) => !isExtra(change)) : faults;
    const lines = changes
      .slice(0, all ? Infinity : MOST.changes)
      .map(
        (change) =>
          (change.path === "" ? "" : `${change.path}: `) + inWords(change, change[from], change[to], pair.sender),
      );
    if (changes.length > lines.length) lines.push(`and ${digits(changes.length - lines.length)} more`);
    // One of them may be a missing member under another name.
    const unread = pair.changes.filter(isExtra).map(({ path }) => path);
    if (unread.length > 0 && (all || faults.some((fault) => fault[from] === "absent")))
      lines.push(`sent and not read: ${someOf(unread, all ? Infinity : MOST.changes)}`);
    return {
      tie:
        pair.route === undefined
          ? `Paired by ${pair.pairedBy}`
          : pair.route + (pair.sender === "client" ? ", its body" : ""),
      sides: [sideOf("server", pair[server]), sideOf("client", pair[client])],
      changes: lines,
    };
  };
  const unpaired = (role: string, shapes: readonly ShapeView[]): Section => ({
    title: `Shapes of the ${role} only`,
    entries: shapes.map((shape) => ({ tie: "", sides: [sideOf(role, shape)], changes: [] })),
  });
  const [onlyServer, onlyClient] =
    server === "left" ? [result.onlyLeft, result.onlyRight] : [result.onlyRight, result.onlyLeft];
  const hasConflict = pairs.some(({ verdict }) => verdict === "conflict");
  const sections = [
    ...SECTIONS.filter(([verdict]) => all || verdict === "conflict" || !hasConflict).map(([verdict, title]) => ({
      title,
      entries: pairs.filter((pair) => pair.verdict === verdict).flatMap(entryOf),
    })),
    ...(all ? [unpaired("server", onlyServer), unpaired("client", onlyClient)] : []),
  ];

  const tally = (keys: readonly string[], keyOf: (pair: Pair) => string, prefix = ""): string =>
    keys
      .map((key) => [key, pairs.filter((pair) => keyOf(pair) === key).length] as const)
      .flatMap(([key, n]) => (n > 0 ? `${digits(n)} ${prefix}${key}` : []))
      .join(", ");
  const repeats = pairs.filter(({ verdict }) => verdict === "conflict").length - (sections[0]?.entries.length ?? 0);
  const typed = calls.judged + calls.notJudged + calls.unpaired;
  const summary = [
    pairs.length === 0
      ? "Nothing was paired."
      : `${count(pairs.length, "pair")} (${tally(
          SECTIONS.map(([verdict]) => verdict),
          ({ verdict }) => verdict,
        )}): ${tally(["route", "name", "members"], ({ pairedBy }) => pairedBy, "by ")}.`,
    repeats > 0 && `${count(repeats, "conflict repeats", "conflicts repeat")} a difference that another shows.`,
    typed > 0 &&
      `${count(typed, "typed call")}: ${digits(calls.judged)} judged, ${digits(calls.notJudged)} not judged, ${digits(calls.unpaired)} with no route.`,
    `Shapes left over: ${digits(onlyServer.length)} of the server, ${digits(onlyClient.length)} of the client.`,
    ...result.notes,
    !all && "Use --all for everything.",
  ];
  return {
    sections: sections.filter(({ entries }) => entries.length > 0),
    summary: summary.filter((line) => line !== false),
  };
}

function inWords({ kind }: WireChangeView, sent: string, expected: string, sender: Pair["sender"]): string {
  const reader = sender === "server" ? "client" : "server";
  if (kind === "unknown") return `cannot compare ${sent} with ${expected}`;
  if (kind === "renamed") return `the ${sender} spells it ${sent}`;
  if (kind === "type") return `the ${sender} sends ${sent}, and the ${reader} expects ${expected}`;
  return `the ${reader} requires ${expected}, and the ${sender} does not send it`;
}
