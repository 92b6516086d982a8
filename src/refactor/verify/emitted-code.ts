import { ts } from "ts-morph";
import { withinStack } from "../../analysis/program/stack-limit.js";
import type { Programs, Unit } from "../programs.js";
import { optionsOf } from "./new-errors.js";

/** Those of the edited files whose JavaScript is not what it was, apart from comments and spacing. */
export function emittedOtherwise(
  programs: Programs,
  unit: Unit,
  texts: ReadonlyMap<string, string>,
  edited: readonly (readonly [before: ts.SourceFile, after: ts.SourceFile])[],
): string[] {
  const files = edited
    .filter(([before, after]) => unit.options.emitDecoratorMetadata === true || !differOnlyInTypes(before, after))
    .map(([{ fileName }]) => fileName);
  if (files.length === 0) return [];
  const options: ts.CompilerOptions = {
    ...optionsOf(unit),
    ...Object.fromEntries(OFF_FOR_EMIT.map((option) => [option, false])),
    noCheck: true,
    removeComments: true,
    outFile: undefined,
    outDir: "/anoninspect-output",
  };
  const [before, after] = [undefined, texts].map((overlay) => {
    const { program } = programs.load(unit, options, overlay);
    return files.map((file) => {
      const source = program.getSourceFile(file);
      let output = "";
      if (source) withinStack(file, () => program.emit(source, (_, text) => (output += text)));
      // The printer keeps some line breaks of the source, and a site may have held one.
      return output.replace(/\s+/g, "");
    });
  });
  return files.filter((_, i) => before?.[i] !== after?.[i]);
}

const OFF_FOR_EMIT = [
  "noEmit",
  "noEmitOnError",
  "emitDeclarationOnly",
  "declaration",
  "declarationMap",
  "composite",
  "incremental",
  "sourceMap",
  "inlineSourceMap",
];

/**
 * Whether two versions of a file are the same text once their types are cut out. If so they emit the same JavaScript,
 * unless decorators are given the types as metadata. If not, they still may.
 */
function differOnlyInTypes(before: ts.SourceFile, after: ts.SourceFile): boolean {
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
