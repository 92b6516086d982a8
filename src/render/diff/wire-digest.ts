/** The digest of a diff of a .NET server and its client. */
import { locate } from "../../model/table/table.js";
import { count, digits, someOf } from "../../model/text.js";
import type { WireChangeView, WireDiffResult, WirePairView, WireTypeView } from "../../results/diff-wire.js";
import type { ShapeView } from "../../results/views.js";
import type { Digest, Section } from "./sections.js";

type Side = ShapeView | WireTypeView;
type Pair = WirePairView<Side>;

export interface WireEntry {
  /** What ties the two sides. A shape that is left over has none. */
  readonly tie?: string;
  readonly sides: readonly { readonly role: string; readonly text: string; readonly place: string }[];
  readonly changes: readonly string[];
}

const TITLES = {
  conflict: "Conflict: what one side sends does not fit what the other reads",
  onlyNulls: "Conflict: the server may send null, or nothing, where the client needs a value",
  similar: "Similar: a member on one side only, or spelled differently",
  unknown: "Unknown: a part could not be compared",
  equivalent: "Equivalent: what is sent fits",
} as const;
const TIES = ["route", "name", "members"] as const;
const MOST_CHANGES = 6;

/** Without `all` it holds the conflicts, or where there is none, what comes closest to one. */
export function wireDigestOf(result: WireDiffResult, all: boolean): Digest<WireEntry> {
  const { server } = result.wire;
  const pairs = [...result.namedPairs, ...result.pairs].sort(
    (a: Pair, b: Pair) => TIES.indexOf(a.pairedBy) - TIES.indexOf(b.pairedBy),
  );
  const conflicts = pairs.filter(({ verdict }) => verdict === "conflict");
  const shown = all || conflicts.length === 0 ? pairs : conflicts;
  const sections = Object.entries(TITLES).map(([key, title]) => ({
    title,
    entries: shown
      .filter(({ verdict, onlyNulls }) => (onlyNulls ? "onlyNulls" : verdict) === key)
      .flatMap((pair) => entryOf(pair, server, all)),
  }));
  const [ofServer, ofClient] =
    server === "left" ? [result.onlyLeft, result.onlyRight] : [result.onlyRight, result.onlyLeft];
  const leftOver = (role: string, shapes: readonly ShapeView[]): Section<WireEntry> => ({
    title: `Shapes of the ${role} only`,
    entries: all ? shapes.map((shape) => ({ sides: [sideOf(role, shape)], changes: [] })) : [],
  });

  const { judged, notJudged, unpaired } = result.wire.calls;
  const repeats = conflicts.filter((pair) => entryOf(pair, server, all).length === 0).length;
  const verdicts = tally(
    Object.keys(TITLES),
    pairs.map(({ verdict }) => verdict),
  );
  const ties = tally(
    TIES.map((tie) => `by ${tie}`),
    pairs.map(({ pairedBy }) => `by ${pairedBy}`),
  );
  const summary = [
    pairs.length === 0 ? "Nothing was paired." : `${count(pairs.length, "pair")} (${verdicts}): ${ties}.`,
    repeats > 0 && `${count(repeats, "conflict repeats", "conflicts repeat")} a difference that another shows.`,
    judged + notJudged + unpaired > 0 &&
      `${count(judged + notJudged + unpaired, "typed call")}: ${digits(judged)} judged, ${digits(notJudged)} not judged, ${digits(unpaired)} with no route.`,
    ofServer.length + ofClient.length > 0 &&
      `Shapes left over: ${digits(ofServer.length)} of the server, ${digits(ofClient.length)} of the client.`,
    ...result.notes,
    !all && "Use --all for everything.",
  ];
  return {
    sections: [...sections, leftOver("server", ofServer), leftOver("client", ofClient)].filter(
      ({ entries }) => entries.length > 0,
    ),
    summary: summary.filter((line) => line !== false),
  };
}

/** `2 conflict, 1 similar` */
function tally(keys: readonly string[], values: readonly string[]): string {
  return keys
    .flatMap((key) => {
      const n = values.filter((value) => value === key).length;
      return n > 0 ? `${digits(n)} ${key}` : [];
    })
    .join(", ");
}

/** None if the pair has nothing of its own to act on. */
function entryOf(pair: Pair, server: "left" | "right", all: boolean): WireEntry[] {
  const client = server === "left" ? "right" : "left";
  const [from, to] = pair.sender === "server" ? ([server, client] as const) : ([client, server] as const);
  const isUnread = ({ kind }: WireChangeView): boolean => kind === (from === "left" ? "removed" : "added");
  const isOwn = ({ kind, repeated }: WireChangeView): boolean =>
    !repeated && (kind !== "unknown" || pair.verdict === "unknown");
  const changes = pair.changes.filter((change) => !isUnread(change) && (all || isOwn(change)));
  if (changes.length === 0 && !all) return [];

  const most = all ? Infinity : MOST_CHANGES;
  const lines = changes
    .slice(0, most)
    .map(
      (change) =>
        (change.path === "" ? "" : `${change.path}: `) + inWords(change, change[from], change[to], pair.sender),
    );
  if (changes.length > most) lines.push(`and ${digits(changes.length - most)} more`);
  // One of them may be a missing member under another name.
  const unread = new Set([
    ...changes.flatMap((change) => change.unread ?? []),
    ...(all ? pair.changes.filter(isUnread).map(({ path }) => path) : []),
  ]);
  if (unread.size > 0) lines.push(`sent and not read: ${someOf([...unread], most)}`);
  const tie =
    pair.route === undefined
      ? `Paired by ${pair.pairedBy}`
      : pair.route + (pair.sender === "client" ? ", its body" : "");
  return [{ tie, sides: [sideOf("server", pair[server]), sideOf("client", pair[client])], changes: lines }];
}

function sideOf(role: string, side: Side): WireEntry["sides"][number] {
  if (!("id" in side)) return { role, text: side.name ?? side.text, place: locate(side) };
  const site = side.sites.find(({ kind }) => kind === "type") ?? side.sites[0];
  if (!site) return { role, text: side.text, place: side.template };
  // The compiler moves the code of an async method into a class of its own, `<Get>d__1`.
  return {
    role,
    text: side.text,
    place: locate({ ...site, owner: site.owner.replace(/\+<(\w+)>\w+::MoveNext$/, "::$1") }),
  };
}

function inWords({ kind }: WireChangeView, sent: string, expected: string, sender: Pair["sender"]): string {
  const reader = sender === "server" ? "client" : "server";
  if (kind === "unknown") return `cannot compare ${sent} with ${expected}`;
  if (kind === "renamed") return `the ${sender} spells it ${sent}`;
  if (kind === "type") return `the ${sender} sends ${sent}, and the ${reader} expects ${expected}`;
  return `the ${reader} requires ${expected}, and the ${sender} does not send it`;
}
