/** What Express, Fastify and Hono share: calls add routes to routers, and mount routers on each other. */
import { ts } from "ts-morph";
import { joinContracts, type Contracts, type Mount, type Route } from "../../../model/table/contracts.js";
import { methodNamed } from "../paths.js";
import { unknownPayload, type Reader } from "../reader.js";
import { turnsOf } from "../values/loops.js";
import { calleeNameOf, receiverOf } from "../values/syntax-index.js";
import { argumentsOf, type Evaluator, type Term } from "../values/value.js";
import { handlerFunctionOf, nameOfHandler } from "./handlers.js";
import { patternsOf, type DeclaredRoute, type RouterFramework } from "./router-framework.js";
import { routersAmong, type Router } from "./router-identity.js";
import type { Server } from "./server.js";

const VERB = /^(?:get|post|put|patch|delete|head|options|all)$/;
const ROUTING = /^(?:use|register|route|on|openapi)$/;
const ROUTER_NAME = /(?:app|router|routes|server|fastify|api|instance)$/i;

export function routerServer(frameworks: readonly RouterFramework[]): Server {
  return (reader) => {
    const hasImport = frameworks.some(({ imported }) => imported.test(reader.source.text));
    const found = reader.calls.flatMap((node) => {
      const receiver = mayRoute(node) ? receiverOf(node) : undefined;
      const [router] = receiver ? routersAmong(reader, frameworks, reader.evaluator.valuesOf({ node: receiver })) : [];
      if (!router) return { mounts: passedOn(reader, frameworks, node, hasImport) };
      return turnsOf(reader.evaluator, node).map((scope) => declaredBy(reader, frameworks, router, { node, scope }));
    });
    const { routes, mounts = [] } = joinContracts(found);
    const keyOf = ({ router, parent, prefix }: Mount): string => JSON.stringify([router, parent, prefix]);
    return { routes, mounts: [...new Map(mounts.map((mount) => [keyOf(mount), mount])).values()] };
  };
}

/** `get` with one argument reads a map or a setting, unless it follows `route(path)`. */
function mayRoute(node: ts.CallExpression): boolean {
  const method = calleeNameOf(node);
  const receiver = receiverOf(node);
  return (
    ROUTING.test(method) ||
    (VERB.test(method) && (node.arguments.length > 1 || (receiver !== undefined && ts.isCallExpression(receiver))))
  );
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
  const mounts = possible.flatMap((framework) => {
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
  const [method, args] = [calleeNameOf(node), argumentsOf(call)];
  // What may be no router at all must be given a path that is written out.
  if (!router.framework && !/^(?:["'`]\/|\{)/.test(args[0]?.node.getText() ?? "")) return [];
  const declared = framework.routeOf?.(evaluator, method, args) ?? verbRoute(evaluator, router, method, args);
  if (!declared) return [];
  const handler = handlerFunctionOf(evaluator, declared.handler);
  if (!router.framework) {
    const parameters = handler?.node.parameters.map(({ name }) => name.getText()).join();
    const isLikely =
      parameters !== undefined &&
      (framework.imported.test(reader.source.text) || framework.parameters.test(parameters));
    if (!isLikely || declared.path?.node.kind === ts.SyntaxKind.ObjectLiteralExpression) return [];
  }
  const at = ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node;
  const owner = handler && nameOfHandler(handler);
  const common = {
    ...reader.positionOf(at),
    framework: framework.name,
    ...(owner !== undefined && { owner }),
    router: router.id,
    ...(handler ? framework.read(reader, handler, declared, node) : { replies: [unknownPayload(reader, at)] }),
  };
  const paths = patternsOf(evaluator, declared.path).map((path) => [...router.prefix, ...path]);
  return declared.methods.flatMap((verb) => paths.map((path) => ({ ...common, method: verb, path })));
}

/** `addRoutes(app)`: what the function adds to its parameter is added to `app`. */
function passedOn(
  reader: Reader,
  frameworks: readonly RouterFramework[],
  node: ts.CallExpression,
  hasImport: boolean,
): Mount[] {
  const { evaluator } = reader;
  return node.arguments.flatMap((argument, i) => {
    const name = ts.isPropertyAccessExpression(argument) ? argument.name : argument;
    if (!ts.isIdentifier(name) || !(hasImport || ROUTER_NAME.test(name.text))) return [];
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
