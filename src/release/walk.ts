/** Compares every export, and follows the types that they lead to. */
import { ts } from "ts-morph";
import { symbolOfType } from "../analysis/internals.js";
import {
  enter,
  record,
  type Both,
  type Difference,
  type Flow,
  type Outcome,
  type Pair,
  type Place,
  type Step,
  type Touched,
} from "./compare/comparison.js";
import { TypeRelation } from "./compare/relation.js";
import { bind, compareTypeParameters, requiredOf } from "./compare/type-parameters.js";
import { declaredTypesOf } from "./surface/declared-types.js";
import type { Compiled, Export, Exported } from "./surface/exports.js";
import { touchedBetween } from "./surface/touched-names.js";
import { isFromLibrary, isObjectLike, NOMINAL, referenceOf, typeParametersOf } from "./type-facts.js";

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

export function isUnresolved({ symbol }: Exported): boolean {
  return !symbol.declarations && symbol.name === "unknown";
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

/** Whether the name is still there, and still means all that it did. */
function compareNames(at: Place, sides: Both<Compiled>, { before, after, mayBePassedOn }: Export): void {
  if (!before) return record(at, "export-added", "harmless");
  if (!after) return record(at, "export-removed", mayBePassedOn ? "unsure" : "breaks");
  if (isUnresolved(before) || isUnresolved(after)) return record(at, "unresolved", "harmless");
  const [was, is] = [before.symbol.flags, after.symbol.flags];
  const lost = (flags: ts.SymbolFlags): boolean => (was & flags) !== 0 && !(is & flags);
  const kind = (breaks: boolean, message: string): void =>
    record(at, "declaration-kind", breaks ? "breaks" : "harmless", { message });
  const { strict } = at.relation;
  if (before.isValue && !after.isValue) record(at, "value-removed", "breaks");
  else if (lost(SymbolFlags.RegularEnum) && is & SymbolFlags.ConstEnum)
    kind(true, "is a const enum, which has no object at run time");
  if (lost(SymbolFlags.Type)) record(at, "type-removed", "breaks");
  if (!before.isValue && after.isValue) kind(strict, "is also a value");
  if (!(was & SymbolFlags.Type) && is & SymbolFlags.Type) kind(strict, "is also a type");
  if (was & SymbolFlags.Interface && is & SymbolFlags.TypeAlias) {
    // An empty interface is there only to be merged with.
    const isEmpty = before.symbol.declarations?.every(
      (node) => ts.isInterfaceDeclaration(node) && node.members.length === 0 && !node.heritageClauses,
    );
    kind(strict || isEmpty === true, "is an alias, so declarations cannot be merged with it");
  }
  if (!(was & SymbolFlags.Type && is & SymbolFlags.Type)) return;
  const [ours, theirs] = [
    typeParametersOf(before.symbol, sides.before.checker),
    typeParametersOf(after.symbol, sides.after.checker),
  ];
  compareTypeParameters({ ...at, bindings: bind(at.bindings, ours, theirs) }, ours, theirs, false);
}

function compareValues(
  at: Place,
  relation: TypeRelation,
  sides: Both<Compiled>,
  { before, after, style }: Export,
): void {
  if (!before?.isValue || !after?.isValue || isUnresolved(before) || isUnresolved(after)) return;
  // The members of a namespace are exports in their own right.
  if ((before.symbol.flags & SymbolFlags.Value) === SymbolFlags.ValueModule.valueOf()) return;
  if (before.symbol.flags & SymbolFlags.Enum && after.symbol.flags & SymbolFlags.Enum) return;
  const [old, next] = [
    sides.before.checker.getTypeOfSymbol(before.symbol),
    sides.after.checker.getTypeOfSymbol(after.symbol),
  ];
  if (isVersionText(before.symbol, old) && isVersionText(after.symbol, next)) return;
  relation.compare(at, old, next);
  const isAssignable = ({ valueDeclaration }: ts.Symbol): boolean =>
    valueDeclaration !== undefined &&
    ts.isVariableDeclaration(valueDeclaration) &&
    !(valueDeclaration.parent.flags & ts.NodeFlags.Constant);
  if (style === "global" && isAssignable(before.symbol) && !isAssignable(after.symbol))
    record(at, "readonly", "breaks", {
      types: { before: old, after: next },
      message: "is a constant, and could be assigned",
    });
}

/** A constant that holds the version changes with each release. */
function isVersionText({ name }: ts.Symbol, type: ts.Type): boolean {
  return type.isLiteral() && (/version/i.test(name) || (type.isStringLiteral() && /^v?\d+\.\d+\.\d+/.test(type.value)));
}

function compareDefaults(at: Place, relation: TypeRelation, sides: Both<Compiled>, declared: Both<ts.Symbol>): void {
  const [ours, theirs] = [
    typeParametersOf(declared.before, sides.before.checker),
    typeParametersOf(declared.after, sides.after.checker),
  ];
  const bindings = bind(at.bindings, ours, theirs);
  ours.forEach((parameter, index) => {
    const other = theirs[index];
    const [before, after] = [parameter.getDefault(), other?.getDefault()];
    if (index < requiredOf(ours) || !other || !before || !after) return;
    const here = enter({ ...at, bindings }, { kind: "default", index, before: parameter, after: other });
    relation.compareArgument(
      here,
      sides.before.checker.getDeclaredTypeOfSymbol(declared.before),
      declared.before,
      index,
      { before, after },
    );
  });
}

interface Way {
  readonly from: Root | Pair;
  readonly steps: readonly Step[];
}

/** Each pair that the roots lead to, with every way into it. The first of those is on a shortest path. */
function follow(
  relation: TypeRelation,
  roots: readonly Root[],
  isOpen: (pair: Pair) => boolean = () => true,
): Map<Pair, Way[]> {
  const ways = new Map<Pair, Way[]>();
  const visit = (from: Root | Pair, { links }: Outcome): void => {
    for (const { steps, pair } of links.filter((link) => isOpen(link.pair))) {
      const known = ways.get(pair);
      if (known) known.push({ from, steps });
      else ways.set(pair, [{ from, steps }]);
    }
  };
  for (const root of roots) visit(root, root.outcome);
  for (const pair of ways.keys()) visit(pair, relation.pairs.outcomeOf(pair));
  return ways;
}

/** A base travels with the types that extend it. */
function flowsOf(
  pairs: Iterable<Pair>,
  checker: ts.TypeChecker,
): Map<ts.Symbol, Set<Exclude<Flow, "bound" | "exact">>> {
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
  flow: Flow,
  { before, after }: Both<ts.Type>,
): Difference | undefined {
  return relation.trial(relation.start(flow, { differences: [], links: [] }), (at) =>
    relation.compare(at, before, after),
  );
}
