import { createRequire } from "node:module";
import type * as Jsonc from "jsonc-parser";
import { InspectError, isStackOverflow } from "../../model/error.js";
import { decode } from "./decode.js";
import { shown } from "./paths.js";
import { readBytes } from "./read.js";

export type JsonObject = Readonly<Record<string, unknown>>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function stringsIn(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((item) => typeof item === "string") : [];
}

export function readJsonObject(file: string, limit?: number): JsonObject {
  return parseJsonObject(file, decode(readBytes(file, limit)).text);
}

/** JSON with comments and trailing commas. With `allowEmpty`, a file of nothing but comments is `{}`, as for `tsc`. */
export function parseJsonObject(file: string, text: string, allowEmpty = false): JsonObject {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    value = parseLeniently(file, text, allowEmpty);
  }
  if (!isObject(value)) throw new InspectError(`${shown(file)}: expected a JSON object.`);
  return value;
}

function parseLeniently(file: string, text: string, allowEmptyContent: boolean): unknown {
  const jsonc = createRequire(import.meta.url)("jsonc-parser") as typeof Jsonc;
  const errors: Jsonc.ParseError[] = [];
  let value: unknown;
  try {
    value = jsonc.parse(text, errors, { allowTrailingComma: true, allowEmptyContent });
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    throw new InspectError(`${shown(file)}: not valid JSON: nested too deeply.`, { cause: error });
  }
  const [first] = errors;
  if (!first) return value ?? {};
  const lines = text.slice(0, first.offset).split("\n");
  const cause = jsonc
    .printParseErrorCode(first.error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
  throw new InspectError(
    `${shown(file)}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}: not valid JSON: ${cause}.`,
  );
}
