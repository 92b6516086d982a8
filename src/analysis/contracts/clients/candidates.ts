/** Tells by syntax alone which calls may be requests, so that nothing is asked about the rest. */
import { ts } from "ts-morph";
import { unwrap } from "../../syntax.js";
import { calleeNameOf, leftmostName, receiverOf } from "../values/syntax-index.js";

export const VERB = /^(?:get|post|put|patch|delete|del)$/;
export const REQUESTING =
  /^(?:get|post|put|patch|delete|del|head|axios|ky)$|fetch|request|api|http|invoke|^useSWR|^use(?:Suspense)?Query$/i;
const URL_NAME = /(?:url|uri|endpoint|route|path)s?\b/i;
const CLIENT_NAME = /(?:http|api|client|axios|ky|request|instance|service|backend)\w*(?:\(\))?$/i;

export function mayBeRequest(node: ts.CallExpression): boolean {
  const [first] = node.arguments;
  if (!first || ts.isFunctionLike(first)) return false;
  if (node.arguments.slice(0, 3).some(looksLikePath)) return true;
  const name = calleeNameOf(node);
  const isTyped = node.typeArguments !== undefined;
  // Maps, headers and stores have `get` and `delete` too.
  if (/^(?:get|delete)$/.test(name) && !isTyped)
    return isAwaited(node) || CLIENT_NAME.test(receiverOf(node)?.getText().slice(-40) ?? "");
  return (
    REQUESTING.test(name) || (isTyped && (ts.isStringLiteralLike(first) || URL_NAME.test(first.getText().slice(0, 80))))
  );
}

function isAwaited({ parent }: ts.Node): boolean {
  return (
    ts.isAwaitExpression(parent) ||
    (ts.isPropertyAccessExpression(parent) && /^(?:then|pipe|subscribe|json)$/.test(parent.name.text))
  );
}

/** Those that start at `window`, or at a name which their file declares as a part of it. */
export function windowCallsOf(source: ts.SourceFile, calls: readonly ts.CallExpression[]): Set<ts.CallExpression> {
  if (!/\bwindow(?:\??\.\w|\s+as\b)/.test(source.text)) return new Set();
  const declared = source.text.matchAll(/\b(?:const|let|var|function)\s+(\w+|\{[^}]*\})[^;]{0,200}?(?=\bwindow\b)/g);
  const names = new Set(["window", ...[...declared].flatMap(([text]) => text.match(/\w+/g) ?? [])]);
  return new Set(
    calls.filter((call) => ts.isPropertyAccessExpression(call.expression) && names.has(leftmostName(call))),
  );
}

export function looksLikePath(argument: ts.Expression): boolean {
  const node = unwrap(argument);
  if (ts.isStringLiteralLike(node)) return /^(?:\/|https?:\/\/|api\/)\w/.test(node.text);
  if (ts.isTemplateExpression(node))
    return [node.head, ...node.templateSpans.map(({ literal }) => literal)].some(({ text }) => /^\S*\/\w/.test(text));
  if (ts.isBinaryExpression(node)) return looksLikePath(node.left) || looksLikePath(node.right);
  if (ts.isConditionalExpression(node)) return looksLikePath(node.whenTrue) || looksLikePath(node.whenFalse);
  return (
    ts.isObjectLiteralExpression(node) &&
    node.properties.some(
      (property) =>
        ts.isPropertyAssignment(property) &&
        URL_NAME.test(property.name.getText()) &&
        looksLikePath(property.initializer),
    )
  );
}
