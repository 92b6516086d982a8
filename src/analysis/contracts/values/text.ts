/** Strings that are put together from templates, `+` and the usual ways of joining a URL. */
import { ts } from "ts-morph";
import { unwrap } from "../../syntax.js";
import { calleeNameOf, receiverOf } from "./syntax-index.js";
import {
  argumentsOf,
  isNullish,
  opaque,
  stringOf,
  type Call,
  type Evaluator,
  type Term,
  type Text,
  type Value,
} from "./value.js";

const MOST_TEXTS = 8;
/** Methods that tidy a URL and leave its segments as they are. */
const TIDYING = /^(?:replace|replaceAll|trim|trimEnd|trimStart|toString|slice|substring)$/;

/** What an expression may be as a piece of a string. If anything about it is unknown, that is one hole. */
export function textsOf(evaluator: Evaluator, term: Term, values = evaluator.valuesOf(term)): Text[] {
  const present = values.filter((value) => !isNullish(value));
  const all = present.flatMap((value) => (value.kind === "text" ? [value.text] : []));
  const keyOf = (text: Text): string =>
    text.map((part) => (typeof part === "string" ? part : `\0${part.label}\0`)).join("");
  const texts = [...new Map(all.map((text) => [keyOf(text), text])).values()];
  const worded = texts.find((text) => text.some((part) => typeof part === "string" && /[^/]/.test(part)));
  const holes = texts.flat().filter((part) => typeof part !== "string");
  // An unknown base with and without its slashes is one unknown base.
  const isBlur = texts.length > 1 && !worded && holes.length > 0;
  if (all.length === present.length && texts.length > 0 && texts.length <= MOST_TEXTS && !isBlur) return texts;
  const value = present.find((other) => other.kind === "opaque") ?? holes[0]?.value ?? opaque(term.node);
  return [[{ value, label: labelOf(term.node), fallback: worded }]];
}

function labelOf(node: ts.Expression): string {
  const inner = unwrap(node);
  if (ts.isCallExpression(inner) && /^(?:encodeURI|String)/.test(calleeNameOf(inner)) && inner.arguments[0])
    return labelOf(inner.arguments[0]);
  if (ts.isCallExpression(inner))
    return labelOf((TIDYING.test(calleeNameOf(inner)) ? receiverOf(inner) : undefined) ?? inner.expression);
  if (ts.isBinaryExpression(inner)) return labelOf(inner.left);
  return ts.isPropertyAccessExpression(inner) ? inner.name.text : ts.isIdentifier(inner) ? inner.text : "value";
}

/** Every way of taking one text from each piece. A query string is of no interest, so a text ends at its `?`. */
export function concatenate(pieces: readonly (readonly Text[])[]): Text[] {
  const hasQuery = (text: Text): boolean => text.some((part) => typeof part === "string" && part.includes("?"));
  return pieces.reduce<Text[]>(
    (heads, tails) =>
      heads.flatMap((head) => (hasQuery(head) ? [head] : tails.map((tail) => [...head, ...tail]))).slice(0, MOST_TEXTS),
    [[]],
  );
}

export function joinedBy(separator: string, pieces: readonly (readonly Text[])[]): Text[] {
  return concatenate(pieces.flatMap((piece, i) => (i === 0 ? [piece] : [[[separator]], piece])));
}

export function asValues(texts: readonly Text[]): Value[] {
  return texts.map((text) => ({ kind: "text", text }));
}

export function templateValues(evaluator: Evaluator, { node, scope }: Term<ts.TemplateExpression>): Value[] {
  const spans = node.templateSpans.flatMap(({ expression, literal }) => [
    textsOf(evaluator, { node: expression, scope }),
    [[literal.text]],
  ]);
  return asValues(concatenate([[[node.head.text]], ...spans]));
}

/** The result of a call that only joins or tidies strings. `callee` is its name, if it is not the project's own. */
export function textCallValues(evaluator: Evaluator, call: Call, callee: string): Value[] | undefined {
  const args = argumentsOf(call);
  const [first, second] = args;
  const piece = (term: Term): Text[] => textsOf(evaluator, term);
  const receiver = receiverOf(call.node);
  const method = calleeNameOf(call.node);
  if (receiver && TIDYING.test(method)) {
    const values = evaluator.valuesOf({ node: receiver, scope: call.scope });
    return /^(?:1$|\/\^\\\/)/.test(first?.node.getText() ?? "") ? values.map(withoutLeadingSlash) : values;
  }
  if (first && /^(?:String|encodeURI|\$app\/paths\.resolve)$/.test(callee)) return evaluator.valuesOf(first);
  if (first && /^(?:(?:node:)?url\.)?URL$/.test(callee))
    return asValues(joinedBy("/", second ? [piece(second), piece(first)] : [piece(first)]));
  if (/^(?:url-join|ufo\.joinURL|(?:node:)?path\.(?:posix\.)?join)$/.test(callee))
    return asValues(joinedBy("/", args.map(piece)));
  const list = receiver && method === "join" ? unwrap(receiver) : undefined;
  const separator = list && stringOf(evaluator.valuesOf(first));
  if (!list || !ts.isArrayLiteralExpression(list) || separator === undefined) return undefined;
  return asValues(
    joinedBy(
      separator,
      list.elements.map((node) => piece({ node, scope: call.scope })),
    ),
  );
}

function withoutLeadingSlash(value: Value): Value {
  const [start, ...rest] = value.kind === "text" ? value.text.filter((part) => part !== "") : [];
  return typeof start === "string" ? { kind: "text", text: [start.replace(/^\//, ""), ...rest] } : value;
}
