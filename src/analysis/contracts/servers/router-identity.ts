/** Names a router by the place that makes it, or by the parameter that it arrives in. */
import { ts } from "ts-morph";
import type { Mount, Segment } from "../../../model/table/contracts.js";
import type { Reader } from "../reader.js";
import { calleeNameOf } from "../values/syntax-index.js";
import { argumentsOf, type Call, type Opaque, type Value } from "../values/value.js";
import { patternsOf, type RouterFramework } from "./router-framework.js";

export interface Router {
  readonly id: string;
  readonly prefix: readonly Segment[];
  /** None for a parameter whose type is not known. */
  readonly framework?: RouterFramework;
  /** Those that tie it to the place where it was made. */
  readonly mounts: readonly Mount[];
}

/** A parameter, a router among its members, or what their methods return. */
const MAY_BE_ROUTER = /^\?(?:\.(?:app|router|server|fastify))?(?:\.\w+\(\))*$/;

export function routersAmong(
  reader: Reader,
  frameworks: readonly RouterFramework[],
  values: readonly Value[],
): Router[] {
  return values.flatMap((value) => (value.kind === "opaque" ? (routerOf(reader, frameworks, value) ?? []) : []));
}

function routerOf(
  reader: Reader,
  frameworks: readonly RouterFramework[],
  { name, root, calls }: Opaque,
): Router | undefined {
  const framework = frameworks.find(({ router }) => router.test(name));
  const isRouter = framework ? name.endsWith(")") : ts.isParameter(root) && MAY_BE_ROUTER.test(name);
  if (!isRouter) return undefined;
  const narrowing = (framework ? [framework] : frameworks).map((candidate) => candidate.narrowing);
  const prefix = calls
    .filter(({ node }) => node.arguments?.length === 1 && narrowing.includes(calleeNameOf(node)))
    .flatMap((call) => patternsOf(reader.evaluator, argumentsOf(call)[0])[0] ?? []);
  const [made] = calls;
  if (!framework || !made || made.callee.includes("(")) return { id: reader.idOf(root), prefix, framework, mounts: [] };

  // Each call of a factory makes a router of its own, which has the routes that the factory gave it.
  const sites: ts.Node[] = [];
  for (let call: Call | undefined = made; call; call = call.scope?.call) sites.push(call.node);
  const mounts = sites.flatMap((site, i): Mount[] => {
    const mount = { ...reader.positionOf(site), router: reader.idOf(site), prefix: [] };
    const outer = sites[i + 1];
    if (outer) return [{ ...mount, parent: reader.idOf(outer) }];
    return framework.root.test(name) ? [{ ...mount, implied: true }] : [];
  });
  return { id: reader.idOf(sites.at(-1) ?? made.node), prefix, framework, mounts };
}
