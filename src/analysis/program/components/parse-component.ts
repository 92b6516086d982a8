/** Parses a component as one module. Its markup is replaced by spaces, so every node keeps its line and column. */
import { ts } from "ts-morph";
import { dropParseErrors, liftTypeParameters } from "../../internals.js";
import { readMarkup, type Markup, type Range, type ScriptBlock } from "./script-blocks.js";

const LANGUAGES = new Set(["ts", "tsx", "js", "jsx"]);
/** As long as ` generic="`, less the space. */
const BEFORE_GENERICS = "function<";

interface Component {
  /** Where the functions start that stand for `generic="…"`. */
  readonly generics: readonly number[];
  readonly hasOtherLanguage: boolean;
}

const components = new WeakMap<ts.SourceFile, Component>();

export function parseComponent(file: string, text: string, how: ts.CreateSourceFileOptions): ts.SourceFile {
  const markup = readMarkup(file, text);
  const scripts = markup.scripts.filter(({ language }) => LANGUAGES.has(language));
  const source = ts.createSourceFile(file, codeOf(text, { ...markup, scripts }), how, false, kindOf(scripts));
  const generics = scripts.flatMap((block) => genericsOf(text, block) ?? []);
  // The function around the type parameters has no room for a name or for parentheses.
  dropParseErrors(source, ({ start }) =>
    generics.some((range) => start === range.start - 1 || start === range.end + 1),
  );
  components.set(source, {
    generics: generics.map(({ start }) => start - BEFORE_GENERICS.length),
    hasOtherLanguage: scripts.length < markup.scripts.length,
  });
  return source;
}

export function hasOtherLanguage(source: ts.SourceFile): boolean {
  return components.get(source)?.hasOtherLanguage === true;
}

/** Brings the type parameters of a generic component into the scope of its scripts. */
export function declareGenerics(source: ts.SourceFile, options: ts.CompilerOptions): void {
  for (const start of components.get(source)?.generics ?? []) {
    const holder = source.statements.find(({ end }) => end > start);
    if (holder && ts.isFunctionDeclaration(holder)) liftTypeParameters(source, holder, options);
  }
}

function kindOf(scripts: readonly ScriptBlock[]): ts.ScriptKind {
  const has = (language: string): boolean => scripts.some((block) => block.language === language);
  if (has("tsx") || (has("ts") && has("jsx"))) return ts.ScriptKind.TSX;
  return has("ts") ? ts.ScriptKind.TS : ts.ScriptKind.JSX;
}

function genericsOf(text: string, { generics }: ScriptBlock): Range | undefined {
  const hasRoom = generics && !/[\r\n]/.test(text.slice(generics.start - BEFORE_GENERICS.length, generics.start));
  return hasRoom ? generics : undefined;
}

function codeOf(text: string, { scripts, comments }: Markup): string {
  const pieces: [start: number, code: string][] = [];
  for (const block of scripts) {
    const code = text.slice(block.start, block.end);
    // Imports are resolved only at the top level, and a line comment at the end would swallow the closing brace.
    const isWrapped =
      block.separate && !/^[ \t]*(?:import|export)\b(?![.(])/m.test(code) && !lastLineOf(code).includes("//");
    const generics = genericsOf(text, block);
    if (generics) {
      const parameters = text.slice(generics.start, generics.end);
      pieces.push([generics.start - BEFORE_GENERICS.length, `${BEFORE_GENERICS}${parameters}>;`]);
    }
    pieces.push(isWrapped ? [block.start - 1, `{${code}}`] : [block.start, `${code};`]);
  }
  for (const { start, end } of comments) {
    const words = text.slice(start + "<!--".length, end - "-->".length);
    if ((start === 0 || words.includes("anoninspect-ignore-")) && !words.includes("*/"))
      pieces.push([start, `/*  ${words} */`]);
  }
  let code = "";
  const blankUpTo = (end: number): string => text.slice(code.length, end).replace(/./g, " ");
  for (const [start, piece] of pieces.sort(([a], [b]) => a - b)) code += blankUpTo(start) + piece;
  return `${code}${blankUpTo(text.length)}\nexport {};`;
}

function lastLineOf(code: string): string {
  return code.slice(code.lastIndexOf("\n") + 1);
}
