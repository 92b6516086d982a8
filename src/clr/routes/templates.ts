/** ASP.NET Core's attribute routing: from the attributes of a controller and an action to methods and paths. */
import { HTTP_METHODS, type Method, type Segment } from "../../model/table/contracts.js";
import type { Attribute } from "../format/attributes.js";

export const MVC = "Microsoft.AspNetCore.Mvc";

/** What one attribute says. `Route` has no methods, and `HttpGet` need have no template. */
export interface Selector {
  readonly methods: readonly Method[];
  readonly template?: string;
}

export interface Endpoint {
  readonly method: Method;
  readonly path: readonly Segment[];
}

const VERB = /^Microsoft\.AspNetCore\.Mvc\.Http(\w+)Attribute$/;
/** Each template of a controller combines with each of an action. */
const MOST_SELECTORS = 32;
/** Longer than any URL that a server accepts. */
const LONGEST_TEMPLATE = 8192;

export function selectorsIn(attributes: readonly Attribute[]): Selector[] {
  const methodsIn = (names: readonly unknown[]): Method[] =>
    HTTP_METHODS.filter((method) => names.some((name) => typeof name === "string" && name.toUpperCase() === method));
  const selector = (methods: readonly Method[], template: unknown): Selector[] => [
    { methods, ...(typeof template === "string" && { template }) },
  ];
  return attributes
    .flatMap(({ name, values }) => {
      if (name === `${MVC}.RouteAttribute`) return selector([], values().fixed[0]);
      if (name === `${MVC}.AcceptVerbsAttribute`)
        return selector(methodsIn(values().fixed.flat()), values().named.get("Route"));
      const methods = methodsIn([VERB.exec(name)?.[1]]);
      return methods.length > 0 ? selector(methods, values().fixed[0]) : [];
    })
    .filter(({ template = "" }) => template.length <= LONGEST_TEMPLATE)
    .slice(0, MOST_SELECTORS);
}

/** None where neither has a template: such an action is routed by convention, in code. `ofController` may not be known. */
export function endpointsOf(
  ofController: readonly Selector[] | undefined,
  ofAction: readonly Selector[],
  tokens: Readonly<Record<string, string | undefined>>,
): Endpoint[] {
  const templated = ofAction.filter(({ template }) => template !== undefined);
  const silent = ofAction.filter(({ template }) => template === undefined).flatMap(({ methods }) => methods);
  // Verbs without a template apply to each `Route`, and if there is none, to the controller's own template.
  const hasRoute = templated.some(({ methods }) => methods.length === 0);
  const selectors: Selector[] = [
    ...templated.map((selector) => (selector.methods.length > 0 ? selector : { ...selector, methods: silent })),
    ...(templated.length === 0 || (silent.length > 0 && !hasRoute) ? [{ methods: silent }] : []),
  ];
  const prefixes = ofController?.flatMap(({ template }) => template ?? []);
  return selectors.flatMap(({ methods, template }) => {
    const isWhole = template !== undefined && (prefixes?.length === 0 || /^~?\//.test(template));
    const templates = isWhole ? [template] : (prefixes ?? []).map((prefix) => `${prefix}/${template ?? ""}`);
    return templates.flatMap((text) =>
      (methods.length > 0 ? methods : (["ANY"] as const)).map((method) => ({ method, path: pathOf(text, tokens) })),
    );
  });
}

function pathOf(template: string, tokens: Readonly<Record<string, string | undefined>>): Segment[] {
  const replaced = template
    .replace(/^~/, "")
    .replace(/\[\[|\]\]|\[(\w+)\]/g, (whole, token?: string) =>
      token === undefined ? whole.charAt(0) : (tokens[token.toLowerCase()] ?? `{${token}}`),
    );
  // The pattern of a constraint may hold a slash, and doubles its braces.
  const parts = replaced.match(/(?:\{(?:[^{}]|\{\{|\}\}(?!\}(?!\})))*\}|[^/])+/g) ?? [];
  return parts.map((text): Segment => {
    if (text.startsWith("{*")) return { kind: "rest" };
    const name = /\{([^{}:=?]*)/.exec(text)?.[1];
    if (name === undefined) return { kind: "text", text };
    const optional = text.startsWith("{") && (text.endsWith("?}") || /^\{[^(){}]*=/.test(text));
    return { kind: "parameter", name, ...(optional && { optional }) };
  });
}
