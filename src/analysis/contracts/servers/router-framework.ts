/** What tells Express, Fastify and Hono apart. routers.ts does the rest for all three. */
import type { ts } from "ts-morph";
import type { Method, Route, Segment } from "../../../model/table/contracts.js";
import { methodsOf, parsePattern } from "../paths.js";
import type { Reader } from "../reader.js";
import { textsOf } from "../values/text.js";
import type { Evaluator, FunctionValue, Term, Value } from "../values/value.js";

export interface DeclaredRoute {
  readonly methods: readonly Method[];
  /** None where the router has the whole path, as after `router.route("/users")`. */
  readonly path?: Term;
  readonly handler: readonly Value[];
  readonly options?: Term;
}

export interface DeclaredMount {
  readonly prefix?: Term;
  readonly children: readonly Value[];
}

/** What a handler reads and answers. */
export type Handling = Pick<Route, "replies" | "errorMembers" | "body">;

export interface RouterFramework {
  readonly name: string;
  /** Matches the start of the name of one of its routers. */
  readonly router: RegExp;
  /** Matches one that is a whole server unless it is mounted. */
  readonly root: RegExp;
  /** Matches an import of the framework. With `parameters`, it tells the framework of a router that has no type. */
  readonly imported: RegExp;
  /** Matches the usual names of a handler's parameters, joined by commas. */
  readonly parameters: RegExp;
  /** A method that gives a router for the paths below its argument. */
  readonly narrowing?: string;
  /** Besides `get(path, handler)` and the like. */
  routeOf?(evaluator: Evaluator, method: string, args: readonly Term[]): DeclaredRoute | undefined;
  mountOf(evaluator: Evaluator, method: string, args: readonly Term[]): DeclaredMount | undefined;
  read(reader: Reader, handler: FunctionValue, route: DeclaredRoute, call: ts.CallExpression): Handling;
}

/** An expression, or each element of the list that it is. */
function oneOrMany(evaluator: Evaluator, term: Term): Term[] {
  const [first] = evaluator.valuesOf(term);
  return first?.kind === "array" ? first.node.elements.map((node) => ({ node, scope: first.scope })) : [term];
}

/** No path at all is the empty one. */
export function patternsOf(evaluator: Evaluator, term: Term | undefined): Segment[][] {
  if (!term || evaluator.valuesOf(term).every(({ kind }) => kind === "constant")) return [[]];
  return oneOrMany(evaluator, term).flatMap((path) => textsOf(evaluator, path).map(parsePattern));
}

export function listedMethods(evaluator: Evaluator, term: Term | undefined): Method[] {
  return term ? oneOrMany(evaluator, term).flatMap((method) => methodsOf(evaluator.valuesOf(method))) : ["ANY"];
}
