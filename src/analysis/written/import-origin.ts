/** Where an imported name comes from, by syntax, so that it is known even if nothing is installed. */
import { ts } from "ts-morph";

export interface ImportStep {
  readonly specifier: ts.StringLiteralLike;
  /** The names within the module. A namespace or default import adds none, as `React.X` is the export `X`. */
  readonly names: readonly string[];
}

/** The identifiers of `a.b.c`. Undefined for any other expression. */
export function identifiersOf(name: ts.Node): [ts.Identifier, ...ts.MemberName[]] | undefined {
  if (ts.isIdentifier(name)) return [name];
  const [left, right] = ts.isQualifiedName(name)
    ? [name.left, name.right]
    : ts.isPropertyAccessExpression(name)
      ? [name.expression, name.name]
      : [];
  const outer = left && identifiersOf(left);
  return outer && right && [...outer, right];
}

/** The import of a dotted name, then each re-export that it leads through. Empty if it is not imported. */
export function importStepsOf(checker: ts.TypeChecker, name: ts.Node): ImportStep[] {
  const [first, ...rest] = identifiersOf(name) ?? [];
  const within = rest.map(({ text }) => text);
  const steps: ImportStep[] = [];
  const seen = new Set<ts.Symbol>();
  let symbol = first && checker.resolveName(first.text, first, ts.SymbolFlags.All, true);
  while (symbol && symbol.flags & ts.SymbolFlags.Alias && !seen.has(symbol)) {
    seen.add(symbol);
    const node = symbol.declarations?.[0];
    const specifier = node && specifierOf(node);
    if (specifier) steps.push({ specifier, names: [...importedName(node), ...within] });
    symbol = checker.getImmediateAliasedSymbol(symbol);
  }
  return steps;
}

function importedName(node: ts.Node): string[] {
  const name =
    ts.isImportSpecifier(node) || ts.isExportSpecifier(node) ? (node.propertyName ?? node.name).text : "default";
  return name === "default" ? [] : [name];
}

function specifierOf(binding: ts.Node): ts.StringLiteralLike | undefined {
  const statement = ts.findAncestor(
    binding,
    (node) => ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || ts.isJSDocImportTag(node),
  ) as ts.ExportDeclaration | undefined;
  const specifier = statement?.moduleSpecifier;
  return specifier && ts.isStringLiteralLike(specifier) ? specifier : undefined;
}
