import type { ts } from "ts-morph";
import { joinContracts, type Contracts } from "../../model/table/contracts.js";
import { relative } from "../../workspace/disk/paths.js";
import type { Encoder } from "../encode/encoder.js";
import type { Inspector } from "../inspector.js";
import { placeOf, positionOf } from "../syntax.js";
import { clientCallsOf } from "./clients/client-calls.js";
import { JsonTypes } from "./json/json-of-type.js";
import { JsonValues } from "./json/json-of-value.js";
import type { Reader } from "./reader.js";
import { SERVERS } from "./servers/index.js";
import { SyntaxEvaluator } from "./values/evaluator.js";

const encodings = new WeakMap<Encoder, { readonly sender: JsonTypes; readonly reader: JsonTypes }>();

/**
 * The routes, mounts and calls of one file. They depend only on the file and on what it imports, as the cache requires:
 * whatever joins two files that do not import each other is left to compare/contracts.
 */
export function contractsIn(
  { encoder, folder }: Inspector,
  source: ts.SourceFile,
  calls: readonly ts.CallExpression[],
  file: string,
): Contracts {
  if (source.isDeclarationFile) return {};
  let json = encodings.get(encoder);
  if (!json)
    encodings.set(
      encoder,
      (json = { sender: new JsonTypes(encoder, "sender"), reader: new JsonTypes(encoder, "reader") }),
    );
  const evaluator = new SyntaxEvaluator(encoder.checker);
  const reader: Reader = {
    source,
    file,
    calls,
    evaluator,
    sent: new JsonValues(evaluator, json.sender),
    read: json.reader,
    positionOf: (node) =>
      positionOf(node, node.getSourceFile() === source ? file : relative(folder, node.getSourceFile().fileName)),
    idOf(node) {
      const { package: name, module } = encoder.declarations.moduleOf(node.getSourceFile());
      return `${name}/${module}:${placeOf(node)}`;
    },
    packageName: encoder.declarations.moduleOf(source).package,
  };
  return joinContracts([...SERVERS.map((server) => server(reader)), { calls: clientCallsOf(reader) }]);
}
