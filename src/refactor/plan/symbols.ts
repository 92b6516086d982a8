/** Declarations that exist already: what they are called, and whether a place can see them. */
import { ts } from "ts-morph";
import { mainDeclarationOf } from "../../analysis/encode/declaration-names.js";
import { symbolOfNode } from "../../analysis/internals.js";
import { declaredNameOf } from "../../analysis/syntax.js";
import { bindingsOf } from "../imports/edit-imports.js";
import type { Opened } from "../programs.js";

export interface Link {
  readonly name: string;
  readonly identity: string;
}

/** A declaration, described so that the program of any package can look for it. */
export interface Entity {
  readonly node: ts.Node;
  /** The namespaces that export it, outermost first, then itself. */
  readonly chain: readonly [Link, ...Link[]];
  /** What it is used as: a type, a namespace or a value. */
  readonly meaning: ts.SymbolFlags;
}

export function resolved(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  // An import that leads nowhere stands for itself.
  return target.declarations ? checker.getExportSymbolOfSymbol(target) : symbol;
}

/** Each program has symbols of its own, but they agree on where a thing is declared. */
export function identityOf(checker: ts.TypeChecker, symbol: ts.Symbol): string {
  const node = mainDeclarationOf(resolved(checker, symbol));
  return node ? `${node.getSourceFile().fileName}:${node.pos}:${node.kind}` : symbol.name;
}

export function entityOf(checker: ts.TypeChecker, symbol: ts.Symbol, meaning: ts.SymbolFlags): Entity | undefined {
  const node = mainDeclarationOf(resolved(checker, symbol));
  if (!node) return undefined;
  const chain: [Link, ...Link[]] = [
    { name: declaredNameOf(node) ?? symbol.name, identity: identityOf(checker, symbol) },
  ];
  for (let inner: ts.Node = node; !ts.isSourceFile(inner);) {
    const outer = ts.findAncestor(inner.parent, ts.isModuleDeclaration);
    const namespace = outer && ts.isIdentifier(outer.name) ? symbolOfNode(outer) : undefined;
    if (!outer || !namespace || outer.flags & ts.NodeFlags.GlobalAugmentation) break;
    if (exportedNameOf(checker, namespace, chain[0]) === undefined) break;
    chain.unshift({ name: outer.name.text, identity: identityOf(checker, checker.getMergedSymbol(namespace)) });
    inner = outer;
  }
  return { node, chain, meaning };
}

export function exportedNameOf(checker: ts.TypeChecker, module: ts.Symbol, { identity }: Link): string | undefined {
  const names = checker
    .getExportsOfModule(checker.getMergedSymbol(module))
    .filter((symbol) => identityOf(checker, symbol) === identity)
    .map((symbol) => symbol.name);
  return names.find((name) => name !== "default") ?? names[0];
}

/** What the first name of a path is looked up as. */
export function meaningOfFirst(meaning: ts.SymbolFlags, path: readonly unknown[]): ts.SymbolFlags {
  return path.length > 1 && meaning !== ts.SymbolFlags.Value ? ts.SymbolFlags.Namespace : meaning;
}

/** How to write it at a place with no new import. */
export function nameInScope({ checker, source }: Opened, at: ts.Node, { chain, meaning }: Entity): string | undefined {
  const imported = source.statements
    .filter(ts.isImportDeclaration)
    .flatMap(bindingsOf)
    .flatMap(({ name }) => name?.text ?? []);
  for (const [i, { name, identity }] of [...chain.entries()].reverse()) {
    const path = chain.slice(i).map((link) => link.name);
    const local = [name, ...imported].find((candidate) => {
      const symbol = checker.resolveName(candidate, at, meaningOfFirst(meaning, path), false);
      return symbol && identityOf(checker, symbol) === identity;
    });
    if (local !== undefined) return [local, ...path.slice(1)].join(".");
  }
  return undefined;
}
