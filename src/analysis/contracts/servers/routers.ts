/**
 * What Express, Fastify and Hono share: routes are added to routers by calls, and routers are mounted on each other.
 * A router is named by the place that makes it, or by the parameter that it arrives in.
 */
import { ts } from "ts-morph";
import type { Method, Mount, Route, Segment } from "../../../model/table/contracts.js";
import { methodNamed, methodOf, parsePattern } from "../paths.js";
import { unknownPayload, type Reader } from "../reader.js";
import { calleeNameOf, receiverOf } from "../values/syntax-index.js";
import { textsOf } from "../values/text.js";
import {
  argumentsOf,
  opaque,
  type Call,
  type Evaluator,
  type FunctionValue,
  type Opaque,
  type Term,
  type Value,
} from "../values/value.js";
import { handlerFunctionOf, nameOfHandler } from "./handlers.js";
import type { Server } from "./server.js";

export interface DeclaredRoute {
  readonly methods: readonly Method[];
  /** None where the router has the whole path, as after `router.route("/users")`. */
  readonly path?: Term;
  readonly handler: readonly Value[];
  readonly options?: Term;
}

export interface DeclaredMount {
  readonly prefix?: Term;
  /** Routers, or functions that are given one. */
  readonly children: readonly Value[];
}

export interface RouterFramework {
  readonly name: string;
  /** Matches the start of the name of one of its routers. */
  readonly router: RegExp;
  /** Matches one that is a whole server unless it is mounted. */
  readonly root: RegExp;
  /** Where a router's type is not written: matches an import of the framework, or its handlers' usual parameters. */
  readonly imported: RegExp;
  readonly parameters: RegExp;
  /** A method that gives a router for the paths below its argument. */
  readonly narrowing?: string;
  /** Besides `get(path, handler)` and the like. */
  routeOf?(reader: Reader, method: string, args: readonly Term[]): DeclaredRoute | undefined;
  mountOf(reader: Reader, method: string, args: readonly Term[]): DeclaredMount | undefined;
  read(
    reader: Reader,
    handler: FunctionValue,
    route: DeclaredRoute,
    call: ts.CallExpression,
  ): Pick<Route, "replies" | "errorMembers" | "body">;
}

interface Router {
  readonly id: string;
  readonly prefix: readonly Segment[];
  /** None for a parameter whose type is not known. */
  readonly framework?: RouterFramework;
  /** Those that tie it to the place where it was made. */
  readonly mounts: readonly Mount[];
}

const VERB = /^(?:get|post|put|patch|delete|head|options|all)$/;
const ROUTING = /^(?:use|register|route|on|openapi)$/;
const ROUTER_NAME = /(?:app|router|routes|server|fastify|api|instance)$/i;

export function routerServer(frameworks: readonly RouterFramework[]): Server {
  return (reader) => {
    const routes: Route[] = [];
    const mounts: Mount[] = [];
    for (const node of reader.calls) {
      const found = declaredBy(reader, frameworks, node);
      routes.push(...found.routes);
      mounts.push(...found.mounts);
    }
    return {
      routes,
      mounts: [
        ...new Map(mounts.map((mount) => [JSON.stringify([mount.router, mount.parent, mount.prefix]), mount])).values(),
      ],
    };
  };
}

function declaredBy(
  reader: Reader,
  frameworks: readonly RouterFramework[],
  node: ts.CallExpression,
): { routes: Route[]; mounts: Mount[] } {
  const routersOf = (values: readonly Value[]): Router[] =>
    values.flatMap((value) => (value.kind === "opaque" ? (routerOf(reader, frameworks, value) ?? []) : []));
  const method = calleeNameOf(node);
  const receiver = receiverOf(node);
  const args = argumentsOf({ node });
  const mayRoute =
    receiver && (ROUTING.test(method) || (VERB.test(method) && (args.length > 1 || ts.isCallExpression(receiver))));
  const [router] = mayRoute ? routersOf(reader.evaluator.valuesOf({ node: receiver })) : [];
  if (!router) return { routes: [], mounts: passedOn(reader, node, routersOf) };

  const possible = router.framework ? [router.framework] : frameworks;
  const routes =
    possible.map((framework) => routesAt(reader, framework, router, node)).find((found) => found.length > 0) ?? [];
  const mounts = possible.flatMap((framework) => {
    const { prefix, children = [] } = framework.mountOf(reader, method, args) ?? {};
    return routersOf(children).flatMap((child) => [
      ...child.mounts,
      ...patternsOf(reader, prefix).map((path) => ({
        ...reader.positionOf(node),
        router: child.id,
        parent: router.id,
        prefix: [...router.prefix, ...path],
      })),
    ]);
  });
  return { routes, mounts: routes.length + mounts.length > 0 ? [...router.mounts, ...mounts] : [] };
}

function routesAt(reader: Reader, framework: RouterFramework, router: Router, node: ts.CallExpression): Route[] {
  const { evaluator } = reader;
  const method = calleeNameOf(node);
  const args = argumentsOf({ node });
  const hasPath =
    evaluator.valuesOf(args[0]).some(({ kind }) => kind === "text" || kind === "array") ||
    (args.length > 1 && router.prefix.length === 0);
  const declared =
    framework.routeOf?.(reader, method, args) ??
    (VERB.test(method)
      ? {
          methods: [methodNamed(method)],
          path: hasPath ? args[0] : undefined,
          handler: evaluator.valuesOf(args.at(-1)),
          options: args.length > 2 ? args[1] : undefined,
        }
      : undefined);
  if (!declared) return [];
  const handler = handlerFunctionOf(evaluator, declared.handler);
  const paths = patternsOf(reader, declared.path);
  if (!router.framework) {
    const parameters = handler?.node.parameters.map(({ name }) => name.getText()).join();
    const isLikely =
      parameters !== undefined &&
      (framework.imported.test(reader.source.text) || framework.parameters.test(parameters));
    if (!isLikely || !declared.path || !/^["'`]\//.test(declared.path.node.getText())) return [];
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
  return declared.methods.flatMap((verb) =>
    paths.map((path) => ({ ...common, method: verb, path: [...router.prefix, ...path] })),
  );
}

/** One path, or each of a list. */
export function patternsOf(reader: Reader, term: Term | undefined): Segment[][] {
  const { evaluator } = reader;
  const values = evaluator.valuesOf(term);
  if (!term || values.every((value) => value.kind === "constant")) return [[]];
  const [first] = values;
  if (first?.kind === "array")
    return first.node.elements.flatMap((node) => patternsOf(reader, { node, scope: first.scope }));
  return textsOf(evaluator, term, values).map(parsePattern);
}

function routerOf(reader: Reader, frameworks: readonly RouterFramework[], value: Opaque): Router | undefined {
  const { name, root, calls } = value;
  const framework = frameworks.find(({ router }) => router.test(name));
  const isParameter = ts.isParameter(root) && /^\?(?:\.(?:app|router|server|fastify))?(?:\.\w+\(\))*$/.test(name);
  if (framework ? !name.endsWith(")") : !isParameter) return undefined;
  const prefix = calls
    .filter(
      (call) =>
        call.node.arguments?.length === 1 &&
        (framework ? [framework] : frameworks).some(({ narrowing }) => calleeNameOf(call.node) === narrowing),
    )
    .flatMap((call) => patternsOf(reader, argumentsOf(call)[0])[0] ?? []);
  const [made] = calls;
  if (!framework || !made || made.callee.includes("(")) return { id: reader.idOf(root), prefix, framework, mounts: [] };

  // Each call of a factory makes a router of its own, which has the routes that the factory gave it.
  const sites: ts.Node[] = [];
  for (let call: Call | undefined = made; call; call = call.scope?.call) sites.push(call.node);
  const isRoot = framework.root.test(name);
  const mounts = sites.flatMap((site, i): Mount[] => {
    const outer = sites[i + 1];
    return outer || isRoot
      ? [
          {
            ...reader.positionOf(site),
            router: reader.idOf(site),
            ...(outer ? { parent: reader.idOf(outer) } : { implied: true }),
            prefix: [],
          },
        ]
      : [];
  });
  return { id: reader.idOf(sites.at(-1) ?? made.node), prefix, framework, mounts };
}

/** `addRoutes(app)`: what the function adds to its parameter is added to `app`. */
function passedOn(reader: Reader, node: ts.CallExpression, routersOf: (values: readonly Value[]) => Router[]): Mount[] {
  const { evaluator } = reader;
  return node.arguments.flatMap((argument, i) => {
    const name = ts.isPropertyAccessExpression(argument) ? argument.name : argument;
    if (!ts.isIdentifier(name) || !ROUTER_NAME.test(name.text)) return [];
    const [router] = routersOf(evaluator.valuesOf({ node: argument }));
    const [callee] =
      router && (router.framework || /route/i.test(calleeNameOf(node)))
        ? evaluator.valuesOf({ node: node.expression })
        : [];
    const parameter = callee?.kind === "function" ? callee.node.parameters[i] : undefined;
    if (!router || !parameter) return [];
    return [
      ...router.mounts,
      { ...reader.positionOf(node), router: reader.idOf(parameter), parent: router.id, prefix: router.prefix },
    ];
  });
}

/** The router that a plugin is given. */
export function routerGivenTo({ node }: FunctionValue): Value[] {
  return node.parameters.slice(0, 1).map((parameter) => opaque(parameter));
}

/** One method, or each of a list. */
export function methodsOf(evaluator: Evaluator, term: Term | undefined): Method[] {
  const values = evaluator.valuesOf(term);
  const [first] = values;
  return first?.kind === "array"
    ? first.node.elements.flatMap((node) => methodsOf(evaluator, { node, scope: first.scope }))
    : [methodOf(values)];
}
