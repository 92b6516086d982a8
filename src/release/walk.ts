/** Compares every export, and follows the types that they lead to. */
import { ts } from "ts-morph";
import { symbolOfType } from "../analysis/internals.js";
import { compareDefaults, compareNames, compareValues, isUnresolved } from "./compare-exports.js";
import type { Both, Difference, Direction, Outcome, Pair, Place, Step, Touched } from "./compare/comparison.js";
import { TypeRelation } from "./compare/relation.js";
import { declaredTypesOf } from "./surface/declared-types.js";
import type { Compiled, Export } from "./surface/exports.js";
import { touchedBetween } from "./surface/touched-names.js";
import { isFromLibrary, isObjectLike, NOMINAL, referenceOf } from "./type-facts.js";

const { SymbolFlags } = ts;

/** One way in which a consumer starts to use an export. */
export interface Root {
  readonly export: Export;
  /** As a value; by naming it; or as the type of what it reads or supplies. */
  readonly use: "value" | "name" | "read" | "supply";
  /** The type arguments that have defaults are left out. */
  readonly bare?: boolean;
  /** No value was seen to lead to the type. */
  readonly assumed?: boolean;
  readonly outcome: Outcome;
}

/** A difference with the whole of a shortest way to it. */
export interface Occurrence {
  readonly root: Root;
  readonly difference: Difference;
  readonly holder: Root | Pair;
}

export interface Walked {
  readonly occurrences: readonly Occurrence[];
  /** The exports that lead to any of these, the nearest first. */
  readonly reaching: (holders: readonly (Root | Pair)[]) => Export[];
}

export function relationOf(sides: Both<Compiled>, strict: boolean, touched: Touched): TypeRelation {
  const declares = (side: Compiled) => (name: string) => declaredTypesOf(side).has(name);
  return new TypeRelation({
    strict,
    touched,
    checkers: { before: sides.before.checker, after: sides.after.checker },
    declares: { before: declares(sides.before), after: declares(sides.after) },
  });
}

export function walk(sides: Both<Compiled>, all: readonly Export[], strict: boolean): Walked {
  const touched = touchedBetween(sides);
  const relation = relationOf(sides, strict, touched);
  const exports = all.filter(
    ({ before, after }) =>
      !before || before.isValue !== after?.isValue || touched.symbols({ before: before.symbol, after: after.symbol }),
  );
  const rootOf = (item: Export, use: Root["use"], compare: (at: Place) => void, bare = false): Root => {
    const outcome: Outcome = { differences: [], links: [] };
    compare(relation.start(use === "supply" ? use : "read", outcome));
    return { export: item, use, bare, outcome };
  };
  const roots = exports.flatMap((item) => [
    rootOf(item, "name", (at) => compareNames(at, sides, item)),
    rootOf(item, "value", (at) => compareValues(at, relation, sides, item)),
  ]);

  // An exported type travels as the values that lead to it do. One that no value leads to may travel either way.
  const flows = flowsOf(follow(relation, roots).keys(), sides.before.checker);
  for (const item of exports) {
    const { before, after } = item;
    if (
      !before ||
      !after ||
      !(before.symbol.flags & SymbolFlags.Type && after.symbol.flags & SymbolFlags.Type) ||
      isUnresolved(before) ||
      isUnresolved(after)
    )
      continue;
    const declared = { before: before.symbol, after: after.symbol };
    const found = strict ? undefined : flows.get(before.symbol);
    const isEnum = !strict && before.symbol.flags & SymbolFlags.Enum;
    // What a package adds to another's interface, consumers find there and do not build.
    const isAddition = item.style === "augmented" || isFromLibrary(before.symbol);
    for (const use of found ??
      (isEnum ? (["supply"] as const) : isAddition ? (["read"] as const) : (["read", "supply"] as const))) {
      roots.push({ ...rootOf(item, use, (at) => relation.link(at, declared)), assumed: !found && !strict });
      roots.push(rootOf(item, use, (at) => compareDefaults(at, relation, sides, declared), true));
    }
  }
  const isOpen = ({ declared, flow }: Pair): boolean => {
    const found = strict ? undefined : declared && flows.get(declared.before);
    return !found || flow === "exact" || found.has(flow === "read" ? flow : "supply");
  };
  // The plainest consumer of a type starts from its own name.
  const ordered = roots.toSorted((a, b) => Number(a.use === "value") - Number(b.use === "value"));
  return walked(relation, follow(relation, ordered, isOpen), roots);
}

interface Way {
  readonly from: Root | Pair;
  readonly steps: readonly Step[];
}

/** Steps that a consumer cannot simply write down count for this many. */
const AWKWARD = 8;

function lengthOf(steps: readonly Step[]): number {
  return steps.reduce(
    (sum, { kind }) => sum + (["argument", "constraint", "default", "computed"].includes(kind) ? AWKWARD : 1),
    0,
  );
}

/** Each pair that the roots lead to, with every way into it. The first of those is on the plainest path. */
function follow(
  relation: TypeRelation,
  roots: readonly Root[],
  isOpen: (pair: Pair) => boolean = () => true,
): Map<Pair, Way[]> {
  const ways = new Map<Pair, Way[]>();
  const distances = new Map<Root | Pair, number>();
  const byDistance: ((Root | Pair)[] | undefined)[] = [[...roots]];
  const done = new Set<Root | Pair>();
  for (const [distance, holders = []] of byDistance.entries()) {
    for (const from of holders) {
      if (done.has(from)) continue;
      done.add(from);
      const { links } = "export" in from ? from.outcome : relation.pairs.outcomeOf(from);
      for (const { steps, pair } of links.filter((link) => isOpen(link.pair))) {
        const through = distance + lengthOf(steps);
        const known = ways.get(pair) ?? [];
        const isPlainer = through < (distances.get(pair) ?? Infinity);
        known[isPlainer ? "unshift" : "push"]({ from, steps });
        ways.set(pair, known);
        if (!isPlainer) continue;
        distances.set(pair, through);
        (byDistance[through] ??= []).push(pair);
      }
    }
  }
  return ways;
}

/** A base travels with the types that extend it. */
function flowsOf(
  pairs: Iterable<Pair>,
  checker: ts.TypeChecker,
): Map<ts.Symbol, Set<Exclude<Direction, "bound" | "exact">>> {
  const flows = new Map<ts.Symbol, Set<"read" | "supply">>();
  const add = (symbol: ts.Symbol | undefined, flow: "read" | "supply"): void => {
    if (!symbol || flows.get(symbol)?.has(flow)) return;
    flows.set(symbol, new Set([...(flows.get(symbol) ?? []), flow].sort()));
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    if (symbol.flags & NOMINAL && type.isClassOrInterface())
      for (const base of checker.getBaseTypes(type)) add(referenceOf(base)?.symbol, flow);
  };
  for (const { declared, before, flow } of pairs) {
    const symbol =
      declared?.before ?? (isObjectLike(before) && symbolOfType(before) ? referenceOf(before)?.symbol : undefined);
    if (flow !== "exact") add(symbol, flow === "read" ? flow : "supply");
  }
  return flows;
}

function walked(relation: TypeRelation, ways: ReadonlyMap<Pair, readonly Way[]>, roots: readonly Root[]): Walked {
  const occurrencesIn = (holder: Root | Pair, { differences }: Outcome): Occurrence[] => {
    if (differences.length === 0) return [];
    let [root, lead] = [holder, [] as readonly Step[]];
    while (!("export" in root)) {
      const [way] = ways.get(root) ?? [];
      if (!way) return [];
      [root, lead] = [way.from, [...way.steps, ...lead]];
    }
    const whole = (difference: Difference): Difference => ({
      ...difference,
      steps: [...lead, ...difference.steps],
      evidence: difference.evidence && whole(difference.evidence),
    });
    return differences.map((difference) => ({ root, holder, difference: whole(difference) }));
  };
  return {
    occurrences: [
      ...roots.flatMap((root) => occurrencesIn(root, root.outcome)),
      ...[...ways.keys()].flatMap((pair) => occurrencesIn(pair, relation.pairs.outcomeOf(pair))),
    ],
    reaching: (holders) => {
      const seen = new Set(holders);
      const found = new Set<Export>();
      for (const holder of seen) {
        if ("export" in holder) found.add(holder.export);
        else for (const { from } of ways.get(holder) ?? []) seen.add(from);
      }
      return [...found];
    },
  };
}

/** The differences between two types that a probe has named, each with the steps from there. */
export function differencesBetween(
  relation: TypeRelation,
  flow: Direction,
  { before, after }: Both<ts.Type>,
): Difference | undefined {
  return relation.trial(relation.start(flow, { differences: [], links: [] }), (at) =>
    relation.compare(at, before, after),
  );
}
