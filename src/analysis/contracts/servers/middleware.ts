/** Middleware that changes a message on its way, so that the handler's own types do not describe what travels. */
import { ts } from "ts-morph";
import { unwrap } from "../../syntax.js";
import { optionIn } from "../clients/client.js";
import { assignmentTo, callsIn, namesIn } from "../values/syntax-index.js";
import { functionsAmong, stringOf, type Evaluator, type Term } from "../values/value.js";

const VALIDATING = /valid|schema|celebrate|zod|parse|saniti[sz]e/i;
const ASSIGNS_BODY = /\breq\w*(?:\.body\b[\w.]*|\[\w+\])\s*=[^=]|\.(?:assign|defineProperty)\(\s*req/;

/** Of the arguments of a router's `use` or `addHook`, or the middleware of one route. */
export function reshapesReplies(evaluator: Evaluator, args: readonly Term[]): boolean {
  return args.some((term) => {
    const values = evaluator.valuesOf(term);
    return stringOf(values) === "preSerialization" || functionsAmong(values).some(({ node }) => replacesJson(node));
  });
}

/** `res.json = (body) => send(wrap(body))`. One that only looks at the body passes it on as it is. */
function replacesJson(middleware: ts.Node): boolean {
  if (!/\.json\s*=[^=]/.test(middleware.getText())) return false;
  return namesIn(middleware, "json").some(({ parent }) => {
    const assigned = assignmentTo(parent)?.right;
    const replacement = assigned && unwrap(assigned);
    if (!replacement || !ts.isFunctionLike(replacement)) return assigned !== undefined;
    const body = replacement.parameters.map(({ name }) => name.getText()).find((name) => name !== "this") ?? "";
    const isBody = (node: ts.Expression): boolean =>
      ts.isArrayLiteralExpression(node)
        ? node.elements.some(isBody)
        : [body, `...${body}`, "arguments", `JSON.parse(JSON.stringify(${body}))`].includes(unwrap(node).getText());
    const sends = callsIn(replacement).filter(({ expression }) =>
      /^(?!JSON\.).*(?:json|send|orig|old)/i.test(expression.getText()),
    );
    return namesIn(replacement, body).some(assignmentTo) || !sends.every((call) => call.arguments.some(isBody));
  });
}

/** A validator may give the body defaults, or convert its members, before the handler sees it. */
export function validatesBody(evaluator: Evaluator, middleware: readonly Term[], options: Term | undefined): boolean {
  const mayReplaceBody = (term: Term): boolean =>
    evaluator.valuesOf(term).some((value) => {
      if (value.kind === "function") return ASSIGNS_BODY.test(value.node.getText());
      return value.kind !== "object" && VALIDATING.test(term.node.getText().slice(0, 80));
    });
  const [schema] = optionIn(evaluator, options, "schema");
  return optionIn(evaluator, schema, "body").length > 0 || middleware.some(mayReplaceBody);
}
