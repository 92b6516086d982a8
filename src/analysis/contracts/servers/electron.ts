import type { ts } from "ts-morph";
import type { Payload, Route } from "../../../model/table/contracts.js";
import type { Element } from "../../../model/types/types.js";
import { sentPayload, unknownPayload, type Reader } from "../reader.js";
import { calleeNameOf, returnsOf } from "../values/syntax-index.js";
import { argumentsOf, enter, functionsAmong, opaquesAmong, stringOf, type FunctionValue } from "../values/value.js";
import type { Server } from "./server.js";

/** `ipcMain.handle(channel, (event, ...args) => reply)`. Its body is the tuple of `args`. */
export const electron: Server = (reader) => {
  const { evaluator } = reader;
  const routes = reader.calls.flatMap((node): Route[] => {
    if (!/^handle(?:Once)?$/.test(calleeNameOf(node))) return [];
    if (
      opaquesAmong(evaluator.valuesOf({ node: node.expression }), /^electron(?:\/main)?\.(?:ipcMain|IpcMain\(\))\./)
        .length === 0
    )
      return [];
    const [channel, listener] = argumentsOf({ node }).map((term) => evaluator.valuesOf(term));
    const text = stringOf(channel ?? []);
    if (text === undefined) return [];
    const [callee] = functionsAmong(listener ?? []);
    const body = callee && argumentsReadBy(reader, callee);
    const replies = callee ? repliesOf(reader, callee) : [unknownPayload(reader, node)];
    return [
      {
        ...reader.positionOf(node),
        framework: "Electron",
        method: "IPC",
        path: [{ kind: "text", text }],
        replies,
        ...(body && { body }),
      },
    ];
  });
  return { routes };
};

function repliesOf(reader: Reader, callee: FunctionValue): Payload[] {
  const scope = enter(callee);
  const returns = returnsOf(callee.node);
  if (returns.length > 0 && !callee.node.type) return returns.map((node) => sentPayload(reader, { node, scope }));
  return [{ ...reader.positionOf(callee.node.type ?? callee.node), type: reader.sent.returnedMessage(callee) }];
}

function argumentsReadBy(reader: Reader, { node }: FunctionValue): Payload | undefined {
  const { read, evaluator } = reader;
  const parameters = node.parameters.slice(1);
  const [first] = parameters.flatMap(({ type }) => type ?? []);
  if (!first || parameters.some(({ dotDotDotToken }) => dotDotDotToken)) return undefined;
  const elementOf = ({ type, questionToken, initializer }: ts.ParameterDeclaration): Element => {
    const declared = type ? read.of(evaluator.checker.getTypeFromTypeNode(type)) : read.primitive("unknown");
    const absent = (questionToken ?? initializer) ? [read.primitive("undefined")] : [];
    return { type: read.union([declared, ...absent]), optional: false, rest: false };
  };
  return {
    ...reader.positionOf(first),
    type: read.encoder.add({ kind: "tuple", elements: parameters.map(elementOf), readonly: false }),
  };
}
