/** Compiler internals that let a bound file get its declarations one name at a time. */
import { ts } from "ts-morph";
import { internal } from "../internals.js";

/** Makes a bound statement part of another file, where the text that it has at `from` stands at `to`. */
export function adoptStatement(file: ts.SourceFile, statement: ts.Statement, from: number, to: number): void {
  const move = (range: { pos: number; end: number }): void => {
    // The comments before it are not those of the other file.
    range.pos = Math.max(range.pos, from) + to - from;
    range.end += to - from;
  };
  const visit = (node: ts.Node): void => {
    move(node);
    ts.forEachChild(node, visit, (nodes) => {
      move(nodes);
      nodes.forEach(visit);
    });
  };
  visit(statement);
  Object.assign(statement, { parent: file });
}

const DECLARED = ["declarations", "valueDeclaration", "members", "exports"] as const;
const undeclared = new WeakMap<ts.Symbol, () => ts.Symbol | undefined>();
let lazyPrototype: object | undefined;

/** A symbol that takes over what the one from `declare` has, when any of that is first asked for. */
export function lazySymbol(flags: ts.SymbolFlags, name: ts.__String, declare: () => ts.Symbol | undefined): ts.Symbol {
  const { prototype } = internal.objectAllocator.getSymbolConstructor();
  const getterOf = (key: (typeof DECLARED)[number]): PropertyDescriptor => ({
    get(this: ts.Symbol) {
      takeOver(this, undeclared.get(this)?.());
      return this[key];
    },
  });
  lazyPrototype ??= Object.create(prototype, Object.fromEntries(DECLARED.map((key) => [key, getterOf(key)]))) as object;
  const symbol = Object.assign(Object.create(lazyPrototype) as ts.Symbol, {
    flags,
    escapedName: name,
    id: 0,
    mergeId: 0,
  });
  undeclared.set(symbol, declare);
  return symbol;
}

function takeOver(symbol: ts.Symbol, bound: ts.Symbol | undefined): void {
  for (const key of DECLARED) Object.defineProperty(symbol, key, { value: bound?.[key], writable: true });
  for (const node of symbol.declarations ?? []) Object.assign(node, { symbol });
  for (const member of symbol.members?.values() ?? []) Object.assign(member, { parent: symbol });
}
