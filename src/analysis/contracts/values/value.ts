/**
 * What an expression stands for, as far as syntax and symbols tell. No type is asked for, so the answer is the same
 * whether or not a framework is installed.
 */
import type { ts } from "ts-morph";

/** One call of a function, one construction of a class or one turn of a loop that is being followed. */
export interface Scope {
  readonly owner: ts.SignatureDeclaration | ts.ClassLikeDeclaration | ts.ForOfStatement;
  /** Without them, its parameters are unknown. */
  readonly args?: readonly Argument[];
  readonly call?: Call;
  /** The scope that the function was made in. */
  readonly outer?: Scope;
  readonly self?: Value;
}

/** An expression, with the calls that led to it. */
export interface Term<Node extends ts.Node = ts.Expression> {
  readonly node: Node;
  readonly scope?: Scope;
}

export type Call = Term<ts.CallExpression | ts.NewExpression>;
export type Argument = Term | Opaque;

/** A value that is made by code which is not read. */
export interface Opaque {
  readonly kind: "opaque";
  /**
   * How it is reached from a package or a global: `express.Router().get`, `window.fetch`. A value that is declared to
   * have a package's type is spelled as a call of that type. From anything else it starts with `?`.
   */
  readonly name: string;
  /** Where that way starts: an import, a global, a parameter, or an expression that was not understood. */
  readonly root: ts.Node;
  /** The calls on the way, first to last. */
  readonly calls: readonly (Call & { readonly callee: string })[];
}

/** A piece of a string that is not known. `fallback` is what it is when nothing else is given. */
export interface Hole {
  readonly value: Opaque;
  /** As it is written. */
  readonly label: string;
  readonly fallback?: Text;
}

export type Text = readonly (string | Hole)[];

export interface FunctionValue extends Term<ts.FunctionLikeDeclaration> {
  readonly kind: "function";
  readonly self?: Value;
}

export type Value =
  | Opaque
  | FunctionValue
  | { readonly kind: "text"; readonly text: Text }
  | { readonly kind: "constant"; readonly value: number | boolean | null | undefined }
  | ({ readonly kind: "object" } & Term<ts.ObjectLiteralExpression>)
  | ({ readonly kind: "array" } & Term<ts.ArrayLiteralExpression>)
  | ({ readonly kind: "class" } & Term<ts.ClassLikeDeclaration>)
  | ({ readonly kind: "instance"; readonly made?: Call } & Term<ts.ClassLikeDeclaration>)
  /** A module, a namespace or an enum. */
  | { readonly kind: "module"; readonly symbol: ts.Symbol; readonly node: ts.Node };

/** Each answer lists what the value may be. `evaluator.ts` implements it; the other files here are its parts. */
export interface Evaluator {
  readonly checker: ts.TypeChecker;
  valuesOf(term: Argument | undefined): Value[];
  valuesOfSymbol(symbol: ts.Symbol, at: ts.Node, scope?: Scope): Value[];
  /** What a value that is declared with this type is. `holder` is the declaration. */
  valuesOfType(type: ts.TypeNode | undefined, holder: ts.Node): Value[];
  membersOf(values: readonly Value[], name: string): Value[];
  resultsOf(callee: FunctionValue, scope: Scope): Value[];
}

export const UNDEFINED: Value = { kind: "constant", value: undefined };

export function opaque(root: ts.Node, name = "?"): Opaque {
  return { kind: "opaque", name, root, calls: [] };
}

export function isNullish(value: Value): boolean {
  return value.kind === "constant" && (value.value === null || value.value === undefined);
}

export function argumentsOf({ node, scope }: Call): Term[] {
  return (node.arguments ?? []).map((argument) => ({ node: argument, scope }));
}

export function enter(callee: FunctionValue, args?: readonly Argument[], call?: Call): Scope {
  return { owner: callee.node, args, call, outer: callee.scope, self: callee.self };
}

/** Whether a function is among the calls that led to a scope. */
export function isRunning(callee: FunctionValue, scope: Scope | undefined): boolean {
  return scope !== undefined && (scope.owner === callee.node || isRunning(callee, scope.call?.scope));
}

export function functionsAmong(values: readonly Value[]): FunctionValue[] {
  return values.filter((value) => value.kind === "function");
}

export function opaquesAmong(values: readonly Value[], name: RegExp): Opaque[] {
  return values.filter((value): value is Opaque => value.kind === "opaque" && name.test(value.name));
}

/** The one string that all of these are, if they are. */
export function stringOf(values: readonly Value[]): string | undefined {
  const strings = new Set(
    values.map((value) =>
      value.kind === "text" && value.text.every((part) => typeof part === "string") ? value.text.join("") : undefined,
    ),
  );
  return strings.size === 1 ? [...strings][0] : undefined;
}
