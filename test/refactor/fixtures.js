import { readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { extract, InspectError } from "../../dist/index.js";
import { fast, TSCONFIG } from "../support/project.js";

export const lines = (...all) => `${all.join("\n")}\n`;

export const tsconfig = (options) => ({ compilerOptions: { ...TSCONFIG.compilerOptions, ...options } });

/** Every file beneath a folder, by its path. */
export function contents(folder, encoding = "utf8") {
  const files = readdirSync(folder, { recursive: true }).filter((file) => statSync(path.join(folder, file)).isFile());
  return Object.fromEntries(
    files.map((file) => [file.replaceAll(path.sep, "/"), readFileSync(path.join(folder, file), encoding)]),
  );
}

/** Extracts with --write, and gives the result with the new text of each file. */
export async function rewrite(folder, what, options) {
  const result = await extract(what, [], { ...fast, cwd: folder, write: true, ...options });
  return { ...result, after: contents(folder) };
}

/** The message of a refusal, which must have changed no byte. */
export async function refusal(folder, what, options, targets = []) {
  const before = contents(folder, "hex");
  const error = await extract(what, targets, { ...fast, cwd: folder, write: true, ...options }).catch((e) => e);
  expect(error).toBeInstanceOf(InspectError);
  expect(contents(folder, "hex")).toEqual(before);
  return error.message.replaceAll(`${folder}/`, "");
}
