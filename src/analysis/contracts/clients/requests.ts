/** Finds the request that a call makes, by itself or through the project's own wrappers. */
import { ts } from "ts-morph";
import { declaredNameOf } from "../../syntax.js";
import { CHANGED, distinct } from "../claims/carried.js";
import { parseUrl } from "../paths.js";
import { isRuledOut } from "../values/conditions.js";
import { calleeNameOf, callsIn, contains, descendants } from "../values/syntax-index.js";
import {
  argumentsOf,
  enter,
  functionsAmong,
  type Call,
  type Evaluator,
  type FunctionValue,
  type Opaque,
  type Term,
  type Text,
  type Value,
} from "../values/value.js";
import { angular } from "./angular.js";
import { axios } from "./axios.js";
import { mayForward } from "./candidates.js";
import type { Client, Request } from "./client.js";
import { electron } from "./electron.js";
import { fetchClient } from "./fetch.js";
import { ky } from "./ky.js";
import { swr } from "./swr.js";
import { tanstackQuery } from "./tanstack-query.js";

const CLIENTS: readonly Client[] = [axios, ky, angular, swr, tanstackQuery, electron, fetchClient];
const MOST_WRAPPERS = 5;
const PATH_NAME = /url|uri|path|endpoint|route|resource|channel|input|config|options|opts|request/i;
const URL_MEMBERS = ["url", "path", "endpoint"];

/** The parameter that a request's path comes from, if one does. The function that has it is a wrapper. */
export function pathParametersOf({ methods, urls }: Request): ts.ParameterDeclaration[] {
  const holesOf = (url: Text): ReturnType<typeof parseUrl>["open"] =>
    methods.includes("IPC") ? url.filter((part) => typeof part !== "string") : parseUrl(url).open;
  return urls
    .flatMap(holesOf)
    .map(({ value }) => value.root)
    .filter(ts.isParameter);
}

/** One for each file, since what it remembers depends on the order of its questions. */
export class Requests {
  private readonly forwarded = new Map<ts.Node, readonly ts.CallExpression[]>();

  constructor(private readonly evaluator: Evaluator) {}

  of(
    call: Call,
    callees = this.evaluator.valuesOf({ node: call.node.expression, scope: call.scope }),
    depth = 0,
  ): Request | undefined {
    for (const callee of callees) {
      const request = callee.kind === "opaque" && clientOf(callee, call)?.requestOf(this.evaluator, callee, call);
      if (request) return request;
    }
    const [wrapper] = functionsAmong(callees);
    const mayWrap = wrapper && depth < MOST_WRAPPERS && callsIn(wrapper.node).some(mayForward);
    return mayWrap && argumentsOf(call).some((term) => this.mayHoldPath(term))
      ? this.through(wrapper, call, depth + 1)
      : undefined;
  }

  /** Keeps the search out of the many functions that are passed no string. */
  private mayHoldPath(term: Term): boolean {
    const isStringLike = (value: Value): boolean => {
      if (value.kind !== "opaque") return value.kind === "text";
      const type = ts.isParameter(value.root) && value.name === "?" ? value.root.type : undefined;
      return (
        value.name.startsWith("?") &&
        (type?.kind === ts.SyntaxKind.StringKeyword ||
          PATH_NAME.test(`${value.name} ${term.node.getText().slice(0, 80)}`))
      );
    };
    const values = this.evaluator.valuesOf(term);
    const hasUrl = (value: Value): boolean =>
      value.kind === "object" &&
      value.node.properties.some((item) =>
        ts.isSpreadAssignment(item)
          ? /config|opt|request/i.test(item.getText())
          : URL_MEMBERS.includes(declaredNameOf(item) ?? ""),
      );
    return values.some((value) => isStringLike(value) || hasUrl(value));
  }

  private through(wrapper: FunctionValue, call: Call, depth: number): Request | undefined {
    const scope = enter(wrapper, argumentsOf(call), call);
    const inner = this.forwardedBy(wrapper, depth).flatMap((node) => {
      const request = isRuledOut(this.evaluator, { node, scope })
        ? undefined
        : this.of({ node, scope }, undefined, depth);
      return request ? { node, request } : [];
    });
    const first = inner[0]?.request;
    if (!first) return undefined;
    return {
      ...first,
      methods: [...new Set(inner.flatMap(({ request }) => request.methods))],
      result(tracer) {
        const results = distinct(
          inner.flatMap(({ node, request }) =>
            request.result(tracer).flatMap((carried) => tracer.follow({ node, scope }, carried)),
          ),
        );
        // A wrapper that unwraps some replies and not others, or reworks them, leaves open what its type argument means.
        const bodies = results.filter(({ content }) => content === "json" || content === "changed");
        const isClear = bodies.every((a) => !bodies.some((b) => a !== b && a.holder.join() === b.holder.join()));
        if (isClear && (bodies.length === 0 || bodies.some(({ content }) => content === "json"))) return results;
        tracer.claims.length = 0;
        return [CHANGED];
      },
    };
  }

  /** The calls in a function that request a path which it is given. */
  private forwardedBy(wrapper: FunctionValue, depth: number): readonly ts.CallExpression[] {
    const { node: owner } = wrapper;
    let found = this.forwarded.get(owner);
    if (found) return found;
    // A wrapper that calls itself, to try again, adds nothing.
    this.forwarded.set(owner, []);
    const scope = enter(wrapper);
    const isGiven = (value: Value): boolean =>
      value.kind === "opaque"
        ? contains(owner, value.root) && ts.isParameter(value.root)
        : value.kind === "object" ||
          (value.kind === "text" && value.text.some((part) => typeof part !== "string" && isGiven(part.value)));
    const names = namesFromParameters(owner);
    found = callsIn(owner).filter((node) => {
      if (!mayForward(node) || !node.arguments.slice(0, 3).some((argument) => mentions(argument, names))) return false;
      // What is called is found sooner than what it is given.
      const callees = this.evaluator.valuesOf({ node: node.expression, scope });
      const mayRequest = (callee: Value): boolean =>
        callee.kind === "opaque"
          ? clientOf(callee, { node }) !== undefined
          : callee.kind === "function" && callsIn(callee.node).some(mayForward);
      if (!callees.some(mayRequest)) return false;
      if (
        !node.arguments.slice(0, 3).some((argument) => this.evaluator.valuesOf({ node: argument, scope }).some(isGiven))
      )
        return false;
      const request = this.of({ node, scope }, callees, depth);
      return request !== undefined && pathParametersOf(request).some(({ parent }) => parent === owner);
    });
    this.forwarded.set(owner, found);
    return found;
  }
}

function clientOf({ name }: Opaque, { node }: Call): Client | undefined {
  const spelled = calleeNameOf(node) === "fetch" && /^\?|\(\)$/.test(name) ? "fetch" : name;
  return CLIENTS.find(({ callee }) => callee.test(spelled));
}

/** The parameters that a path may arrive in, and the variables that are made from them. */
function namesFromParameters(owner: ts.FunctionLikeDeclaration): Set<string> {
  const namesOf = ({ name }: ts.ParameterDeclaration | ts.VariableDeclaration): string[] =>
    descendants(name, ts.isIdentifier).map(({ text }) => text);
  const mayBePath = ({ name, type }: ts.ParameterDeclaration): boolean =>
    !type || /^string\b/.test(type.getText()) || PATH_NAME.test(name.getText());
  const names = new Set(owner.parameters.filter(mayBePath).flatMap(namesOf));
  for (const variable of names.size > 0 ? descendants(owner, ts.isVariableDeclaration) : []) {
    const isMade =
      !variable.initializer || mentions(variable.initializer, names) || PATH_NAME.test(variable.name.getText());
    if (isMade) for (const name of namesOf(variable)) names.add(name);
  }
  return names;
}

function mentions(node: ts.Node, names: ReadonlySet<string>): boolean {
  return (
    names.size > 0 && !ts.isFunctionLike(node) && descendants(node, ts.isIdentifier).some(({ text }) => names.has(text))
  );
}
