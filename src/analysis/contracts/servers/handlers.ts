/** Finds a handler's function, and follows its request and response objects into the functions that it gives them to. */
import { ts } from "ts-morph";
import type { Payload } from "../../../model/table/contracts.js";
import { declaredNameOf, unwrap } from "../../syntax.js";
import { withAllowances, type Allowance } from "../claims/allowances.js";
import { JSON_BODY, type Carried } from "../claims/carried.js";
import { claimedPayload } from "../claims/claimed-payload.js";
import { Tracer } from "../claims/trace.js";
import type { Reader } from "../reader.js";
import { callsIn, descendants, leftmostName } from "../values/syntax-index.js";
import {
  argumentsOf,
  enter,
  functionsAmong,
  opaque,
  type Call,
  type Evaluator,
  type FunctionValue,
  type Opaque,
  type Scope,
  type Value,
} from "../values/value.js";

const MOST_DEPTH = 4;
const MOST_FRAMES = 40;

/** A function that the request or the response has reached. */
export interface Frame {
  readonly callee: FunctionValue;
  readonly scope: Scope;
}

export interface Handler extends Frame {
  /** Its own comes first. */
  readonly frames: readonly Frame[];
  /** The calls of the response's methods. Their names start with `$response`. */
  readonly responseCalls: readonly { readonly callee: Opaque; readonly call: Call }[];
  /** Calls that give the response to code which is not read. */
  readonly escapes: readonly ts.Node[];
}

/** What a handler's parameters are, in order. */
export type Role = "$request" | "$response" | "?";

/** Looks through a list of middleware, and through a library's wrapper such as `asyncHandler(handler)`. */
export function handlerFunctionOf(
  evaluator: Evaluator,
  values: readonly Value[],
  depth = 0,
): FunctionValue | undefined {
  const found = values.flatMap((value) => {
    if (value.kind === "function") return value;
    const last = value.kind === "opaque" ? value.calls.at(-1) : undefined;
    const inside = last
      ? argumentsOf(last)
      : value.kind === "array"
        ? value.node.elements.slice(-1).map((node) => ({ node, scope: value.scope }))
        : [];
    if (depth >= MOST_DEPTH) return [];
    return handlerFunctionOf(evaluator, inside.flatMap((term) => evaluator.valuesOf(term)).reverse(), depth + 1) ?? [];
  });
  // One that ignores its response only passes the request on.
  return found.find(({ node }) => !/^_res/.test(node.parameters[1]?.name.getText() ?? "")) ?? found[0];
}

export function followHandler({ evaluator }: Reader, handler: FunctionValue, roles: readonly Role[]): Handler {
  const frames: Frame[] = [];
  const responseCalls: Handler["responseCalls"][number][] = [];
  const escapes: ts.Node[] = [];

  const visit = (callee: FunctionValue, scope: Scope, depth: number): void => {
    frames.push({ callee, scope });
    const names = new Set(
      callee.node.parameters.flatMap(({ name }) => descendants(name, ts.isIdentifier).map(({ text }) => text)),
    );
    const rolesOf = (node: ts.Expression): string[] => {
      const inner = unwrap(node);
      if (ts.isObjectLiteralExpression(inner))
        return inner.properties.flatMap((item) =>
          ts.isShorthandPropertyAssignment(item)
            ? rolesOf(item.name)
            : ts.isPropertyAssignment(item)
              ? rolesOf(item.initializer)
              : [],
        );
      if (!ts.isIdentifier(inner) || !names.has(inner.text)) return [];
      return evaluator
        .valuesOf({ node: inner, scope })
        .flatMap((value) => (value.kind === "opaque" && /^\$\w+$/.test(value.name) ? value.name : []));
    };
    for (const node of callsIn(callee.node)) {
      const call = { node, scope };
      const passed = node.arguments.flatMap(rolesOf);
      if (passed.length === 0 && !names.has(leftmostName(node))) continue;
      const callees = evaluator.valuesOf({ node: node.expression, scope });
      const [first] = callees;
      const [inner] = functionsAmong(callees);
      if (first?.kind === "opaque" && first.name.startsWith("$response.")) responseCalls.push({ callee: first, call });
      else if (passed.length > 0 && inner && depth < MOST_DEPTH && frames.length < MOST_FRAMES)
        visit(inner, enter(inner, argumentsOf(call), call), depth + 1);
      else if (passed.includes("$response")) escapes.push(node);
    }
  };
  const scope = enter(
    handler,
    handler.node.parameters.map((parameter, i) => opaque(parameter, roles[i])),
  );
  visit(handler, scope, 0);
  return { callee: handler, scope, frames, responseCalls, escapes };
}

/** What a handler takes the body to be. `carried` says how the request holds it, and `declared` is the route's own type. */
export function bodyReadBy(
  reader: Reader,
  { frames }: Handler,
  carried: Carried,
  declared?: Payload,
): Payload | undefined {
  const { evaluator, read } = reader;
  const isRequest = (value: Value): boolean => value.kind === "opaque" && value.name === "$request";
  const reading = carried.content === "json" ? /\bbody\b/ : /\.(?:json|text)\s*(?:<|\(\))/;
  if (!frames.some(({ callee }) => reading.test(callee.node.getText()))) return declared;
  const traces = frames.map(({ callee, scope }) => {
    const tracer = new Tracer(evaluator);
    tracer.through(
      callee,
      scope,
      scope.args?.findIndex((argument) => evaluator.valuesOf(argument).some(isRequest)) ?? -1,
      carried,
    );
    const whole = tracer.claims.filter((claim) => claim.carried.path.length === 0);
    return {
      allowances: tracer.allowances,
      bodies: whole.flatMap((claim) => claimedPayload(reader, [claim], scope) ?? []),
    };
  });
  const bodies = declared ? [declared] : traces.flatMap((trace) => trace.bodies);
  const [body = bodies[0], ...others] = bodies.filter(({ type }) => type !== read.unresolved);
  // A handler that reads the body as two types may be choosing between them.
  if (!body || others.some(({ type }) => type !== body.type)) return undefined;
  // An empty default is how a handler makes a member optional.
  const allowances = traces
    .flatMap((trace) => trace.allowances)
    .map(({ path, kind }): Allowance => ({ path, kind: kind === "emptied" ? "defaulted" : kind }));
  return { ...body, type: withAllowances(read, body.type, allowances) };
}

/** A type that is written for the whole body. */
export function bodyOfType(
  reader: Reader,
  node: ts.TypeNode | undefined,
  holder: readonly string[] = [],
): Payload | undefined {
  return node && claimedPayload(reader, [{ node, carried: { ...JSON_BODY, holder } }]);
}

/** The type arguments of a handler's first parameter, if its type has this name. */
export function requestTypeArguments({ frames }: Handler, name: RegExp): readonly ts.TypeNode[] {
  const types = frames.flatMap(({ callee }) => callee.node.parameters[0]?.type ?? []).filter(ts.isTypeReferenceNode);
  return types.find((type) => type.typeArguments && name.test(type.typeName.getText()))?.typeArguments ?? [];
}

export function nameOfHandler({ node }: FunctionValue): string | undefined {
  return (
    declaredNameOf(node) ??
    (ts.isVariableDeclaration(node.parent) || ts.isPropertyDeclaration(node.parent)
      ? declaredNameOf(node.parent)
      : undefined)
  );
}
