/** What the names in a module stand for, as far as the binder can tell. No expression is typed. */
import { ts } from "ts-morph";
import { symbolOfNode } from "../../analysis/internals.js";
import type { Loaded } from "../../analysis/program/load-program.js";
import { mayHoldJsx } from "../../analysis/program/parsed-files.js";
import { isOpaque, partOf } from "./parts.js";

export interface Mention {
  readonly node: ts.Node;
  /** The parts that it stands for or is imported through. A file is there for whatever it exports. */
  readonly parts: readonly ts.Node[];
}

/** Too many rather than too few: a local that hides a name of the module is taken for it. */
export function mentionsIn({ program, imports }: Loaded, source: ts.SourceFile): Mention[] {
  const checker = program.getTypeChecker();
  const modules = new Map<ts.Node, ts.SourceFile>();
  for (const { specifier, target } of imports.get(source.fileName) ?? []) {
    const module = target === undefined ? undefined : program.getSourceFile(target);
    if (module) modules.set(specifier, module);
  }
  // The compiler adds imports of its own, as that of the JSX runtime, and they have no position.
  const unplaced = [...modules].filter(([specifier]) => specifier.pos < 0 || isOpaque(source));
  const mentions: Mention[] = [{ node: source, parts: unplaced.map(([, module]) => module) }];
  if (isOpaque(source)) return mentions;

  const { Value, Type, Namespace, Alias } = ts.SymbolFlags;
  const symbols = new Map<string, ts.Symbol | undefined>();
  const named = (name: string): ts.Symbol | undefined => {
    if (!symbols.has(name))
      symbols.set(name, checker.resolveName(name, source, Value | Type | Namespace | Alias, true));
    return symbols.get(name);
  };
  const add = (node: ts.Node, symbol: ts.Symbol | undefined, path: readonly string[] = []): void => {
    if (symbol) mentions.push({ node, parts: partsBehind(checker, symbol, path) });
  };
  const factories = jsxFactoriesOf(program, source);
  const pending: ts.Node[] = [source];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const module = modules.get(node);
    if (module) add(node, symbolOfNode(module), pathAfter(node));
    else if (ts.isIdentifier(node) && !isLabel(node)) add(node, named(node.text), pathAfter(node));
    else if (ts.isJsxOpeningLikeElement(node) || ts.isJsxOpeningFragment(node))
      for (const name of factories) add(node, named(name));

    if (ts.isExportDeclaration(node) && node.exportClause && ts.isNamedExports(node.exportClause))
      for (const element of node.exportClause.elements) add(element, symbolOfNode(element));
    else if (!ts.isImportDeclaration(node)) ts.forEachChild(node, (child) => void pending.push(child));
  }
  return mentions;
}

/** It names a member or declares something, and refers to nothing in scope. */
function isLabel(node: ts.Identifier): boolean {
  const { parent } = node;
  if (ts.isQualifiedName(parent)) return parent.right === node;
  // The name of a statement refers to those that merge with it.
  const mayRefer = ts.isShorthandPropertyAssignment(parent) || ts.isStatement(parent);
  return (parent as ts.NamedDeclaration).name === node && !mayRefer;
}

/** The names that follow a node, as `b` and `c` do in `a.b.c` and in `import("a").b.c`. */
function pathAfter(node: ts.Node): string[] {
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent)) return [parent.name.text, ...pathAfter(parent)];
  if (ts.isQualifiedName(parent)) return [parent.right.text, ...pathAfter(parent)];
  const isImportType = ts.isLiteralTypeNode(parent) && ts.isImportTypeNode(parent.parent);
  return (isImportType ? parent.parent.qualifier?.getText().split(/\s*\.\s*/) : undefined) ?? [];
}

/** Follows imports and re-exports, and goes into a module for as long as the path says which export is meant. */
function partsBehind(checker: ts.TypeChecker, first: ts.Symbol, path: readonly string[]): ts.Node[] {
  const parts: ts.Node[] = [];
  const rest = [...path];
  const seen = new Set<ts.Symbol>();
  for (let next: ts.Symbol | undefined = first; next;) {
    const symbol: ts.Symbol = checker.getMergedSymbol(next);
    const declarations = symbol.declarations ?? [];
    const name = declarations.some(ts.isSourceFile) ? rest.shift() : undefined;
    next = name === undefined ? undefined : checker.tryGetMemberInModuleExports(name, symbol);
    if (next) {
      seen.clear();
      continue;
    }
    // `export * as name` is never edited, and what it leads to comes next.
    parts.push(...declarations.filter((node) => !ts.isNamespaceExport(node)).map(partOf));
    if (symbol.flags & ts.SymbolFlags.Alias && !seen.has(symbol)) next = checker.getImmediateAliasedSymbol(symbol);
    seen.add(symbol);
  }
  return parts;
}

/** The names that a JSX element may use without spelling them. */
function jsxFactoriesOf(program: ts.Program, source: ts.SourceFile): string[] {
  if (!mayHoldJsx(source)) return [];
  const { jsxFactory, jsxFragmentFactory, reactNamespace } = program.getCompilerOptions();
  const pragmas = [...source.text.matchAll(/@jsx(?:frag)?\s+(\S+)/gi)].map(([, name]) => name);
  return ["React", jsxFactory, jsxFragmentFactory, reactNamespace, ...pragmas].flatMap(
    (name) => name?.split(".")[0] ?? [],
  );
}
