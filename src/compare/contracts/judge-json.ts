/**
 * Judges what a sender sends against what a reader takes it for. Both are JSON types, as model/table/contracts.ts
 * defines them. A reader may know more than the sender's type says, so only what cannot fit is a difference.
 */
import { printName } from "../../model/types/print.js";
import type { Member, TypeRef, Types } from "../../model/types/types.js";
import {
  armsOf,
  elementsOf,
  is,
  isFixedTuple,
  kindOf,
  mayEqual,
  membersOf,
  printArms,
  sharedNames,
  type Arm,
} from "./json-arms.js";

/** One side: a value of any of `refs`, as a route has several replies. */
export interface JsonSide {
  readonly types: Types;
  readonly refs: readonly TypeRef[];
}

/** Member names from the outside in. `null` stands for the elements of an array or the values of a dictionary. */
export type MemberPath = readonly (string | null)[];

export type JsonDifference =
  /** The reader requires the member, and nothing sends it. `sentMembers` are those that are sent in its place. */
  | {
      readonly kind: "missing";
      readonly path: MemberPath;
      readonly expected: string;
      readonly sentMembers: readonly string[];
      /** How many members the reader requires of this object, and how many of its members are sent. */
      readonly required: number;
      readonly found: number;
    }
  | { readonly kind: "type"; readonly path: MemberPath; readonly expected: string; readonly sent: string };

export interface Judgement {
  /** A known difference is a mismatch, whatever else is unknown. With none, anything unknown leaves it not judged. */
  readonly verdict: "fits" | "mismatch" | "not-judged";
  readonly differences: readonly JsonDifference[];
  /** Where a type is not known. The empty path means that nothing was compared. */
  readonly unknown: readonly MemberPath[];
}

export interface JudgeOptions {
  /** The reader matches member names whatever their case. */
  readonly ignoresCase?: boolean;
  /** Members of the outermost object that may be missing. */
  readonly excused?: readonly string[];
  /** The reader lays an object whose members are all optional over what it has, so nothing inside one is required. */
  readonly merges?: boolean;
  /** A member or an element that may be null or absent does not fit one that may not. */
  readonly strictNulls?: boolean;
}

type Outcome = Omit<Judgement, "verdict">;

interface Sides extends JudgeOptions {
  readonly sent: Types;
  readonly read: Types;
  readonly done: Map<string, Outcome>;
}

const FITS: Outcome = { differences: [], unknown: [] };
const UNKNOWN: Outcome = { differences: [], unknown: [[]] };
/** Of each list, at each level. A type that doubles at every level has more paths than anyone can use. */
const MOST_PATHS = 50;

export function judgeJson(sent: JsonSide, read: JsonSide, options: JudgeOptions = {}): Judgement {
  const sides = { ...options, sent: sent.types, read: read.types, done: new Map<string, Outcome>() };
  const { differences: all, unknown } = sent.refs.length === 0 ? UNKNOWN : compare(sides, sent.refs, read.refs);
  const isExcused = ({ kind, path }: JsonDifference): boolean =>
    kind === "missing" && path.length === 1 && options.excused?.includes(path[0] ?? "") === true;
  const differences = all.filter((difference) => !isExcused(difference));
  const verdict = differences.length > 0 ? "mismatch" : unknown.length > 0 ? "not-judged" : "fits";
  return { verdict, differences: withoutRepeats(differences), unknown };
}

/** `items[].id`, and nothing for the whole value. */
export function printMemberPath(path: MemberPath): string {
  return path.map((name, i) => (name === null ? "[]" : (i > 0 ? "." : "") + printName({ name }))).join("");
}

function compare(sides: Sides, sent: readonly TypeRef[], read: readonly TypeRef[]): Outcome {
  const key = `${sent.join("|")} ${read.join("|")}`;
  let outcome = sides.done.get(key);
  if (!outcome) sides.done.set(key, (outcome = compareArms(sides, armsOf(sides.sent, sent), armsOf(sides.read, read))));
  return outcome;
}

/** `compare` for a member or an element that the reader requires. */
function compareRequired(
  sides: Sides,
  sent: readonly TypeRef[],
  read: readonly TypeRef[],
  mayBeAbsent = false,
): Outcome {
  const outcome = compare(sides, sent, read);
  if (!sides.strictNulls || outcome.differences.some(({ path }) => path.length === 0)) return outcome;
  const [ours, theirs] = [armsOf(sides.sent, sent), armsOf(sides.read, read)];
  const accepts = theirs.some((arm) => (kindOf(arm) ?? "nothing") === "nothing");
  if (accepts || !(mayBeAbsent || ours.some((arm) => is(arm, "null")))) return outcome;
  const text = printArms(sides.sent, ours) + (mayBeAbsent ? " | undefined" : "");
  const difference = { kind: "type" as const, path: [], expected: printArms(sides.read, theirs), sent: text };
  return { ...outcome, differences: [difference, ...outcome.differences] };
}

function compareArms(sides: Sides, sent: readonly Arm[], read: readonly Arm[]): Outcome {
  if (sent.length === 0 || read.some((arm) => arm.kind === "cut" || is(arm, "unknown", "any"))) return FITS;
  if (read.length === 0 || [...sent, ...read].some((arm) => kindOf(arm) === undefined)) return UNKNOWN;
  // That both sides allow null says nothing of their other values.
  const values = sent.filter((arm) => kindOf(arm) !== "nothing");
  if (values.length === 0 && read.some((arm) => kindOf(arm) === "nothing")) return FITS;

  const outcomes = read.flatMap((arm) => {
    const alike = values.filter((value) => kindOf(value) === kindOf(arm) && mayEqual(value, arm));
    return alike.length === 0 ? [] : { arm, alike, outcome: compareInside(sides, alike, arm) };
  });
  const fitting = outcomes.filter(({ outcome }) => outcome.differences.length === 0);
  if (fitting.length > 0)
    return (fitting.find(({ outcome }) => outcome.unknown.length === 0) ?? fitting[0])?.outcome ?? FITS;
  const [closest] = outcomes.toSorted((a, b) => sharedNames(b.alike, b.arm) - sharedNames(a.alike, a.arm));
  if (closest) return closest.outcome;
  const difference = {
    kind: "type" as const,
    path: [],
    expected: printArms(sides.read, read),
    sent: printArms(sides.sent, sent),
  };
  return { differences: [difference], unknown: [] };
}

/** `sent` are all of the same kind as `read`. */
function compareInside(sides: Sides, sent: readonly Arm[], read: Arm): Outcome {
  if (read.kind === "object") return compareObjects(sides, sent.flatMap(membersOf), read.members);
  if (kindOf(read) !== "array") return FITS;
  if (read.kind === "tuple" && [read, ...sent].every(isFixedTuple)) {
    const at = (i: number): TypeRef[] => sent.flatMap((arm) => elementsOf(arm)[i] ?? []);
    return merge(read.elements.map(({ type }, i) => below(String(i), compare(sides, at(i), [type]))));
  }
  return below(null, compareRequired(sides, sent.flatMap(elementsOf), elementsOf(read)));
}

/** `sent` holds the members of every object that may be sent, so a member is missing only if none of them has it. */
function compareObjects(sides: Sides, sent: readonly Member[], read: readonly Member[]): Outcome {
  const fold = (name: string): string => (sides.ignoresCase ? name.toLowerCase() : name);
  const typesOf = (members: readonly Member[]): TypeRef[] => [...new Set(members.map(({ type }) => type))];
  const named = sent.filter(({ kind }) => kind === undefined);
  const isOpen = named.length < sent.length;
  const isOnlyDeclared = sent.some(({ kind, type }) => kind === "spread" && type === "unknown");
  const readNames = new Set(read.map(({ name }) => fold(name)));
  const unread = sent.filter(({ name, kind }) => kind === "index" || (!kind && !readNames.has(fold(name))));
  const counts = {
    required: read.filter(({ optional, kind }) => !optional && !kind).length,
    found: new Set(named.map(({ name }) => fold(name)).filter((name) => readNames.has(name))).size,
  };

  const isPatch = sides.merges === true && counts.required === 0 && read.length > 1;

  return merge(
    read.map(({ name, type, optional, kind }): Outcome => {
      if (kind === "index") return below(null, compareRequired(sides, typesOf(unread), [type]));
      if (kind !== undefined) return UNKNOWN;
      const found = typesOf(named.filter((member) => fold(member.name) === fold(name)));
      const arms = armsOf(sides.read, [type]);
      if (optional && armsOf(sides.sent, found).every((arm) => kindOf(arm) === "nothing")) return FITS;
      const mayBeAbsent = named.some((member) => member.optional && fold(member.name) === fold(name));
      if (found.length > 0) {
        const outcome = optional ? compare(sides, found, [type]) : compareRequired(sides, found, [type], mayBeAbsent);
        // What a row or another service holds in a list or an object is often declared as it is stored, or just wrongly.
        const isDoubtful =
          isOnlyDeclared &&
          outcome.differences.some(({ path }) => path.length === 0) &&
          [...arms, ...armsOf(sides.sent, found)].some((arm) => kindOf(arm) === "array" || kindOf(arm) === "object");
        const needed = outcome.differences.filter(
          ({ kind, path }) => !isPatch || kind === "type" || path.includes(null),
        );
        return below(name, isDoubtful ? UNKNOWN : { ...outcome, differences: needed });
      }
      if (arms.some((arm) => is(arm, "undefined"))) return FITS;
      if (isOpen) return below(name, UNKNOWN);
      const sentMembers = [...new Set(unread.map((member) => member.name))];
      return {
        differences: [{ kind: "missing", path: [name], expected: printArms(sides.read, arms), sentMembers, ...counts }],
        unknown: [],
      };
    }),
  );
}

function below(step: string | null, { differences, unknown }: Outcome): Outcome {
  return {
    differences: differences.map((difference) => ({ ...difference, path: [step, ...difference.path] })),
    unknown: unknown.map((path) => [step, ...path]),
  };
}

/** The outermost come first. */
function merge(outcomes: readonly Outcome[]): Outcome {
  const differences = outcomes.flatMap((outcome) => outcome.differences).sort((a, b) => a.path.length - b.path.length);
  const unknown = outcomes.flatMap((outcome) => outcome.unknown).sort((a, b) => a.length - b.length);
  return { differences: differences.slice(0, MOST_PATHS), unknown: unknown.slice(0, MOST_PATHS) };
}

/** A recursive type shows one difference at every level: `name`, `children[].name` and so on. */
function withoutRepeats(differences: readonly JsonDifference[]): JsonDifference[] {
  const repeats = (inner: JsonDifference, outer: JsonDifference): boolean =>
    inner.kind === outer.kind &&
    inner.path.length > outer.path.length &&
    inner.path.at(-1) === outer.path.at(-1) &&
    outer.path.slice(0, -1).every((step, i) => inner.path[i] === step) &&
    (inner.kind === "missing" || inner.expected === outer.expected);
  return differences.filter((inner) => !differences.some((outer) => repeats(inner, outer)));
}
