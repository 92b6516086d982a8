/** Controllers hang on two routers of their package: one that adds the default version, below one that adds the prefix. */
import { ts } from "ts-morph";
import type { Mount, Payload, Route, Segment } from "../../../model/table/contracts.js";
import { declaredNameOf, unwrap } from "../../syntax.js";
import { optionIn } from "../clients/client.js";
import { methodNamed } from "../paths.js";
import { unknownPayload, type Reader } from "../reader.js";
import { calleeNameOf, callsIn, decoratorsOf, descendants, returnsOf } from "../values/syntax-index.js";
import { argumentsOf, functionsAmong, stringOf, type FunctionValue, type Term, type Value } from "../values/value.js";
import { bodyOfType, followHandler } from "./handlers.js";
import { repliesOf, sentReplies } from "./replies.js";
import { patternsOf } from "./router-framework.js";
import type { Server } from "./server.js";

export const nest: Server = (reader) => {
  if (!reader.source.text.includes("@nestjs/")) return {};
  return {
    routes: reader.source.statements.filter(ts.isClassDeclaration).flatMap((node) => controllerRoutes(reader, node)),
    mounts: mountsOf(reader),
  };
};

function routerNamed({ packageName }: Reader, level: "server" | "prefix" | "version"): string {
  return `${packageName} NestJS ${level}`;
}

function firstArgument(call: ts.CallExpression | undefined): Term | undefined {
  return call && argumentsOf({ node: call })[0];
}

function mountsOf(reader: Reader): Mount[] {
  const { evaluator } = reader;
  const [server, prefix, version] = [
    routerNamed(reader, "server"),
    routerNamed(reader, "prefix"),
    routerNamed(reader, "version"),
  ];
  const providers = reader.source.text.includes("APP_INTERCEPTOR")
    ? descendants(reader.source, ts.isObjectLiteralExpression)
    : [];
  const provided = providers.filter(
    (node) => optionIn(evaluator, { node }, "provide")[0]?.node.getText() === "APP_INTERCEPTOR",
  );
  const reshaping = (node: ts.Node, terms: readonly Term[]): Mount[] =>
    reshapes(reader, terms) ? [{ ...reader.positionOf(node), router: server, prefix: [], reshapes: true }] : [];

  const called = reader.calls.flatMap((node): Mount[] => {
    const at = reader.positionOf(node);
    switch (calleeNameOf(node)) {
      case "create":
        return node.expression.getText() === "NestFactory.create"
          ? [server, prefix, version].map((router, i, all) => ({
              ...at,
              router,
              parent: all[i - 1],
              prefix: [],
              implied: true,
            }))
          : [];
      case "setGlobalPrefix":
        return patternsOf(evaluator, firstArgument(node)).map((path) => ({
          ...at,
          router: prefix,
          parent: server,
          prefix: path,
        }));
      case "enableVersioning": {
        const [kind] = optionIn(evaluator, firstArgument(node), "type");
        const isInPath = kind?.node.getText().endsWith("URI") ?? true;
        return [
          {
            ...at,
            router: version,
            parent: prefix,
            prefix: isInPath ? versionOf(reader, optionIn(evaluator, firstArgument(node), "defaultVersion")[0]) : [],
          },
        ];
      }
      case "useGlobalInterceptors":
        return reshaping(node, argumentsOf({ node }));
      default:
        return [];
    }
  });
  return [...called, ...provided.flatMap((node) => reshaping(node, optionIn(evaluator, { node }, "useClass")))];
}

function versionOf({ evaluator }: Reader, term: Term | undefined): Segment[] {
  const [first] = evaluator.valuesOf(term);
  const text = stringOf(
    first?.kind === "array"
      ? evaluator.valuesOf(first.node.elements[0] && { node: first.node.elements[0] })
      : evaluator.valuesOf(term),
  );
  return text === undefined ? [] : [{ kind: "text", text: `v${text}` }];
}

/** Whether one of these interceptors maps a reply to something else, as those do that add an envelope. */
function reshapes({ evaluator }: Reader, interceptors: readonly Term[]): boolean {
  const isReshaping = (value: Value): boolean =>
    (value.kind === "class" || value.kind === "instance") &&
    callsIn(value.node).some((call) => {
      const mappers =
        ts.isIdentifier(call.expression) && /^(?:map|\w+Map)$/.test(call.expression.text)
          ? functionsAmong(evaluator.valuesOf(firstArgument(call)))
          : [];
      return mappers.some(({ node }) => returnsOf(node).some((result) => !ts.isIdentifier(unwrap(result))));
    });
  return interceptors.some((term) => evaluator.valuesOf(term).some(isReshaping));
}

function controllerRoutes(reader: Reader, controller: ts.ClassDeclaration): Route[] {
  const { evaluator } = reader;
  const [decorator] = decoratorsOf(controller, /^Controller$/);
  if (!decorator) return [];
  const setting = firstArgument(decorator);
  const hasOptions = evaluator.valuesOf(setting).some(({ kind }) => kind === "object");
  const prefixes = patternsOf(evaluator, hasOptions ? optionIn(evaluator, setting, "path")[0] : setting);

  return controller.members.filter(ts.isMethodDeclaration).flatMap((node) =>
    decoratorsOf(node, /^(?:Get|Post|Put|Patch|Delete|Head|Options|All)$/).flatMap((verb) => {
      const version = firstArgument(decoratorsOf(node, /^Version$/)[0]) ?? optionIn(evaluator, setting, "version")[0];
      const body = bodyOf(reader, node);
      const route = {
        ...reader.positionOf(verb),
        framework: "NestJS",
        owner: `${controller.name?.text ?? ""}.${declaredNameOf(node) ?? ""}`,
        method: methodNamed(calleeNameOf(verb)),
        router: routerNamed(reader, version ? "prefix" : "version"),
        ...answersOf(reader, { kind: "function", node }),
        ...(body && { body }),
      };
      const paths = prefixes.flatMap((prefix) =>
        patternsOf(evaluator, firstArgument(verb)).map((path) => [...prefix, ...path]),
      );
      return paths.map((path) => ({ ...route, path: [...versionOf(reader, version), ...path] }));
    }),
  );
}

function answersOf(reader: Reader, callee: FunctionValue): Pick<Route, "replies" | "errorMembers"> {
  const { node } = callee;
  const interceptors = [node, node.parent]
    .flatMap((holder) => decoratorsOf(holder, /^UseInterceptors$/))
    .flatMap((call) => argumentsOf({ node: call }));
  if (reshapes(reader, interceptors) || decoratorsOf(node, /^(?:Redirect|Render|Sse)$/).length > 0)
    return { replies: [unknownPayload(reader, node.name ?? node)] };
  const roles = node.parameters.map((parameter) =>
    decoratorsOf(parameter, /^Res(?:ponse)?$/)[0]?.arguments.length === 0 ? "$response" : "?",
  );
  if (roles.includes("$response")) return repliesOf(reader, sentReplies(reader, followHandler(reader, callee, roles)));
  const at = node.type ?? returnsOf(node).at(-1) ?? node.name ?? node;
  const type = reader.sent.returnedMessage(callee);
  // A string is sent as it is, and may be the JSON of anything.
  return { replies: [type === "string" ? unknownPayload(reader, at) : { ...reader.positionOf(at), type }] };
}

/** `@Body("name")` takes one member, and a pipe may convert the body to the parameter's type. */
function bodyOf(reader: Reader, node: ts.MethodDeclaration): Payload | undefined {
  const { parameters } = node;
  const pipes = [node, node.parent].flatMap((holder) => decoratorsOf(holder, /^UsePipes$/));
  if (pipes.some((pipe) => !/\bValidationPipe\b/.test(pipe.getText()))) return undefined;
  return bodyOfType(
    reader,
    parameters.find((parameter) => decoratorsOf(parameter, /^Body$/)[0]?.arguments.length === 0)?.type,
  );
}
