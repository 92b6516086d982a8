/** Fastify writes a reply by its route's JSON Schema: it drops the members that the schema lacks, and converts the rest. */
import { JSON_DEPTH, type Payload } from "../../../model/table/contracts.js";
import type { TypeRef } from "../../../model/types/types.js";
import { declaredNameOf } from "../../syntax.js";
import type { Reader } from "../reader.js";
import { isNullish, stringOf, type Term, type Value } from "../values/value.js";

export function withResponseSchemas(
  reader: Reader,
  options: Term | undefined,
  replies: readonly Payload[],
): readonly Payload[] {
  const { evaluator } = reader;
  const [response] = evaluator.membersOf(evaluator.membersOf(evaluator.valuesOf(options), "schema"), "response");
  if (response?.kind !== "object") return replies;
  const schemas = keysOf(response)
    .filter((status) => status.startsWith("2"))
    .flatMap((status) => evaluator.membersOf([response], status));
  // One that a library builds is not read, and the handler's own replies stand.
  const written = schemas.filter((schema) => schema.kind === "object");
  if (written.length === 0 || written.length < schemas.length) return replies;
  return written.map((schema) => ({ ...reader.positionOf(schema.node), type: typeOf(reader, [schema], 0) }));
}

function keysOf({ node }: Extract<Value, { kind: "object" }>): string[] {
  return node.properties.map((property) => declaredNameOf(property) ?? "...");
}

function typeOf(reader: Reader, [schema, other]: readonly Value[], depth: number): TypeRef {
  const { evaluator } = reader;
  const { types } = reader.sent;
  if (schema?.kind !== "object" || other || depth >= JSON_DEPTH) return types.unresolved;
  const keyword = (name: string): Value[] => evaluator.membersOf([schema], name);
  if (!["$ref", "allOf", "anyOf", "oneOf", "if"].flatMap(keyword).every(isNullish)) return types.unresolved;
  const kind = stringOf(keyword("type"));
  if (kind === "string" || kind === "boolean" || kind === "number" || kind === "null") return types.primitive(kind);
  if (kind === "integer") return types.primitive("number");
  if (kind === "array") return types.arrayOf([typeOf(reader, keyword("items"), depth + 1)]);
  const [properties] = keyword("properties");
  if (kind !== "object" || properties?.kind !== "object") return types.unresolved;

  const names = keysOf(properties);
  const members = names
    .filter((name) => name !== "...")
    .flatMap((name) => types.member(name, typeOf(reader, evaluator.membersOf([properties], name), depth + 1), true));
  const isClosed = ["additionalProperties", "patternProperties"]
    .flatMap(keyword)
    .every((value) => value.kind === "constant" && value.value !== true);
  return types.encoder.add({
    kind: "object",
    members: isClosed && !names.includes("...") ? members : [...members, types.others],
  });
}
