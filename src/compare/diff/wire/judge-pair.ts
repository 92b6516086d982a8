/** The verdict on one type of a server and one of its client. */
import { printBriefly } from "../../../model/types/print.js";
import { membersOf, resolve, type TypeRef } from "../../../model/types/types.js";
import {
  judgeJson,
  printMemberPath,
  type JsonDifference,
  type JsonSide,
  type MemberPath,
} from "../../contracts/judge-json.js";
import type { ChangeKind } from "../../types/change.js";
import type { Verdict } from "../verdict.js";
import { fold, signatureOf, type WireType } from "./wire-types.js";

export interface Match {
  readonly server: WireType;
  readonly client: WireType;
  readonly pairedBy: "route" | "name" | "members";
  /** Who writes the JSON. */
  readonly sender: "server" | "client";
  /** `GET /api/orders/:id` */
  readonly route?: string;
}

export interface WireChange {
  readonly path: MemberPath;
  /** A member is `missing` from what is sent, and `extra` when the reader does not know it. */
  readonly kind: Extract<ChangeKind, "type" | "renamed" | "unknown"> | "missing" | "extra";
  readonly sent: string;
  readonly expected: string;
  /** Of a missing member: those that are sent beside it and not read, of which one may be it under another name. */
  readonly unread?: readonly string[];
  /** Equal for one difference between two types, whichever pairs hold them. */
  readonly cause?: string;
}

export interface WirePair extends Match {
  readonly verdict: Verdict;
  readonly changes: readonly WireChange[];
  /** It conflicts only in that the server may send null, or nothing, where the client allows none. */
  readonly onlyNulls: boolean;
  /** False where a side is not known at all. */
  readonly compared: boolean;
}

export function judgePair(match: Match): WirePair {
  const fromServer = match.sender === "server";
  const [sent, read] = fromServer ? [match.server, match.client] : [match.client, match.server];
  const { differences, unknown } = judgeJson(sent, read, { strictNulls: fromServer, ignoresCase: !fromServer });
  const wrong = differences.map((difference) => changeOf(difference, sent, read));
  const names = new Set(
    read.refs.flatMap((ref) => membersOf(read.types, ref)).map(({ name, kind }) => kind ?? fold(name)),
  );
  const extra = (match.pairedBy === "route" || names.has("index") ? [] : sent.refs)
    .flatMap((ref) => membersOf(sent.types, ref))
    .filter(({ name, kind }) => kind === undefined && !names.has(fold(name)))
    .map(({ name, type }): WireChange => ({
      path: [name],
      kind: "extra",
      sent: printBriefly(sent.types, type, 60),
      expected: "absent",
    }));
  const unjudged = unknown.map((path): WireChange => ({
    path,
    kind: "unknown",
    sent: textAt(sent, path),
    expected: textAt(read, path),
  }));
  // Where only their members tie two types, and the reader has one of its own, they may be two different things.
  const isDoubtful =
    match.pairedBy === "members" && wrong.some(({ kind, path }) => kind !== "type" && path.length === 1);
  const isCertain = ({ kind }: WireChange): boolean => kind === "type" || !isDoubtful;
  const verdict = wrong.some(isCertain)
    ? "conflict"
    : wrong.length + extra.length > 0
      ? "similar"
      : unjudged.length > 0
        ? "unknown"
        : "equivalent";
  const onlyNulls = verdict === "conflict" && fromServer && judgeJson(sent, read).verdict !== "mismatch";
  const compared = unknown.every((path) => path.some((step) => step !== null));
  return {
    ...match,
    verdict,
    onlyNulls,
    changes: [...wrong, ...extra, ...unjudged],
    compared: compared || wrong.length > 0,
  };
}

function changeOf(difference: JsonDifference, sent: JsonSide, read: JsonSide): WireChange {
  const { path, expected } = difference;
  const last = path.findLastIndex((step) => step !== null);
  const holders = [sent, read].map((side) =>
    typesAt(side, path.slice(0, last)).map((ref) => signatureOf(side.types, ref)),
  );
  const cause = last < 0 ? undefined : JSON.stringify([holders, printMemberPath(path.slice(last))]);
  if (difference.kind === "type") return { path, kind: "type", sent: difference.sent, expected, cause };
  const name = path.at(-1) ?? "";
  const respelled = difference.sentMembers.find((other) => fold(other) === fold(name));
  return respelled === undefined
    ? { path, kind: "missing", sent: "absent", expected, unread: difference.sentMembers, cause }
    : { path, kind: "renamed", sent: respelled, expected: name, cause };
}

function textAt(side: JsonSide, path: MemberPath): string {
  return (
    typesAt(side, path)
      .map((ref) => printBriefly(side.types, ref, 60))
      .join(" | ") || "what may or may not be there"
  );
}

/** What stands at a path, other than null. */
function typesAt({ types, refs }: JsonSide, path: MemberPath): TypeRef[] {
  const armsOf = (ref: TypeRef): TypeRef[] => {
    const node = resolve(types, ref);
    return node.kind === "union" ? node.types.flatMap(armsOf) : ref === "null" || ref === "undefined" ? [] : [ref];
  };
  const below = (ref: TypeRef, step: string | null): TypeRef[] => {
    const node = resolve(types, ref);
    if (node.kind === "array") return [node.element];
    const members = membersOf(types, ref);
    return members.flatMap(({ name, kind, type }) =>
      (step === null ? kind === "index" : fold(name) === fold(step)) ? type : [],
    );
  };
  return path.reduce<TypeRef[]>(
    (current, step) => [...new Set(current.flatMap((ref) => below(ref, step)).flatMap(armsOf))],
    refs.flatMap(armsOf),
  );
}
