/** What the syntax of a declaration says: its tags, its spelling, and the name that its author knows it by. */
import { ts } from "ts-morph";

/** Comments are not parsed, so the tag is looked for in their text, as `stripInternal` does. */
export function hasTag(declaration: ts.Node, tag: "internal" | "sealed"): boolean {
  const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  if (node.pos < 0 || ts.isSourceFile(node)) return false;
  const comments = node.getSourceFile().text.slice(node.pos, node.getStart());
  // The comment that ends the line before belongs to what stands there.
  return (
    comments.includes(`@${tag}`) &&
    new RegExp(`(?:^|[\\s*/])@${tag}(?![\\w/-])`).test(comments.replace(/^[ \t]*\/\/.*/, ""))
  );
}

const spellings = new WeakMap<ts.Node, string>();

/** Its tokens, without comments, layout, separators or the bodies of functions whose type does not depend on them. */
export function spellingOf(node: ts.Node): string {
  let spelling = spellings.get(node);
  if (spelling === undefined) {
    const parts: string[] = [];
    const { body, type } = node as Partial<ts.FunctionLikeDeclaration>;
    ts.forEachChild(node, (child) => {
      const isNoise = child.kind === ts.SyntaxKind.DeclareKeyword || child.kind === ts.SyntaxKind.ExportKeyword;
      if (!isNoise && !(type && child === body)) parts.push(spellingOf(child));
    });
    const { text, operator } = node as { text?: string; operator?: number };
    spelling = `${node.kind}${ts.isSourceFile(node) ? "" : (text ?? operator ?? "")}${parts.length > 0 ? `(${parts.join()})` : ""}`;
    spellings.set(node, spelling);
  }
  return spelling;
}

function nameText(node: ts.Node): string | undefined {
  const { name } = node as ts.NamedDeclaration;
  if (!name || ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name)) return undefined;
  return ts.isIdentifier(name) ? name.text.replace(/(?<=.)\$\d+$/, "") : name.getText();
}

export function joinMember(owner: string, name: string): string {
  return owner === "" || name.startsWith("[") ? owner + name : `${owner}.${name}`;
}

/** `Options.retry`, `connect(url)`, `getUser().id`, `new Client(options)`, `Box<T>` */
export function qualifiedName(node: ts.Node): string {
  if (ts.isSourceFile(node)) return "";
  const { parent } = node;
  const outer = qualifiedName(parent);
  if (ts.isParameter(node)) return `${outer}(${nameText(node) ?? `#${node.parent.parameters.indexOf(node) + 1}`})`;
  if (ts.isTypeParameterDeclaration(node)) return `${outer}<${node.name.text}>`;
  if (ts.isConstructorDeclaration(node) || ts.isConstructSignatureDeclaration(node)) return `new ${outer}`;
  if (ts.isFunctionLike(parent) && !ts.isAccessor(parent)) {
    const { type, body } = parent as Partial<ts.FunctionLikeDeclaration>;
    if (node === type || node === body) return `${outer}()`;
  }
  if (ts.isExportAssignment(node)) return "default";
  const isAnonymous = ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node);
  if (ts.isFunctionExpression(node) || ts.isClassExpression(node) || ts.isPropertyAccessExpression(node)) return outer;
  if (ts.isModuleDeclaration(node) && (ts.isStringLiteral(node.name) || node.flags & ts.NodeFlags.GlobalAugmentation))
    return outer;
  // The namespace that a file assigns to its exports is the module itself.
  const isModule = (statement: ts.Node): boolean =>
    ts.isExportAssignment(statement) &&
    statement.isExportEquals === true &&
    statement.expression.getText() === nameText(node);
  if (ts.isModuleDeclaration(node) && ts.isSourceFile(parent) && parent.statements.some(isModule)) return outer;
  const name = nameText(node) ?? (isAnonymous ? "default" : undefined);
  return name === undefined ? outer : joinMember(outer, name);
}

/** The nodes under `root`, itself included, that pass `test`. */
export function descendants<T extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (test(node)) found.push(node);
    if (!ts.isBlock(node)) ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

export function resolveAlias(symbol: ts.Symbol, checker: ts.TypeChecker): ts.Symbol {
  const isOnlyAlias =
    symbol.flags & ts.SymbolFlags.Alias && !(symbol.flags & (ts.SymbolFlags.Value | ts.SymbolFlags.Type));
  return checker.getMergedSymbol(isOnlyAlias ? checker.getAliasedSymbol(symbol) : symbol);
}
