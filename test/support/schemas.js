import { readFileSync } from "node:fs";
import path from "node:path";
import { Ajv } from "ajv";
import { REPOSITORY } from "./project.js";

export const schemaOf = (name) =>
  JSON.parse(readFileSync(path.join(REPOSITORY, `schemas/${name}.schema.json`), "utf8"));

/** The schema with no key allowed that it does not name, so that an undocumented field fails a test. */
function closed(schema) {
  if (Array.isArray(schema)) return schema.map(closed);
  if (typeof schema !== "object" || schema === null) return schema;
  const copy = Object.fromEntries(Object.entries(schema).map(([key, value]) => [key, closed(value)]));
  return schema.type === "object" && schema.properties ? { additionalProperties: false, ...copy } : copy;
}

/** What is wrong with a value under a published schema: an empty list if nothing is. */
export function schemaErrors(name, value) {
  const validate = new Ajv({ strict: false, schemas: [schemaOf("assembly")] }).compile(closed(schemaOf(name)));
  return validate(JSON.parse(JSON.stringify(value))) ? [] : validate.errors;
}
