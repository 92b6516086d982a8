/** `diff` of a .NET server and its TypeScript client, in either order. */
import { findNameClashes } from "../compare/collisions/name-clashes.js";
import { printMemberPath } from "../compare/contracts/judge-json.js";
import { compareWire } from "../compare/diff/wire/compare-wire.js";
import type { WireChange, WirePair } from "../compare/diff/wire/judge-pair.js";
import type { WireType } from "../compare/diff/wire/wire-types.js";
import { describeChange, type ChangeView } from "../compare/types/change.js";
import { groupBy } from "../model/order.js";
import { sumFiles } from "../model/table/file-counts.js";
import type { Table } from "../model/table/table.js";
import { NOT_KNOWN } from "../model/types/assignability.js";
import { printName, printType } from "../model/types/print.js";
import type { WireChangeView, WireDiffResult, WirePairView, WireTypeView } from "../results/diff-wire.js";
import { resultOf, viewPackage, viewShape } from "../results/views.js";

/** Nothing unless exactly one side is of assemblies. */
export function diffOnTheWire(
  labels: readonly [string, string],
  [left, right]: readonly Table[],
  { camelCase = true }: { readonly camelCase?: boolean },
): WireDiffResult | undefined {
  const isServer = ({ packages }: Table): boolean => packages.every(({ assembly }) => assembly);
  if (!left || !right || isServer(left) === isServer(right)) return undefined;
  const server = isServer(left) ? "left" : "right";
  /** The server's and the client's, as left and right, or the reverse. */
  const ordered = <T>(a: T, b: T): readonly [T, T] => (server === "left" ? [a, b] : [b, a]);
  const [ours, theirs] = ordered(left, right);
  const { packages, pairs, calls, onlyServer, onlyClient } = compareWire(ours, theirs, { camelCase });

  const told = firstOfEachCause(pairs);
  const viewPair = <T>(pair: WirePair, ofServer: T, ofClient: T): WirePairView<T> => {
    const [a, b] = ordered(ofServer, ofClient);
    const { verdict, pairedBy, sender, route, onlyNulls } = pair;
    const leftSends = (sender === "server") === (server === "left");
    const changes = pair.changes.map((change) =>
      viewWireChange(change, leftSends, change.cause !== undefined && !told.has(change)),
    );
    return {
      verdict,
      left: a,
      right: b,
      changes,
      assignable: NOT_KNOWN,
      pairedBy,
      sender,
      ...(onlyNulls && { onlyNulls }),
      ...(route !== undefined && { route }),
    };
  };
  const [onlyLeft, onlyRight] = ordered(onlyServer, onlyClient);
  return {
    ...resultOf({
      files: sumFiles([left.files, right.files]),
      diagnostics: [...left.diagnostics, ...right.diagnostics],
    }),
    left: { target: labels[0], packages: left.packages.map(viewPackage) },
    right: { target: labels[1], packages: right.packages.map(viewPackage) },
    versions: false,
    wire: { server, calls },
    pairs: pairs.flatMap((pair) => {
      const [a, b] = [pair.server.shape, pair.client.shape];
      return a && b ? viewPair(pair, viewShape(a), viewShape(b)) : [];
    }),
    namedPairs: pairs.flatMap((pair) =>
      pair.server.shape && pair.client.shape
        ? []
        : viewPair(pair, viewWireType(pair.server), viewWireType(pair.client)),
    ),
    onlyLeft: onlyLeft.map(viewShape),
    onlyRight: onlyRight.map(viewShape),
    removedExports: [],
    addedExports: [],
    nameClashes: findNameClashes(
      ordered<Table["packages"]>(packages, theirs.packages).flat(),
      (holders) => new Set(holders.map(({ assembly }) => !assembly)).size === 2,
    ),
    notes: ["The assembly's types are compared as they would travel in JSON."],
  };
}

/** A difference inside a type shows in every pair that holds the type. It is told where its path is shortest. */
function firstOfEachCause(pairs: readonly WirePair[]): Set<WireChange> {
  const changes = pairs.filter(({ verdict }) => verdict === "conflict").flatMap((pair) => pair.changes);
  const depth = ({ path }: WireChange): number => path.filter((step) => step !== null).length;
  const firsts = [
    ...groupBy(
      changes.sort((a, b) => depth(a) - depth(b)),
      ({ cause }) => cause,
    ).values(),
  ].map(([first]) => first);
  return new Set([...firsts, ...pairs.filter(({ verdict }) => verdict !== "conflict").flatMap((pair) => pair.changes)]);
}

function viewWireChange(
  { path, kind, sent, expected, unread }: WireChange,
  leftSends: boolean,
  repeated: boolean,
): WireChangeView {
  const isOnlyRight = (kind === "missing") === leftSends;
  const view: ChangeView = {
    path: printMemberPath(path),
    steps: path.map((name) => (name === null ? { kind: "element" } : { kind: "member", name: printName({ name }) })),
    kind: kind === "missing" || kind === "extra" ? (isOnlyRight ? "added" : "removed") : kind,
    left: leftSends ? sent : expected,
    right: leftSends ? expected : sent,
  };
  return { ...view, message: describeChange(view), ...(unread && { unread }), ...(repeated && { repeated }) };
}

function viewWireType({ types, refs, name, at: { file, line, column, owner } }: WireType): WireTypeView {
  return {
    text: refs.map((ref) => printType(types, ref)).join(" | "),
    file,
    line,
    column,
    ...(name !== undefined && { name }),
    ...(owner !== undefined && { owner }),
  };
}
