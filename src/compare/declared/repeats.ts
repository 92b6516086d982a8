/** Declarations, schemas and unions of literals that are written out more than once, and agree. */
import { groupBy, ranked } from "../../model/order.js";
import type { Table } from "../../model/table/table.js";
import { dependsOn, homeFor, largestSharing } from "../evidence/dependencies.js";
import { BY_RARE_NAMES, BY_RARE_VALUES, byName, Evidence, type Tie, type Worth } from "../evidence/evidence.js";
import { onOneSide, sideOf } from "../evidence/sides.js";
import { versionOf } from "../evidence/versioned.js";
import { conceptOf } from "../evidence/words.js";
import { importabilityOf } from "../query/equal-named-types.js";
import { placeOfCopy, type Copies, type Copy } from "./copy.js";
import { isPrivate } from "./disagreement.js";
import { definitionOf } from "./equal-copies.js";

export interface Repeat {
  /** The `original` first, where there is one. */
  readonly copies: Copies;
  /** The declaration that the others could use: the one that most of them can import. */
  readonly original?: Copy;
  readonly tie?: Tie;
  /** How much its members or values say, in rare names. */
  readonly weight: number;
  readonly worth: Worth;
  /** The copies are a client's and a server's, in one package. */
  readonly mirrored?: true;
}

/** With this weight, equal members are no coincidence even under other names. */
const RARE_MEMBERS = 5;
const RARE_VALUES = 3;
/** What is named for the one function or component that takes it is expected to be like its neighbours'. */
const ONE_USER =
  /(?:Props|Properties|Options|Opts|Params|Args|Arguments|Deps|Input|Request|Response|Result|State|Context|Emits|Data)(?:Schema|Type)?$/i;

export function findRepeats(variants: readonly Copies[], evidence: Evidence): Repeat[] {
  return variants
    .filter((variant) => variant.length > 1 && variant[0].parts.length > 1)
    .flatMap((variant) => [...groupBy(separate(variant), ({ at }) => versionOf(at)).values()])
    .flatMap((copies) => (copies[0].family === "members" ? ofMembers(copies, evidence) : ofValues(copies, evidence)))
    .filter(({ copies }) => copies.length > 1)
    .map((repeat) =>
      repeat.worth === "finding" && (areWorkingTypes(repeat) || describeOthersCode(repeat))
        ? { ...repeat, worth: "notable" }
        : repeat,
    );
}

/** A client that mirrors its server is no repeat to act on, though the copies on one side of that line may be. */
export function withinSides(repeat: Repeat, evidence: Evidence): Repeat {
  const [first, ...rest] = onOneSide(repeat.copies, placeOfCopy);
  if (!first || rest.length + 1 === repeat.copies.length) return repeat;
  const own = findRepeats([[first, ...rest]], evidence).find(({ worth }) => worth === "finding");
  return own ?? { ...repeat, worth: repeat.worth === "finding" ? "notable" : "minor", mirrored: true };
}

/** Declaration files repeat what the code that they describe does. */
function describeOthersCode({ copies }: Repeat): boolean {
  return copies.every(({ at }) => /\.d\.[cm]?ts$/.test(at.file));
}

/** Each is local to a function, or is the state or the props that one file keeps to itself. */
function areWorkingTypes({ copies }: Repeat): boolean {
  return copies.every(
    (copy) => copy.written?.scope === "local" || (isPrivate(copy) && /(?:State|Props)$/.test(copy.name ?? "")),
  );
}

/** Less what takes its members from a copy, and the overloads of one function after the first. */
function separate(variant: Copies): Copy[] {
  const spelled = variant.filter(
    ({ written, form, family }) =>
      form !== "literal" && !(written?.derived && (form === "schema" || family === "values")),
  );
  const once = [...groupBy(spelled, (copy) => copy.written?.overloads ?? copy).values()].map(([first]) => first);
  // An inline type is a duplicate or a twin as a shape. Only its likeness to a schema is found here.
  const isSchemaAlone =
    once.some(({ form }) => form === "schema") && once.every(({ form }) => form === "schema" || form === "inline");
  return isSchemaAlone ? once : once.filter(({ form }) => form !== "inline");
}

function ofMembers(copies: Copies, evidence: Evidence): Repeat[] {
  const weight = evidence.weightOfMembers(copies[0].parts, copies.length);
  const isOwnThing = ({ name, written }: Copy): boolean => !ONE_USER.test(name ?? "") && !written?.derived;
  const namesakes = [...groupBy(copies, (copy) => conceptOf(copy.name) ?? copy).values()].filter(
    ({ length }) => length > 1,
  );
  const isRare = weight >= RARE_MEMBERS && copies.every(isOwnThing);
  if (isRare && namesakes.length !== 1) return [repeatOf(copies, weight, BY_RARE_NAMES, "notable")];
  if (namesakes.length === 0) return weight < RARE_VALUES ? [] : [repeatOf(copies, weight, undefined, "minor")];
  return namesakes.map((group) => {
    const name = group[0].name ?? "";
    const mixesForms = new Set(group.map(({ form }) => form === "schema")).size > 1;
    const others = copies.filter(
      (copy) => isRare && !group.includes(copy) && (copy.form === "schema") === (group[0].form === "schema"),
    );
    const isSubstantial = group[0].parts.length >= 3 && (weight >= 1.5 || group.length > 2);
    return repeatOf(
      [...group, ...others],
      weight,
      byName(name),
      isSubstantial && !mixesForms ? "finding" : weight >= 1 ? "notable" : "minor",
    );
  });
}

function ofValues(copies: Copies, evidence: Evidence): Repeat[] {
  const { parts } = copies[0];
  const weight = evidence.weightOfValues(parts);
  const concepts = [...groupBy(copies, (copy) => conceptOf(copy.label) ?? copy).values()].sort(
    (a, b) => b.length - a.length,
  );
  const [namesakes = copies] = concepts;
  const declared = namesakes.filter(({ name }) => name !== undefined);
  const isDistinctive = weight >= RARE_VALUES - (copies.length > 2 ? 1 : 0);
  const tie =
    namesakes.length > 1
      ? byName((declared[0] ?? namesakes[0]).label ?? "", !isDistinctive || namesakes.length === copies.length)
      : isDistinctive
        ? BY_RARE_VALUES
        : undefined;
  const chosen = isDistinctive || !tie ? copies : namesakes;
  const hasName = chosen.some(({ name }) => name !== undefined);
  // A short list that two files each keep to themselves is as easy to read as an import, and may part at any time.
  const arePrivateLines =
    declared.every(isPrivate) && (parts.length === 2 || (parts.length < 5 && chosen.length === 2));
  // A literal is no value of an enum, so the one cannot simply stand in for the other.
  const mixesEnums = new Set(chosen.map(({ form }) => form === "enum")).size > 1;
  // Each of two things may have a status of its own, which happens to have the same values.
  const names = new Set(chosen.flatMap(({ name }) => conceptOf(name) ?? []));
  const isFinding =
    (declared.length > 1 &&
      weight >= 1.5 &&
      new Set(declared.map(({ form }) => form)).size === 1 &&
      !arePrivateLines) ||
    (isDistinctive && parts.length >= 3 && chosen.length >= (hasName && names.size < 2 ? 3 : 4));
  const isNotable = tie !== undefined && (hasName || chosen.length > 2) && (isDistinctive || declared.length > 1);
  return [repeatOf(chosen, weight, tie, isFinding && !mixesEnums ? "finding" : isNotable ? "notable" : "minor")];
}

function repeatOf(copies: Copies, weight: number, tie: Tie | undefined, worth: Worth): Repeat {
  const sample = copies.slice(0, 50);
  const reach = (copy: Copy): (number | boolean)[] => {
    const definition = definitionOf(copy);
    const users = sample.filter(
      (user) => user !== copy && definition && importabilityOf(definition, user.package, user.at).importable,
    );
    return [
      sample.filter((user) => dependsOn(user.package, copy.package)).length,
      sideOf(placeOfCopy(copy)) === undefined,
      !/\.(?:server|client)[./]/.test(copy.at.file),
      users.length,
      !copy.at.file.endsWith("x"),
      Number(copy.form !== "schema"),
      Number(copy.written?.scope === "module"),
      Number(/(?:^|[/.-])(?:types?|models?|shared|common|core|constants)[/.]/.test(copy.at.file)),
    ];
  };
  const [original] = ranked(
    sample.filter(({ name }) => name !== undefined),
    reach,
  );
  return {
    copies: original ? [original, ...copies.filter((copy) => copy !== original)] : copies,
    original,
    tie,
    weight,
    worth,
  };
}

/** The part of a repeat that could share one type with no new dependency, if that part is worth a change by itself. */
export function mergeablePart(table: Table, repeat: Repeat): Repeat | undefined {
  if (repeat.mirrored) return undefined;
  const sharing = largestSharing(table, repeat.copies);
  const [inOnePackage = []] = ranked([...groupBy(sharing, (copy) => copy.package).values()], ({ length }) => [length]);
  const [first, ...rest] = homeFor(table, sharing) ? sharing : inOnePackage;
  if (rest.length + 1 === repeat.copies.length) return repeat;
  const names = [first, ...rest].flatMap((copy) => copy?.name ?? []).map((name) => conceptOf(name) ?? name);
  const isEnough = new Set(names).size < names.length || rest.length >= (names.length > 0 ? 2 : 3);
  return first && isEnough ? repeatOf([first, ...rest], repeat.weight, repeat.tie, repeat.worth) : undefined;
}
