import { ts } from "ts-morph";

/**
 * Whether two versions of a file are the same text once their types are cut out. If so they emit the same JavaScript,
 * unless decorators are given the types as metadata. If not, they still may.
 */
export function differOnlyInTypes(before: ts.SourceFile, after: ts.SourceFile): boolean {
  return ts.isExternalModule(before) === ts.isExternalModule(after) && erased(before) === erased(after);
}

function erased(source: ts.SourceFile): string {
  // Pragmas and directives count only at the top.
  const first = source.statements.find(
    (node) => !ts.isExpressionStatement(node) || !ts.isStringLiteral(node.expression),
  );
  const head = source.text.slice(0, first?.getStart()).match(/@jsx\S*\s+\S+|^#!.*|\/\/\/.*|(["'])[^"'\n]*\1/g);
  return JSON.stringify([head, source.statements.filter((node) => !isOnlyType(node)).map(withoutTypes)]);
}

function isOnlyType(node: ts.Statement): boolean {
  if (ts.isImportDeclaration(node)) return node.importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
  if (ts.isExportDeclaration(node)) return node.isTypeOnly;
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

/** The pieces of text between its types. */
function withoutTypes(statement: ts.Statement): string[] {
  const { text } = statement.getSourceFile();
  const pieces: string[] = [];
  let start = statement.getStart();
  const visit = (node: ts.Node): void => {
    // `ts.isTypeNode` holds for what a class extends too, which is a value.
    const isType = node.kind >= ts.SyntaxKind.FirstTypeNode && node.kind <= ts.SyntaxKind.LastTypeNode;
    if (!isType) return ts.forEachChild(node, visit);
    pieces.push(text.slice(start, node.pos));
    start = node.end;
  };
  visit(statement);
  return [...pieces, text.slice(start, statement.end)];
}
