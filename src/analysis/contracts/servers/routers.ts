/** What Express, Fastify and Hono share: calls add routes to routers, and mount routers on each other. */
import { ts } from "ts-morph";
import { joinContracts, type Contracts, type Mount, type Route } from "../../../model/table/contracts.js";
import { unwrap } from "../../syntax.js";
import { methodNamed } from "../paths.js";
import { unknownPayload, type Reader } from "../reader.js";
import { isRuledOut } from "../values/conditions.js";
import { turnsOf } from "../values/loops.js";
import { calleeNameOf, receiverOf } from "../values/syntax-index.js";
import { argumentsOf, stringOf, type Evaluator, type Scope, type Term } from "../values/value.js";
import { handlerFunctionOf, nameOfHandler } from "./handlers.js";
import { reshapesReplies, validatesBody } from "./middleware.js";
import { patternsOf, type DeclaredRoute, type Handling, type RouterFramework } from "./router-framework.js";
import { routersAmong, type Router } from "./router-identity.js";
import type { Server } from "./server.js";

const VERB = /^(?:get|post|put|patch|delete|head|options|all)$/;
const ROUTING = /^(?:use|register|route|openapi|addHook)$/;
const DECLARED_ROUTER = /\b(\w+)\s*[:=]\s*(?:new |await )?[\w.]{0,30}?(?:express|router|hono|fastify|app|server)/gi;
const NOT_READ: Handling = { replies: [] };
const ROUTER_NAME = /(?:app|router|routes|server|fastify|api|instance)$/i;

export function routerServer(frameworks: readonly RouterFramework[]): Server {
  return (reader) => {
    const { evaluator } = reader;
    const { text } = reader.source;
    const hasImport = frameworks.some(({ imported }) => imported.test(text));
    const declared = new Set(hasImport ? Array.from(text.matchAll(DECLARED_ROUTER), ([, name]) => name ?? "") : []);
    const found = reader.calls.flatMap((node) => {
      const callee = unwrap(node.expression);
      const receiver = ts.isElementAccessExpression(callee) ? callee.expression : receiverOf(node);
      const routerIn = (scope?: Scope): Router | undefined =>
        receiver && routersAmong(reader, frameworks, evaluator.valuesOf({ node: receiver, scope }))[0];
      const router = mayRoute(node) ? routerIn() : undefined;
      if (!router) return { mounts: passedOn(reader, frameworks, node, declared) };
      return turnsOf(evaluator, node)
        .filter((scope) => !isRuledOut(evaluator, { node, scope }))
        .map((scope) => declaredBy(reader, frameworks, (scope && routerIn(scope)) ?? router, { node, scope }));
    });
    const { routes, mounts = [] } = joinContracts(found);
    const keyOf = ({ router, parent, prefix, reshapes }: Mount): string =>
      JSON.stringify([router, parent, prefix, reshapes]);
    return { routes, mounts: [...new Map(mounts.map((mount) => [keyOf(mount), mount])).values()] };
  };
}

/** `get` with one argument reads a map or a setting, unless it follows `route(path)`. */
function mayRoute(node: ts.CallExpression): boolean {
  const method = calleeNameOf(node);
  const receiver = receiverOf(node);
  return (
    ROUTING.test(method) ||
    (method === "on" && node.arguments.length > 2) ||
    (ts.isElementAccessExpression(unwrap(node.expression)) && node.arguments.length > 1) ||
    (VERB.test(method) && (node.arguments.length > 1 || (receiver !== undefined && ts.isCallExpression(receiver))))
  );
}

/** `get` in `router.get(…)`, and in `router[route.method](…)` where the route is known. */
function methodAt(evaluator: Evaluator, { node, scope }: Term<ts.CallExpression>): string {
  const callee = unwrap(node.expression);
  if (!ts.isElementAccessExpression(callee)) return calleeNameOf(node);
  const name = unwrap(callee.argumentExpression);
  const written = ts.isCallExpression(name) && calleeNameOf(name) === "toLowerCase" ? receiverOf(name) : name;
  return stringOf(evaluator.valuesOf(written && { node: written, scope }))?.toLowerCase() ?? "";
}

function declaredBy(
  reader: Reader,
  frameworks: readonly RouterFramework[],
  router: Router,
  call: Term<ts.CallExpression>,
): Contracts {
  const { evaluator } = reader;
  const possible = router.framework ? [router.framework] : frameworks;
  const routes =
    possible.map((framework) => routesAt(reader, framework, router, call)).find(({ length }) => length > 0) ?? [];
  const mounts = possible.flatMap((framework): Mount[] => {
    const { prefix, children = [] } = framework.mountOf(evaluator, calleeNameOf(call.node), argumentsOf(call)) ?? {};
    return routersAmong(reader, frameworks, children).flatMap((child) => [
      ...child.mounts,
      ...patternsOf(evaluator, prefix).map((path) => ({
        ...reader.positionOf(call.node),
        router: child.id,
        parent: router.id,
        prefix: [...router.prefix, ...path],
      })),
    ]);
  });
  if (/^(?:use|addHook)$/.test(calleeNameOf(call.node)) && reshapesReplies(evaluator, argumentsOf(call)))
    mounts.push({ ...reader.positionOf(call.node), router: router.id, prefix: [], reshapes: true });
  return routes.length + mounts.length > 0 ? { routes, mounts: [...router.mounts, ...mounts] } : {};
}

/** `get(path, options?, ...handlers)`. */
function verbRoute(
  evaluator: Evaluator,
  router: Router,
  method: string,
  args: readonly Term[],
): DeclaredRoute | undefined {
  if (!VERB.test(method)) return undefined;
  const [first, second] = args;
  const isPath = evaluator
    .valuesOf(first)
    .some(({ kind }) => kind === "text" || (kind === "array" && router.prefix.length === 0));
  return {
    methods: [methodNamed(method)],
    path: isPath || (second && router.prefix.length === 0) ? first : undefined,
    handler: evaluator.valuesOf(args.at(-1)),
    options: args.length > 2 ? second : undefined,
  };
}

function routesAt(reader: Reader, framework: RouterFramework, router: Router, call: Term<ts.CallExpression>): Route[] {
  const { evaluator } = reader;
  const { node } = call;
  const [method, args] = [methodAt(evaluator, call), argumentsOf(call).map(withoutSpread)];
  // What may be no router at all must be given a path that is written out.
  const written = call.scope ? stringOf(evaluator.valuesOf(args[0])) : undefined;
  if (!router.framework && !/^(?:["'`]?\/|\{)/.test(written ?? args[0]?.node.getText() ?? "")) return [];
  const declared = framework.routeOf?.(evaluator, method, args) ?? verbRoute(evaluator, router, method, args);
  if (!declared) return [];
  const handler = handlerFunctionOf(evaluator, declared.handler);
  // `app.post("/login", loginLimiter)` stands before a route, and is none.
  if (!handler && /(?:limit(?:er)?|middleware)\b[^.]*$/i.test(args.at(-1)?.node.getText() ?? "")) return [];
  if (!router.framework) {
    const parameters = handler?.node.parameters.map(({ name }) => name.getText()).join();
    const isLikely =
      parameters !== undefined &&
      (framework.imported.test(reader.source.text) || framework.parameters.test(parameters));
    if (!isLikely || declared.path?.node.kind === ts.SyntaxKind.ObjectLiteralExpression) return [];
  }
  const at = rowOf(call.scope) ?? (ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node);
  const middleware = args.slice(1, -1);
  const { replies, body, ...errors } = handler ? framework.read(reader, handler, declared, node) : NOT_READ;
  const isUnknown = !handler || reshapesReplies(evaluator, middleware);
  const owner = handler && nameOfHandler(handler);
  const common = {
    ...reader.positionOf(at),
    framework: framework.name,
    ...(owner !== undefined && { owner }),
    router: router.id,
    replies: isUnknown ? [unknownPayload(reader, at)] : replies,
    ...errors,
    ...(body && {
      body: validatesBody(evaluator, middleware, declared.options) ? { ...body, type: reader.read.unresolved } : body,
    }),
  };
  const paths = patternsOf(evaluator, declared.path).map((path) => [...router.prefix, ...path]);
  return declared.methods.flatMap((verb) => paths.map((path) => ({ ...common, method: verb, path })));
}

/** A list of handlers stands for its last one, whether or not it is spread. */
function withoutSpread({ node, scope }: Term): Term {
  return { node: ts.isSpreadElement(node) ? node.expression : node, scope };
}

/** The row of a table, or else the call of a helper, that a route is made from. */
function rowOf(scope: Scope | undefined): ts.Node | undefined {
  if (scope?.call) return rowOf(scope.call.scope) ?? scope.call.node;
  const [row] = scope?.args ?? [];
  return row && "node" in row ? row.node : undefined;
}

/** `addRoutes(app)`: what the function adds to its parameter is added to `app`. */
function passedOn(
  reader: Reader,
  frameworks: readonly RouterFramework[],
  node: ts.CallExpression,
  declared: ReadonlySet<string>,
): Mount[] {
  const { evaluator } = reader;
  return node.arguments.flatMap((argument, i) => {
    const name = ts.isPropertyAccessExpression(argument) ? argument.name : argument;
    if (!ts.isIdentifier(name) || !(declared.has(name.text) || ROUTER_NAME.test(name.text))) return [];
    const [router] = routersAmong(reader, frameworks, evaluator.valuesOf({ node: argument }));
    if (!router || (!router.framework && !(ROUTER_NAME.test(name.text) && /route/i.test(calleeNameOf(node)))))
      return [];
    const [callee] = evaluator.valuesOf({ node: node.expression });
    const parameter = callee?.kind === "function" ? callee.node.parameters[i] : undefined;
    if (!parameter) return [];
    return [
      ...router.mounts,
      { ...reader.positionOf(node), router: reader.idOf(parameter), parent: router.id, prefix: router.prefix },
    ];
  });
}
