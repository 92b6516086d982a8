/** Walks from a package's entry points to every type that a consumer can get hold of, inferred ones included. */
import { ts } from "ts-morph";
import { groupBy } from "../../model/order.js";
import type { Usage } from "../../model/table/table.js";
import type { Encoder } from "../encode/encoder.js";
import { symbolOfType } from "../internals.js";
import { compareNodes } from "../syntax.js";
import type { ExportedSymbol } from "./exports.js";
import { partsOf, type Polarity, type Step } from "./type-steps.js";

export interface ExportPath {
  /** `getUser() > return > address` */
  readonly path: string;
  /** The path with parameters by position. */
  readonly key: string;
}

/** One way of meeting an object type. */
export interface ReachedType extends ExportPath {
  readonly type: ts.Type;
  /** All that can stand there: the type, or a union that holds it. */
  readonly slot: ts.Type;
  /** The key of the object type that it is a part of. */
  readonly parent: string | undefined;
  readonly usage: Usage;
}

/** Builders return a new instantiation of themselves from every method. These bounds end the walk through them. */
const MOST_STEPS = 24;
const MOST_INSTANTIATIONS = 24;

const [READ, SUPPLY] = [1, 2];

interface Visit extends ExportPath {
  readonly type: ts.Type;
  readonly steps: number;
  readonly parent: string | undefined;
  readonly next: (readonly [Visit, Polarity])[];
  usage: number;
}

interface Arrival extends ExportPath {
  readonly slot: ts.Type;
  readonly from: Visit | undefined;
  readonly polarity: Polarity;
  readonly to: Visit;
}

/** Shortest paths first. */
export function reachableTypesFrom(
  encoder: Encoder,
  exported: readonly ExportedSymbol[],
  isOwn: (node: ts.Node) => boolean,
): ReachedType[] {
  const { checker } = encoder;
  const visits = new Map<ts.Type, Visit>();
  const instantiations = new Map<ts.Symbol | undefined, number>();
  const arrivals: Arrival[] = [];
  const byDepth: Visit[][] = [];

  const arrive = (
    slot: ts.Type,
    exportPath: ExportPath,
    from: Visit | undefined,
    polarity: Polarity,
    steps: number,
  ): Visit[] =>
    armsOf(slot).flatMap((type) => {
      let visit = visits.get(type);
      if (!visit) {
        const symbol = type.aliasSymbol ?? symbolOfType(type);
        const isAnonymous =
          type.flags & ts.TypeFlags.Object &&
          (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Instantiated &&
          !type.aliasSymbol;
        const count = isAnonymous ? (instantiations.get(symbol) ?? 0) + 1 : 0;
        if (isAnonymous) instantiations.set(symbol, count);
        if (steps > MOST_STEPS || count > MOST_INSTANTIATIONS) return [];
        visit = {
          path: exportPath.path,
          key: exportPath.key,
          type,
          steps,
          parent: from && holderKeyOf(from),
          next: [],
          usage: 0,
        };
        visits.set(type, visit);
        (byDepth[steps] ??= []).push(visit);
      }
      from?.next.push([visit, polarity]);
      arrivals.push({ path: exportPath.path, key: exportPath.key, slot, from, polarity, to: visit });
      return visit;
    });
  const holderKeyOf = (visit: Visit): string | undefined =>
    isObjectType(checker, visit.type) ? visit.key : visit.parent;

  const values: Visit[] = [];
  const types: Visit[] = [];
  // A symbol that several entry points export is met at the first.
  for (const [symbol, [{ path }]] of groupBy(
    exported.filter(({ own }) => own),
    (item) => item.symbol,
  )) {
    const exportPath = { path, key: path };
    if (symbol.flags & ts.SymbolFlags.Type)
      types.push(...arrive(checker.getDeclaredTypeOfSymbol(symbol), exportPath, undefined, 1, 0));
    if (symbol.flags & ts.SymbolFlags.Value & ~ts.SymbolFlags.ValueModule & ~ts.SymbolFlags.Enum) {
      values.push(...arrive(checker.getTypeOfSymbol(symbol), exportPath, undefined, 1, 0));
    }
  }
  for (const level of byDepth) {
    // Steps that add nothing to a path join the level that is being walked.
    for (const visit of level) {
      for (const step of partsOf(encoder, visit.type, isOwn)) {
        arrive(
          step.type,
          extend(visit, step),
          visit,
          step.polarity,
          visit.steps + (step.label?.includes(" > ") ? 1 : 0),
        );
      }
    }
  }

  for (const visit of values) spread(visit, READ, new Set());
  // An alias of `Options<Request>` is used as `Options` is. Any other type that no value leads to may be used either way.
  const settled = new Set([...visits.values()].filter(({ usage }) => usage !== 0));
  const used = groupBy(settled, ({ type }) => symbolOfType(type));
  for (const visit of types.filter(({ usage }) => usage === 0)) {
    const origin = symbolOfType(visit.type);
    const kin = origin?.declarations?.some(isOwn) ? used.get(origin) : undefined;
    spread(visit, kin?.reduce((all, { usage }) => all | usage, 0) ?? READ | SUPPLY, settled);
  }

  return arrivals
    .filter(({ to }) => isObjectType(checker, to.type))
    .map(({ path, key, slot, from, polarity, to }): ReachedType => {
      const usage = from && (settled.has(from) || !settled.has(to)) ? turn(from.usage, polarity) : to.usage;
      const parent = from && holderKeyOf(from);
      return {
        path,
        key,
        type: to.type,
        slot,
        parent,
        usage: usage === READ ? "read" : usage === SUPPLY ? "supply" : "both",
      };
    });
}

function extend(exportPath: ExportPath, { label = "", key = label }: Step): ExportPath {
  return { path: exportPath.path + label, key: exportPath.key + key };
}

function turn(usage: number, polarity: Polarity): number {
  if (polarity === 0) return usage && READ | SUPPLY;
  return polarity > 0 ? usage : (usage & READ && SUPPLY) | (usage & SUPPLY && READ);
}

/** What values show of how a type is used is not overruled by a guess: `settled` types stay as they are. */
function spread(start: Visit, usage: number, settled: ReadonlySet<Visit>): void {
  const pending: (readonly [Visit, number])[] = [[start, usage]];
  for (let item = pending.pop(); item; item = pending.pop()) {
    const [visit, added] = item;
    if ((visit.usage | added) === visit.usage || settled.has(visit)) continue;
    visit.usage |= added;
    for (const [next, polarity] of visit.next) pending.push([next, turn(visit.usage, polarity)]);
  }
}

/** The arms that can hold a shape, in an order that the order of checking cannot change. */
function armsOf(type: ts.Type): ts.Type[] {
  const structured = (arm: ts.Type): boolean =>
    (arm.flags & (ts.TypeFlags.StructuredType | ts.TypeFlags.InstantiableNonPrimitive)) !== 0;
  if (!type.isUnion()) return structured(type) ? [type] : [];
  const declared = (arm: ts.Type): ts.Node | undefined => (arm.aliasSymbol ?? symbolOfType(arm))?.declarations?.[0];
  return type.types.filter(structured).sort((a, b) => compareNodes(declared(a), declared(b)));
}

/** A type with members, as opposed to an array, a function or a type still to be evaluated. */
function isObjectType(checker: ts.TypeChecker, type: ts.Type): boolean {
  if (type.isIntersection()) return type.types.some((part) => isObjectType(checker, part));
  if (!(type.flags & ts.TypeFlags.Object) || checker.isArrayType(type) || checker.isTupleType(type)) return false;
  const symbol = symbolOfType(type);
  const node = symbol?.declarations?.[0];
  if (
    !node ||
    ts.isFunctionLike(node) ||
    (symbol.flags & ts.SymbolFlags.ValueModule && !(symbol.flags & ts.SymbolFlags.Type))
  )
    return false;
  return !/^Promise(?:Like)?$/.test(symbol.name);
}
