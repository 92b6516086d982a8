/** A helper that puts a base before a path may have more branches than can be followed. Its path is still of use. */
import type { ts } from "ts-morph";
import { argumentsOf, type Call, type FunctionValue, type Term, type Text, type Value } from "./value.js";

const MOST_OUTCOMES = 4;

/** The one argument that is a path, if a function is named like a helper that builds a URL. */
export function pathArgumentOf({ node }: FunctionValue, call: Call, name: string): Term | undefined {
  if (!/ur[li]|path|base|prefix|endpoint/i.test(name)) return undefined;
  const isPath = (parameter: ts.ParameterDeclaration): boolean =>
    /^(?!.*base).*(?:path|url|endpoint|route)/i.test(parameter.name.getText());
  const [only, other] = node.parameters.filter(isPath);
  return only && !other ? argumentsOf(call)[node.parameters.indexOf(only)] : undefined;
}

/** Strings, in too many forms to mean anything. */
export function isTangle(results: readonly Value[]): boolean {
  const keyOf = (text: Text): string => text.map((part) => (typeof part === "string" ? part : "\0")).join("");
  return new Set(results.flatMap((value) => (value.kind === "text" ? keyOf(value.text) : []))).size > MOST_OUTCOMES;
}
