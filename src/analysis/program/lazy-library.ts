/**
 * The DOM is five sixths of the standard library, and many programs use few of its names. So its statements are only
 * located at first. Each name has a symbol, whose declarations are parsed and bound when the checker asks for them.
 */
import { ts } from "ts-morph";
import { groupBy } from "../../model/order.js";
import { internal, localsOf } from "../internals.js";
import { adoptStatement, lazySymbol } from "./lazy-symbols.js";
import { parse } from "./parse-file.js";

interface Statement {
  readonly keyword: string;
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

/** A statement of any other kind has to be bound to tell. */
const FLAGS: Readonly<Record<string, ts.SymbolFlags>> = {
  interface: ts.SymbolFlags.Interface,
  type: ts.SymbolFlags.TypeAlias,
  var: ts.SymbolFlags.FunctionScopedVariable,
  function: ts.SymbolFlags.Function,
};

/** Enough for the compiler's own files, whose text is fixed. A test holds the result against the parser's. */
const TOKEN = /\/\/.*|\/\*[^]*?\*\/|"[^"\n]*"|[{}]|\b(?:declare\s+(\w+)|(interface|type))\s+(\w+)/g;

/** The file comes bound, and with no `statements`. */
export function parseLazily(file: string, text: string, how: ts.CreateSourceFileOptions): ts.SourceFile {
  const statements = statementsIn(text);
  const source = parse(file, text.slice(0, statements[0]?.start), how);
  internal.bindSourceFile(source, {});
  Object.assign(source, { text, end: text.length });

  for (const [name, own] of groupBy(statements, (statement) => statement.name)) {
    const key = ts.escapeLeadingUnderscores(name);
    const declare = (): ts.Symbol | undefined => {
      const part = parse(file, own.map(({ start, end }) => text.slice(start, end)).join(""), how);
      internal.bindSourceFile(part, {});
      let offset = 0;
      own.forEach(({ start, end }, i) => {
        const statement = part.statements[i];
        if (statement) adoptStatement(source, statement, offset, start);
        offset += end - start;
      });
      return localsOf(part)?.get(key);
    };
    const isKnown = own.every(({ keyword }) => keyword in FLAGS);
    const flags = own.reduce<ts.SymbolFlags>(
      (all, { keyword }) => all | (FLAGS[keyword] ?? ts.SymbolFlags.None),
      ts.SymbolFlags.None,
    );
    const symbol = isKnown ? lazySymbol(flags, key, declare) : declare();
    if (symbol) localsOf(source)?.set(key, symbol);
  }
  return source;
}

function statementsIn(text: string): Statement[] {
  const found: Omit<Statement, "end">[] = [];
  let depth = 0;
  for (const match of text.matchAll(TOKEN)) {
    const [token, declared, keyword = declared, name] = match;
    if (token === "{") depth++;
    else if (token === "}") depth--;
    else if (depth === 0 && keyword && name) found.push({ keyword, name, start: match.index });
  }
  return found.map((statement, i) => ({ ...statement, end: found[i + 1]?.start ?? text.length }));
}
