import { readFileSync } from "node:fs";
import { REPOSITORY } from "../support/project.js";

export const readDoc = (file) => readFileSync(`${REPOSITORY}/${file}`, "utf8");

/** The fenced blocks of a page's text, by language. */
export function blocksOf(text) {
  return [...text.matchAll(/^```(\w+)\n([^]*?)^```$/gm)].map(([, language, body]) => ({ language, body }));
}

/** `// api/index.ts` starts a file. */
export function filesOf(code) {
  const [, ...parts] = code.split(/^\/\/ (\w+\/[\w/.]+\.ts)\n/m);
  return Object.fromEntries(parts.flatMap((name, i) => (i % 2 === 0 ? [[name, parts[i + 1]]] : [])));
}
