/** The words that the comparison of two versions' types is written in. `before` is always the old version. */
import type { ts } from "ts-morph";
import type { ApiChangeKind } from "../../model/release.js";

/**
 * Which way values travel. Consumers `read` results and `supply` arguments. `bound` is supplying a type argument, which
 * may have more members than its constraint. `exact` is a part of a computed type, where any change may matter.
 */
export type Direction = "read" | "supply" | "bound" | "exact";

export function reversed(flow: Direction): Direction {
  return flow === "read" ? "supply" : flow === "exact" ? flow : "read";
}

export function isSupplied(flow: Direction): boolean {
  return flow === "supply" || flow === "bound";
}

export interface Both<T> {
  readonly before: T;
  readonly after: T;
}

export interface MemberStep extends Both<ts.Symbol | undefined> {
  readonly kind: "member";
  readonly of: ts.Type;
  /** The consumer assigns to it. */
  readonly written?: boolean;
}

export interface CallStep extends Both<ts.Signature> {
  readonly kind: "call";
  readonly constructs: boolean;
}

/** One step from a type to a part of it. Unless it holds both, a step's types are the old version's. */
export type Step =
  | MemberStep
  | CallStep
  | { readonly kind: "parameter"; readonly index: number }
  | { readonly kind: "result" | "this" | "guard" | "computed" }
  | ({ readonly kind: "constraint" | "default"; readonly index: number } & Both<ts.Type>)
  | { readonly kind: "index"; readonly of: ts.Type; readonly key: ts.Type }
  | { readonly kind: "element"; readonly of: ts.Type; readonly index?: number }
  | { readonly kind: "arm"; readonly of: ts.Type; readonly arm: ts.Type }
  /** A type argument, wherever the generic type uses it. */
  | { readonly kind: "argument"; readonly of: ts.Type; readonly type: ts.Type; readonly flips: boolean }
  /** Into the declaration of a named type, whose parameters stand for `given`. */
  | ({ readonly kind: "declaration"; readonly given: ReadonlyMap<ts.Type, ts.Type> } & Both<ts.Symbol>);

export type Effect = "breaks" | "unsure" | "harmless";

export interface Difference {
  readonly kind: ApiChangeKind;
  readonly effect: Effect;
  readonly flow: Direction;
  readonly steps: readonly Step[];
  /** What the steps lead to. */
  readonly types?: Both<ts.Type>;
  /** Of a union: the arms that only one version has. */
  readonly arms?: Both<readonly ts.Type[]>;
  /** For kinds that say all in a few words. */
  readonly message?: string;
  /** Where a type was replaced by another: the first thing that keeps them apart, with all its steps. */
  readonly evidence?: Difference;
}

/** What each type parameter of the new version stands for. */
export type Bindings = ReadonlyMap<ts.Type, ts.Type>;

export interface Outcome {
  readonly differences: Difference[];
  readonly links: Link[];
}

/** Two object types or two declarations, compared once however many paths lead to them. */
export interface Pair extends Both<ts.Type> {
  readonly flow: Direction;
  readonly bindings: Bindings;
  readonly declared?: Both<ts.Symbol>;
  /** The pair in which this one was first met. */
  readonly parent?: Pair;
}

export interface Link {
  readonly steps: readonly Step[];
  readonly pair: Pair;
}

export interface Touched {
  /** Whether two symbols may differ in anything. */
  readonly symbols: (symbols: Both<ts.Symbol>) => boolean;
  /** The same of two members of one declaration. */
  readonly members: (members: Both<ts.Symbol>) => boolean;
}

/** The parts of the comparison call one another through this. */
export interface Relation {
  /** By the letter of the specification. */
  readonly strict: boolean;
  readonly touched: Touched;
  /** Whether a version declares a type of some name. */
  readonly declares: Both<(name: string) => boolean>;
  readonly pairs: {
    of(pair: Pair): Pair;
    explore(start: Outcome): { failure?: Difference; declarations: Link[] };
  };
  compare(at: Place, before: ts.Type, after: ts.Type): void;
  /** The first break in what `attempt` compares, if any. Nothing is recorded, and named types are taken on trust. */
  trial(at: Place, attempt: (at: Place) => void): Difference | undefined;
}

/** Where a comparison stands, and where it records what it finds. */
export interface Place {
  readonly relation: Relation;
  readonly flow: Direction;
  readonly steps: readonly Step[];
  readonly bindings: Bindings;
  readonly outcome: Outcome;
  readonly within?: Pair;
}

export function enter(at: Place, step: Step, flow = at.flow): Place {
  return { ...at, flow, steps: [...at.steps, step] };
}

type Details = Pick<Difference, "types" | "arms" | "message" | "evidence">;

/** Inside a computed type, only an instantiation can tell what a difference does. */
export function record(at: Place, kind: ApiChangeKind, effect: Effect, details: Details = {}): void {
  const { flow, steps } = at;
  const isComputed = flow === "exact" || (effect === "breaks" && steps.some((step) => step.kind === "computed"));
  at.outcome.differences.push({ kind, effect: isComputed ? "unsure" : effect, flow, steps, ...details });
}

export function breaksIf(condition: boolean): Effect {
  return condition ? "breaks" : "harmless";
}

/** The type whose values travel, and the type that must take them. */
export function directed<T>(flow: Direction, before: T, after: T): { source: T; target: T } {
  return isSupplied(flow) ? { source: before, target: after } : { source: after, target: before };
}
