/**
 * Compares a type of the old version with one of the new. The two come from separate programs, since their globals
 * would merge in one. A named type is compared once for each flow, as declared, and its uses only by their arguments.
 */
import { ts } from "ts-morph";
import { checkerOf, isErrorType, isThisType, symbolOfType } from "../../analysis/internals.js";
import {
  has,
  hasUnresolvedBase,
  isDeferred,
  isFromLibrary,
  isInternal,
  isList,
  isObjectLike,
  isPrimitive,
  NOMINAL,
  referenceOf,
  typeParametersOf,
  type Reference,
} from "../type-facts.js";
import {
  breaksIf,
  directed,
  enter,
  isSupplied,
  record,
  reversed,
  type Bindings,
  type Both,
  type Difference,
  type Direction,
  type Outcome,
  type Pair,
  type Place,
  type Relation,
  type Touched,
} from "./comparison.js";
import { compareComputed, compareConditionals } from "./computed.js";
import { compareLists } from "./lists.js";
import { compareEnums, compareObjects } from "./members.js";
import { Pairs } from "./pairs.js";
import { compilerSaysFits, enumMemberOf, isAnyFunction, primitiveKey } from "./primitives.js";
import { isReadyMade } from "./ready-made.js";
import { compareObjectTypes } from "./replacements.js";
import { routeToCallback } from "./routes.js";
import { bind, boundOf } from "./type-parameters.js";
import { compareIntersections, compareUnions, haveSameParts } from "./unions.js";
import { Variances } from "./variance.js";
import { compareWrapped } from "./wrappers.js";

const { TypeFlags, SymbolFlags } = ts;

/** Types that grow at each step, without a name to stop at, are followed this far. */
const MOST_STEPS = 60;
const MOST_WORK = 300_000;

export interface RelationOptions {
  readonly checkers: Both<ts.TypeChecker>;
  readonly strict: boolean;
  /** The names of the types that each version declares. */
  readonly declares: Both<(name: string) => boolean>;
  readonly touched: Touched;
}

export class TypeRelation implements Relation {
  readonly strict: boolean;
  readonly touched: Touched;
  readonly declares: RelationOptions["declares"];
  readonly pairs = new Pairs((pair, outcome) => this.open(pair, outcome));
  private readonly variances: Variances;
  /** Comparisons since the current pair or export was opened. */
  private work = 0;
  private readonly readyMade = new Map<ts.Symbol, boolean>();

  constructor(private readonly options: RelationOptions) {
    this.strict = options.strict;
    this.declares = options.declares;
    this.touched = options.touched;
    this.variances = new Variances(options.checkers.before);
  }

  start(flow: Direction, outcome: Outcome): Place {
    this.work = 0;
    return { relation: this, flow, steps: [], bindings: new Map(), outcome };
  }

  trial(at: Place, attempt: (at: Place) => void): Difference | undefined {
    const outcome: Outcome = { differences: [], links: [] };
    attempt({ ...at, outcome });
    return this.pairs.explore(outcome).failure;
  }

  compare(at: Place, oldType: ts.Type, newType: ts.Type): void {
    const [before, after] = [plain(oldType), bound(at.bindings, newType)];
    if (before === after && !isErrorType(before)) return;
    const types = { before, after };
    if (isErrorType(before) || isErrorType(after))
      return record({ ...at, flow: "read" }, "unresolved", "harmless", { types });
    // An array or a promise of itself is being compared already.
    if (at.steps.some((step) => (step.kind === "element" || step.kind === "argument") && step.of === before)) return;
    if (at.steps.length > MOST_STEPS || ++this.work > MOST_WORK) return record(at, "too-large", "unsure");

    const [a, b] = [referenceOf(before), referenceOf(after)];
    if (a && b && this.areOneDeclaration(a, b, types)) return this.compareUses(at, before, a, b);
    this.compareInsides(at, before, after);
  }

  /** Links to the declarations of a named type. `uses` holds its arguments, if it is used and not only exported. */
  link(at: Place, declared: Both<ts.Symbol>, uses?: Both<readonly ts.Type[]>): void {
    const { checkers } = this.options;
    const isNominal = (declared.before.flags & NOMINAL) !== 0;
    if ((isNominal && at.flow === "exact") || isInternal(declared.before) || !this.touched.symbols(declared)) return;
    if (!this.readyMade.has(declared.before))
      this.readyMade.set(declared.before, isReadyMade(declared.before, this.strict));
    const [ours, theirs] = [
      typeParametersOf(declared.before, checkers.before),
      typeParametersOf(declared.after, checkers.after),
    ];
    const pair = this.pairs.of({
      before: checkers.before.getDeclaredTypeOfSymbol(declared.before),
      after: checkers.after.getDeclaredTypeOfSymbol(declared.after),
      flow: this.readyMade.get(declared.before) ? "read" : at.flow,
      bindings: bind(new Map(), ours, theirs),
      declared,
    });
    const given = new Map(uses?.before.flatMap((type, i) => (ours[i] ? [[ours[i], type] as const] : [])));
    at.outcome.links.push({ steps: [...at.steps, { kind: "declaration", ...declared, given }], pair });
  }

  /** Compares a type argument in each way that the generic type uses it. */
  compareArgument(at: Place, of: ts.Type, symbol: ts.Symbol, index: number, { before, after }: Both<ts.Type>): void {
    const uses = this.variances.usesOf(symbol, index);
    const step = { kind: "argument", of, type: before, flips: false } as const;
    if (uses.includes("along")) this.compare(enter(at, step), before, after);
    if (uses.includes("against")) this.compare(enter(at, { ...step, flips: true }, reversed(at.flow)), before, after);
    if (uses.includes("computed") && (uses.length === 1 || isDeferred(of)))
      this.compare(enter(at, step, "exact"), before, after);
  }

  private open(pair: Pair, outcome: Outcome): void {
    const { before, after, flow, bindings, declared } = pair;
    this.work = 0;
    const at: Place = { relation: this, flow, steps: [], bindings, outcome, within: pair };
    const isEnum = ({ flags }: ts.Symbol): boolean => (flags & SymbolFlags.Enum) !== 0;
    const namesItself = (side: "before" | "after"): boolean => referenceOf(pair[side])?.symbol === declared?.[side];
    if (!declared && isDeferred(before)) this.compareInsides(at, before, after);
    else if (!declared) compareObjects(at, before, after);
    else if (isEnum(declared.before) && isEnum(declared.after)) compareEnums(at, declared.before, declared.after, pair);
    else if (!namesItself("before") && !namesItself("after")) this.compare(at, before, after);
    else if (isErrorType(before) || isErrorType(after)) record(at, "unresolved", "harmless", { types: pair });
    else if (
      isObjectLike(before) &&
      isObjectLike(after) &&
      ((declared.before.flags & NOMINAL) !== 0 || (!isList(before) && !isList(after))) &&
      !haveSameParts(before, after)
    ) {
      if (hasUnresolvedBase(before) || hasUnresolvedBase(after)) record(at, "unresolved", "harmless");
      compareObjects(at, before, after);
    } else this.compareInsides(at, before, after);
  }

  /** One name, or an old name that is gone and a new one that was not there. */
  private areOneDeclaration(a: Reference, b: Reference, { before, after }: Both<ts.Type>): boolean {
    const { declares, checkers } = this.options;
    if (checkerOf(after) !== checkers.after || isList(before) || isFromLibrary(a.symbol) !== isFromLibrary(b.symbol))
      return false;
    const isAlias = (a.symbol.flags | b.symbol.flags) & SymbolFlags.TypeAlias;
    // An alias that has been worked out for these arguments is compared by what it came to.
    const declared = isAlias && a.arguments.length > 0 ? checkers.before.getDeclaredTypeOfSymbol(a.symbol) : undefined;
    if (declared && (isDeferred(declared) || isFromLibrary(a.symbol)) && !(isDeferred(before) && isDeferred(after)))
      return false;
    const added = typeParametersOf(b.symbol, checkers.after).slice(a.arguments.length);
    const isDefault = (parameter: ts.Type, i: number): boolean =>
      parameter.getDefault() === b.arguments[a.arguments.length + i];
    if (a.arguments.length > b.arguments.length || !added.every(isDefault)) return false;
    if (a.name === b.name) return true;
    return (
      a.arguments.length > 0 &&
      declares.before(a.name) &&
      !declares.after(a.name) &&
      declares.after(b.name) &&
      !declares.before(b.name)
    );
  }

  private compareUses(at: Place, before: ts.Type, a: Reference, b: Reference): void {
    if (!isFromLibrary(a.symbol))
      this.link(at, { before: a.symbol, after: b.symbol }, { before: a.arguments, after: b.arguments });
    a.arguments.forEach((type, i) =>
      this.compareArgument(at, before, a.symbol, i, { before: type, after: b.arguments[i] ?? type }),
    );
  }

  private compareInsides(at: Place, before: ts.Type, after: ts.Type): void {
    const { source, target } = directed(at.flow, before, after);
    const types = { before, after };
    const conclude = (fits: boolean): void => record(at, "type", breaksIf(!fits), { types });
    if (
      before.flags === after.flags &&
      has(before, TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Never | TypeFlags.NonPrimitive)
    )
      return;
    const isVague =
      has(after, TypeFlags.Any) ||
      (isSupplied(at.flow) && (has(after, TypeFlags.Unknown | TypeFlags.NonPrimitive) || isAnyFunction(after)));
    const callback = isVague ? routeToCallback(before, isSupplied(at.flow)) : undefined;
    if (callback) {
      // Its parameters would be implicitly `any`, which `strict` refuses.
      const steps = [...at.steps, ...callback.steps];
      const evidence = {
        kind: "type",
        effect: "breaks",
        flow: "read",
        steps,
        types: { before: callback.type, after },
      } as const;
      return record(at, "type", "breaks", { types, evidence });
    }
    // `any` let consumers do everything. Only `unknown`, and only for what they supply, lets them do as much.
    if (has(after, TypeFlags.Any)) return conclude(true);
    if (has(before, TypeFlags.Any)) return conclude(isSupplied(at.flow) && has(after, TypeFlags.Unknown));
    // Nobody looks at a `void` that they are given.
    if (at.flow === "read" && has(before, TypeFlags.Void) && !has(after, TypeFlags.Void)) return conclude(true);
    if (has(target, TypeFlags.Unknown) || has(source, TypeFlags.Never)) return conclude(true);
    if (before.isUnion() || after.isUnion()) return compareUnions(at, before, after);
    if (isThisType(before) && isThisType(after)) return;
    const areConditional = has(before, TypeFlags.Conditional) && has(after, TypeFlags.Conditional);
    if (areConditional && !(at.steps.length === 0 && at.within?.before === before))
      return compareConditionals(at, before as ts.ConditionalType, after as ts.ConditionalType);
    if (compareComputed(at, before, after) || compareWrapped(at, before, after)) return;

    const areObjects = isObjectLike(before) && isObjectLike(after);
    if ((before.isIntersection() || after.isIntersection()) && (!areObjects || haveSameParts(before, after)))
      return compareIntersections(at, before, after);
    if (has(source, TypeFlags.TypeParameter) && !isDeferred(target)) {
      const bounded = { ...types, [isSupplied(at.flow) ? "before" : "after"]: boundOf(source) };
      return conclude(!this.trial(at, (trial) => this.compare(trial, bounded.before, bounded.after)));
    }
    if (isDeferred(before) || isDeferred(after)) return record(at, "type", "unsure", { types });
    if (isPrimitive(before) && isPrimitive(after) && primitiveKey(before) === primitiveKey(after)) return;
    const [was, is] = [enumMemberOf(before), enumMemberOf(after)];
    // Members of two enums are never the same, unless the enum was only renamed.
    if (was && is)
      return conclude(was.name.getText() === is.name.getText() && !this.declares.after(was.parent.name.text));
    if (isAnyFunction(target) && source.getCallSignatures().length + source.getConstructSignatures().length > 0)
      return conclude(true);
    if (isList(before) && isList(after)) return compareLists(at, before, after);
    if (has(target, TypeFlags.NonPrimitive)) return conclude(has(source, TypeFlags.Object));
    if (!areObjects || (isFromLibrary(symbolOfType(target)) && target.isClassOrInterface())) {
      const fits = compilerSaysFits(source, target);
      if (fits !== undefined || !areObjects) return conclude(fits === true);
    }
    compareObjectTypes(at, before, after);
  }
}

/** A type of the new version, with what its type parameters stand for put in as far as that takes no instantiation. */
function bound(bindings: Bindings, written: ts.Type): ts.Type {
  const type = plain(written);
  if (has(type, TypeFlags.IndexedAccess)) {
    const holder = bindings.get((type as ts.IndexedAccessType).objectType);
    return (holder && checkerOf(holder).isArrayType(holder) ? holder.getNumberIndexType() : undefined) ?? type;
  }
  const stands = bindings.get(type);
  // A default may be another parameter of the new version.
  return plain((stands && bindings.get(stands)) ?? stands ?? type);
}

/** Without `NoInfer`, and without what the compiler knows of it inside a conditional type. */
function plain(type: ts.Type): ts.Type {
  return has(type, TypeFlags.Substitution) ? plain((type as ts.SubstitutionType).baseType) : type;
}
