import { ts } from "ts-morph";
import { symbolOfNode } from "../../analysis/internals.js";
import { isLibFile } from "../../analysis/program/standard-library.js";
import { groupBy } from "../../model/order.js";
import { declaredName } from "../type-facts.js";
import type { Compiled } from "./exports.js";

const indexes = new WeakMap<Compiled, Map<string, ts.Symbol[]>>();

function typesIn(node: ts.Node): ts.Symbol[] {
  if (ts.isSourceFile(node) || ts.isModuleBlock(node)) return node.statements.flatMap(typesIn);
  if (ts.isModuleDeclaration(node)) return node.body ? typesIn(node.body) : [];
  const symbol = symbolOfNode(node);
  return symbol && symbol.flags & ts.SymbolFlags.Type ? [symbol] : [];
}

/** The named types of a version and of its dependencies, exported or not, by name. */
export function declaredTypesOf(side: Compiled): ReadonlyMap<string, readonly ts.Symbol[]> {
  let index = indexes.get(side);
  if (!index) {
    const sources = side.loaded.program.getSourceFiles().filter(({ fileName }) => !isLibFile(fileName));
    index = groupBy(
      sources.flatMap(typesIn).map((symbol) => side.checker.getMergedSymbol(symbol)),
      declaredName,
    );
    indexes.set(side, index);
  }
  return index;
}
