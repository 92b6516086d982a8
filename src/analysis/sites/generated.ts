import { ts } from "ts-morph";

const GENERATED_PATH = /(?:^|\/)(?:__)?generated(?:__)?\/|[._-]gen(?:erated)?\.[^/]+$/;

const GENERATED_HEADER =
  /@generated\b|\b(?:auto-?|automatically |code |file (?:is|was|has been) )generated\b|\bdo not (?:edit|modify)\b/i;

/** By its name, or by the comments that it starts with. */
export function isGenerated(source: ts.SourceFile, file: string): boolean {
  const header = source.text.slice(0, Math.min(source.statements[0]?.getStart(source) ?? 0, 500));
  // The documentation of the first declaration may well mention a generated id.
  return GENERATED_PATH.test(file) || GENERATED_HEADER.test(header.replace(/\/\*\*(?:(?!\*\/)[^])*\*\/\r?\n$/, ""));
}
