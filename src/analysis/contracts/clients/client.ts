import type { Method } from "../../../model/table/contracts.js";
import type { Carried } from "../claims/carried.js";
import type { Tracer } from "../claims/trace.js";
import { methodsOf } from "../paths.js";
import { termsOfMember } from "../values/members.js";
import { joinedBy, textsOf } from "../values/text.js";
import {
  isNullish,
  type Call,
  type Evaluator,
  type Opaque,
  type Term,
  type Text,
  type Value,
} from "../values/value.js";

export interface Request {
  /** Each that it may use. */
  readonly methods: readonly Method[];
  readonly urls: readonly Text[];
  /** What is sent as JSON: one body, or for IPC each argument. */
  readonly sent: readonly Term[];
  /** What the call's own result holds of the reply. It tells the tracer of any type that the call claims itself. */
  readonly result: (tracer: Tracer) => Carried[];
}

/** A library that makes requests. */
export interface Client {
  /** Matches the name of a callee that is one of its functions. */
  readonly callee: RegExp;
  requestOf(evaluator: Evaluator, callee: Opaque, call: Call): Request | undefined;
}

export function urlsOf(evaluator: Evaluator, term: Term | undefined, values = evaluator.valuesOf(term)): Text[] {
  return term ? values.filter((value) => !isNullish(value)).flatMap((value) => textsOf(evaluator, term, [value])) : [];
}

/** The `method` of an options object. */
export function methodsIn(evaluator: Evaluator, options: Term | undefined): Method[] {
  const values = evaluator.membersOf(evaluator.valuesOf(options), "method").filter((value) => !isNullish(value));
  return values.length === 0 ? ["GET"] : methodsOf(values);
}

/** The one expression that is written for a member of an options object. */
export function optionIn(evaluator: Evaluator, options: Term | undefined, name: string): Term[] {
  const terms = termsOfMember(evaluator, options, name);
  return terms.length === 1 ? terms : [];
}

/** The argument of the `JSON.stringify` that a body is. */
export function stringified(values: readonly Value[]): Term[] {
  const terms = values.flatMap((value) => {
    const call = value.kind === "opaque" && value.name === "JSON.stringify()" ? value.calls[0] : undefined;
    const [node, replacer] = call?.node.arguments ?? [];
    return node && (!replacer || replacer.getText() === "null") ? { node, scope: call?.scope } : [];
  });
  return new Set(terms.map(({ node }) => node)).size === 1 ? terms.slice(0, 1) : [];
}

/** Puts before each URL the base that the last of these option objects gives under one of `names`. */
export function withBase(
  evaluator: Evaluator,
  urls: readonly Text[],
  options: readonly (Term | undefined)[],
  names: readonly string[],
): Text[] {
  const base = options
    .flatMap((term) => names.flatMap((name) => termsOfMember(evaluator, term, name).slice(0, 1)))
    .at(-1);
  if (!base) return [...urls];
  const isAbsolute = ([start]: Text): boolean => typeof start === "string" && /^https?:/.test(start);
  return urls.flatMap((url) => (isAbsolute(url) ? [url] : joinedBy("/", [textsOf(evaluator, base), [url]])));
}

export function lastName({ name }: Opaque): string {
  return name.slice(name.lastIndexOf(".") + 1);
}
