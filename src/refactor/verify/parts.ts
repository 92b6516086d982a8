/** The parts of a module are its statements, and the names that it imports or passes on. An edit changes some of them. */
import { ts } from "ts-morph";
import { beganAsOutline } from "../../analysis/program/outlined-files.js";
import { isJavaScript } from "../../analysis/syntax.js";
import { isComponent } from "../../workspace/files/file-kinds.js";

/** Its types need not be in its statements: JavaScript has them in comments and assignments, a script among the globals. */
export function isOpaque(source: ts.SourceFile): boolean {
  // Its imports cannot be matched with its statements.
  if (beganAsOutline(source)) return true;
  return isJavaScript(source) || isComponent(source.fileName) || !ts.isExternalModule(source);
}

/** The statement, or the name in an import or export, that holds a node. An opaque file is all one part. */
export function partOf(node: ts.Node): ts.Node {
  const source = node.getSourceFile();
  if (isOpaque(source)) return source;
  return ts.findAncestor(node, (above) => above.parent === source || isBinding(above)) ?? source;
}

function isBinding(node: ts.Node): boolean {
  return (
    ts.isImportSpecifier(node) || ts.isExportSpecifier(node) || ts.isNamespaceImport(node) || ts.isImportClause(node)
  );
}

export function partsOf(source: ts.SourceFile): ts.Node[] {
  return [...spellingsOf(source).keys()];
}

/** The parts of `after` that are spelled nowhere in `before`. All of them, if a name is gone that they may have used. */
export function changedParts(before: ts.SourceFile | undefined, after: ts.SourceFile): ts.Node[] {
  const known = new Set(before && spellingsOf(before).values());
  const names = new Set(partsOf(after).map(nameOf));
  const losesName = before?.statements.some((statement) => !names.has(nameOf(statement)) && nameOf(statement)) === true;
  return [...spellingsOf(after)].filter(([, text]) => losesName || !known.has(text)).map(([part]) => part);
}

function nameOf(part: ts.Node): string | undefined {
  return (part as ts.NamedDeclaration).name?.getText();
}

/** A name is spelled with its module, so that adding one to an import leaves the others unchanged. */
function spellingsOf({ statements }: ts.SourceFile): Map<ts.Node, string> {
  return new Map(
    statements.flatMap((statement): [ts.Node, string][] => {
      const from = (statement as ts.ExportDeclaration).moduleSpecifier?.getText() ?? "";
      const spell = (part: ts.Node, text = part.getText()): [ts.Node, string] => [part, `${part.kind} ${text} ${from}`];
      if (ts.isExportDeclaration(statement) && statement.exportClause && ts.isNamedExports(statement.exportClause))
        return statement.exportClause.elements.map((element) => spell(element));
      if (!ts.isImportDeclaration(statement)) return [spell(statement)];
      const clause = statement.importClause;
      const bindings = clause?.namedBindings;
      const named: readonly ts.Node[] = !bindings ? [] : ts.isNamedImports(bindings) ? bindings.elements : [bindings];
      return [...(clause?.name ? [spell(clause, clause.name.text)] : []), ...named.map((part) => spell(part))];
    }),
  );
}

/** Finds, for a node of an unchanged statement, the same node before the edits. */
export function counterpartsIn(before: ts.Program): (node: ts.Node) => ts.Node | undefined {
  const statements = new Map<ts.SourceFile, ReadonlyMap<string, ts.Node>>();
  const counterpartOf = (node: ts.Node): ts.Node | undefined => {
    const source = node.getSourceFile();
    const old = before.getSourceFile(source.fileName);
    if (old === source) return node;
    if (!old || node === source) return old;
    if (node.parent !== source) {
      const parent = counterpartOf(node.parent);
      return parent && childrenOf(parent)[childrenOf(node.parent).indexOf(node)];
    }
    if (!statements.has(old)) statements.set(old, new Map(old.statements.map((item) => [item.getText(), item])));
    return statements.get(old)?.get(node.getText());
  };
  return counterpartOf;
}

function childrenOf(node: ts.Node): ts.Node[] {
  const children: ts.Node[] = [];
  ts.forEachChild(node, (child) => void children.push(child));
  return children;
}

/** The variable, property or function whose value or body a node is. */
function holderOf(node: ts.Node): ts.Declaration | undefined {
  if (ts.isSourceFile(node)) return undefined;
  const { parent } = node;
  if (ts.isFunctionLike(parent)) return (parent as ts.ArrowFunction).body === node ? parent : undefined;
  const isVariable = ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent);
  return isVariable && parent.initializer === node ? parent : undefined;
}

/** The innermost first. */
export function holdersAround(node: ts.Node): ts.Declaration[] {
  const holders: ts.Declaration[] = [];
  for (let inner = node; !ts.isSourceFile(inner); inner = inner.parent) {
    const holder = holderOf(inner);
    if (holder) holders.push(holder);
  }
  return holders;
}

/** Whether its type is written out, so that nothing in its value or body can show in it. */
export function isSealed(checker: ts.TypeChecker, holder: ts.Declaration): boolean {
  // A property with neither a type nor a value has the type of what the constructor assigns to it.
  if (ts.isConstructorDeclaration(holder))
    return !holder.parent.members.some((item) => ts.isPropertyDeclaration(item) && !item.type && !item.initializer);
  const { type } = holder as ts.VariableDeclaration;
  // A variable of a union type is narrowed by its first value.
  return type !== undefined && !(ts.isVariableDeclaration(holder) && checker.getTypeFromTypeNode(type).isUnion());
}
