/** `ipcRenderer.invoke`, and the functions that a preload script puts on `window` so that a page can reach it. */
import { ts } from "ts-morph";
import type { ClientCall } from "../../../model/table/contracts.js";
import { declaredNameOf, unwrap } from "../../syntax.js";
import { JSON_BODY } from "../claims/carried.js";
import type { Reader } from "../reader.js";
import { calleeNameOf, returnsOf } from "../values/syntax-index.js";
import { argumentsOf, stringOf, type Evaluator, type Value } from "../values/value.js";
import { urlsOf, type Client } from "./client.js";

export const electron: Client = {
  callee: /(?:^|\.)ipcRenderer\.invoke$/,
  requestOf(evaluator, _callee, call) {
    const [channel, ...sent] = argumentsOf(call);
    return {
      methods: ["IPC"],
      urls: urlsOf(evaluator, channel),
      sent,
      result(tracer) {
        tracer.claimBody(call);
        return [JSON_BODY];
      },
    };
  },
};

/** Each call that an exposed function returns, with the name under which a page finds that function. */
export function exposedCalls({ calls, evaluator }: Reader): Map<ts.Node, ClientCall["exposed"]> {
  const exposed = new Map<ts.Node, ClientCall["exposed"]>();
  const visit = (value: Value, name: string, depth: number): void => {
    if (value.kind === "object" && depth < 4) {
      for (const key of value.node.properties.flatMap((property) => declaredNameOf(property) ?? []))
        for (const member of evaluator.membersOf([value], key)) visit(member, `${name}.${key}`, depth + 1);
    }
    if (value.kind !== "function") return;
    const [result, other] = returnsOf(value.node).map((node) =>
      unwrap(ts.isAwaitExpression(node) ? node.expression : node),
    );
    if (!result || other || !ts.isCallExpression(result)) return;
    const passed = result.arguments.slice(1).map((argument) => argument.getText());
    const sameArguments = passed.join() === value.node.parameters.map((parameter) => parameter.name.getText()).join();
    exposed.set(result, { name, sameArguments });
  };
  for (const node of calls.filter((call) => calleeNameOf(call) === "exposeInMainWorld")) {
    const [key, api] = argumentsOf({ node });
    const name = stringOf(evaluator.valuesOf(key));
    if (name !== undefined) for (const value of evaluator.valuesOf(api)) visit(value, name, 0);
  }
  return exposed;
}

/** `api.save` for a call of `window.api.save`, unless `api` is one of the browser's own. */
export function bridgeNameOf(evaluator: Evaluator, node: ts.CallExpression): string | undefined {
  for (const callee of evaluator.valuesOf({ node: node.expression })) {
    const [, name, first = ""] = (callee.kind === "opaque" && /^window\.((\w+)(?:\.\w+)+)$/.exec(callee.name)) || [];
    if (name !== undefined && !evaluator.checker.resolveName(first, undefined, ts.SymbolFlags.Value, false))
      return name;
  }
  return undefined;
}
