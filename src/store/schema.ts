import { readFileSync } from "node:fs";
import { Ajv, type ErrorObject, type ValidateFunction } from "ajv";

const validators = new Map<string, ValidateFunction>();

function load(name: string): object {
  return JSON.parse(readFileSync(new URL(`../../schemas/${name}.schema.json`, import.meta.url), "utf8")) as object;
}

/** Checks a value against one of our published schemas. */
export function schemaErrors(name: string, value: unknown): readonly ErrorObject[] {
  let validate = validators.get(name);
  if (!validate) {
    const ajv = new Ajv({ meta: false, validateSchema: false, strict: false, discriminator: true, verbose: true });
    validate = ajv.addSchema(load("assembly")).compile(load(name));
    validators.set(name, validate);
  }
  return validate(value) ? [] : (validate.errors ?? []);
}

/** The first thing wrong with a value, in words. */
export function schemaProblem(name: string, value: unknown): string | undefined {
  const [error] = schemaErrors(name, value);
  return error && `${error.instancePath || "it"} ${error.message ?? "is not valid"}`;
}
