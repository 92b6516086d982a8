/** Puts the differences of one comparison into a sentence. */
import { count } from "../../model/text.js";
import type { Comparison } from "./judge-calls.js";
import { printMemberPath, type JsonDifference, type MemberPath } from "./judge-json.js";

type Missing = Extract<JsonDifference, { kind: "missing" }>;
type Mistyped = Extract<JsonDifference, { kind: "type" }>;
type PathPrinter = (path: MemberPath) => string;

const MOST_FAULTS = 3;
const MOST_NAMES = 6;

export function describeMismatch(endpoint: string, { direction, read, differences }: Comparison): string {
  const isArguments = direction === "request" && endpoint.startsWith("IPC");
  const [subject, reader] = direction === "reply" ? ["reply", "caller"] : [isArguments ? "message" : "body", "handler"];
  const print: PathPrinter = (path) => {
    const [first, ...rest] = path;
    if (!isArguments || typeof first !== "string") return printMemberPath(path);
    return rest.length > 0 ? printMemberPath(rest) : `argument ${Number(first) + 1}`;
  };
  const faults = [
    ...describeMissing(
      differences.filter((difference) => difference.kind === "missing"),
      print,
    ),
    ...differences.filter((difference) => difference.kind === "type").map((item) => describeMistyped(item, print)),
  ];
  const others = faults.length - MOST_FAULTS;
  const more = others > 0 ? `; and the type of ${count(others, "more member")} differs too` : "";
  return `The ${subject} of ${endpoint} does not fit the ${reader}'s ${read.name ?? "type"}: ${faults.slice(0, MOST_FAULTS).join("; ")}${more}.`;
}

function describeMissing(missing: readonly Missing[], print: PathPrinter): string[] {
  const [first] = missing;
  if (!first) return [];
  const parentOf = ({ path }: Missing): string => printMemberPath(path.slice(0, -1));
  if (missing.some((other) => parentOf(other) !== parentOf(first)))
    return [`it lacks ${someMembers(missing.map(({ path }) => print(path)))}`];

  const parent = first.path.slice(0, -1);
  const where = parent.length === 0 ? "" : print(parent);
  const holder = where.endsWith("[]") ? `each element${where === "[]" ? "" : ` of ${where.slice(0, -2)}`}` : where;
  const names = someMembers(missing.map(({ path }) => printMemberPath(path.slice(-1))));
  // These tell how the request went, and are no other name for what is missing.
  const instead = first.sentMembers.filter((name) => name !== "success" && name !== "ok");
  return [`${holder || "it"} lacks ${names}${instead.length > 0 ? ` (it has ${someMembers(instead)})` : ""}`];
}

function describeMistyped({ path, sent, expected }: Mistyped, print: PathPrinter): string {
  if (path.length > 0) return `it has ${sent} for ${print(path)}, not ${expected}`;
  const isArray = (text: string): boolean => text.split(/ \| (?![^{]*\})/).every((arm) => arm.endsWith("[]"));
  if (isArray(sent) && expected.startsWith("{") && !isArray(expected))
    return `it is an array, not the object ${expected}`;
  if (isArray(expected) && sent.startsWith("{") && !isArray(sent)) return `it is the object ${sent}, not an array`;
  return `it is ${sent === "undefined" ? "empty" : sent}, not ${expected}`;
}

/** One name more takes less room than saying that there is one more. */
function someMembers(names: readonly string[]): string {
  if (names.length <= MOST_NAMES + 1) return names.join(", ");
  return `${names.slice(0, MOST_NAMES).join(", ")} and ${count(names.length - MOST_NAMES, "other member")}`;
}
