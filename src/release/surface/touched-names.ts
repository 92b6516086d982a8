/**
 * Finds, by syntax alone, the names whose meaning a release may have changed: those whose declarations differ in text,
 * and those that mention such a name. Namesakes count as one, which only errs towards comparing more.
 */
import { ts } from "ts-morph";
import { isLibFile } from "../../analysis/program/standard-library.js";
import { groupBy } from "../../model/order.js";
import { relative } from "../../workspace/disk/paths.js";
import type { Both, Touched } from "../compare/comparison.js";
import type { Compiled } from "./exports.js";
import { isInDoubt, missingIn } from "./missing-imports.js";

/** Mentioned by whatever takes in a whole module. */
const EVERYTHING = "*";

interface Statement {
  readonly name: string;
  readonly text: string;
  readonly node: ts.Node;
}

function statementsIn(node: ts.Node, place: string): Statement[] {
  const one = (name: string, part: ts.Node, text = part.getFullText()): Statement => ({
    name,
    text: `${place} ${text}`,
    node: part,
  });
  if (ts.isSourceFile(node) || ts.isModuleBlock(node))
    return node.statements.flatMap((inner) => statementsIn(inner, place));
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) {
    const from = node.moduleSpecifier?.getText() ?? "";
    const clause = ts.isImportDeclaration(node) ? node.importClause?.namedBindings : node.exportClause;
    const named = clause && ("elements" in clause ? [...clause.elements] : [clause]);
    const parts = [
      ...(named ?? []),
      ...(ts.isImportDeclaration(node) && node.importClause?.name ? [node.importClause] : []),
    ];
    if (ts.isExportDeclaration(node) && !clause) return [one("export *", node, from)];
    return parts.map((part) => one(part.name?.text ?? "", part, `${part.getText()} ${from}`));
  }
  const names = ts.isVariableStatement(node)
    ? node.declarationList.declarations.flatMap(({ name }) => [...mentionsIn(name)])
    : [ts.getNameOfDeclaration(node as ts.Declaration)?.getText() ?? ""];
  const isDefault =
    ts.isExportAssignment(node) || ts.getCombinedModifierFlags(node as ts.Declaration) & ts.ModifierFlags.Default;
  // `f.member = 1` adds to the type of `f`, and in JavaScript any statement may declare something.
  const assigned =
    ts.isExpressionStatement(node) && ts.isBinaryExpression(node.expression)
      ? [...mentionsIn(node.expression.left)]
      : [];
  const inner = ts.isModuleDeclaration(node) && node.body ? statementsIn(node.body, `${place} ${names.join()}`) : [];
  return [...[...names, ...assigned, ...(isDefault ? ["default"] : [])].map((name) => one(name, node)), ...inner];
}

const namespaceImports = new WeakMap<ts.SourceFile, Set<string>>();

function mentionsIn(root: ts.Node): Set<string> {
  const source = root.getSourceFile();
  const modules =
    namespaceImports.get(source) ??
    new Set(
      source.statements
        .filter(ts.isImportDeclaration)
        .flatMap(({ importClause }) =>
          importClause?.namedBindings && ts.isNamespaceImport(importClause.namedBindings)
            ? importClause.namedBindings.name.text
            : [],
        ),
    );
  namespaceImports.set(source, modules);
  const found = new Set<string>();
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node)) found.add(node.text);
    else if (ts.isQualifiedName(node) && ts.isIdentifier(node.left) && modules.has(node.left.text))
      found.add(node.right.text).add(`${node.left.text}.`);
    else {
      if (takesWholeModule(node)) found.add(EVERYTHING);
      ts.forEachChild(node, visit);
    }
  };
  visit(root);
  return found;
}

function takesWholeModule(node: ts.Node): boolean {
  if (ts.isImportTypeNode(node)) return !node.qualifier;
  if (ts.isCallExpression(node)) return node.expression.kind === ts.SyntaxKind.ImportKeyword;
  return (
    ts.isNamespaceImport(node) ||
    ts.isNamespaceExport(node) ||
    ts.isExternalModuleReference(node) ||
    ts.isImportClause(node)
  );
}

export const ALL_TOUCHED: Touched = { symbols: () => true, members: () => true };

export function touchedBetween(sides: Both<Compiled>): Touched {
  const sourcesOf = ({ loaded }: Compiled): ts.SourceFile[] =>
    loaded.program.getSourceFiles().filter(({ fileName }) => !isLibFile(fileName));
  const placeOf = (side: keyof typeof sides, { fileName }: ts.SourceFile): string => {
    const { version } = sides[side];
    const owner = version.index.ofFile(fileName);
    return owner
      ? `${owner.name} ${relative(owner.folder, fileName)}`
      : relative(version.index.workspace.root, fileName);
  };
  // The types of JavaScript and JSON are not in their identifiers.
  if ([sides.before, sides.after].flatMap(sourcesOf).some(({ fileName }) => !/\.[cm]?tsx?$/.test(fileName)))
    return ALL_TOUCHED;
  const statementsOf = (side: keyof typeof sides): Map<string, Statement[]> =>
    groupBy(
      sourcesOf(sides[side]).flatMap((source) => statementsIn(source, placeOf(side, source))),
      ({ name }) => name,
    );
  const [ours, theirs] = [statementsOf("before"), statementsOf("after")];
  const textsOf = (all: readonly Statement[] = []): string[] => all.map(({ text }) => text).sort();
  // Without one of these, a name may come from another file than it did.
  const stars = textsOf(theirs.get("export *"));
  if (textsOf(ours.get("export *")).some((text) => !stars.includes(text))) return ALL_TOUCHED;

  const differs = (name: string): boolean =>
    textsOf(ours.get(name)).join("\0") !== textsOf(theirs.get(name)).join("\0");
  const touched = new Set(
    [...new Set([...ours.keys(), ...theirs.keys()])].filter(differs).flatMap((name) => [name, `${name}.`]),
  );
  for (const side of [sides.before, sides.after]) {
    for (const source of sourcesOf(side).filter((file) =>
      missingIn(side, file).some((specifier) => isInDoubt(sides, specifier)),
    ))
      for (const { name } of statementsIn(source, "")) touched.add(name);
  }
  if (touched.size > 0) {
    touched.add(EVERYTHING);
    const mentions = [...ours.values()]
      .flat()
      .flatMap(({ name, node }) => [...mentionsIn(node)].map((mentioned) => ({ name, mentioned })));
    const users = groupBy(mentions, ({ mentioned }) => mentioned);
    for (const name of touched) for (const user of users.get(name) ?? []) touched.add(user.name);
  }

  const textsAt = (side: keyof typeof sides, { declarations = [] }: ts.Symbol): string[] =>
    declarations.map((node) => `${placeOf(side, node.getSourceFile())} ${node.pos < 0 ? "" : node.getText()}`);
  const known = new Map<ts.Symbol, { after: ts.Symbol; differs: boolean }>();
  return {
    symbols: ({ before, after }) => {
      const name = ts.getNameOfDeclaration(before.declarations?.[0])?.getText() ?? "default";
      if (!ours.has(name) || touched.has(name) || !before.declarations) return true;
      if (known.get(before)?.after !== after)
        known.set(before, { after, differs: textsAt("before", before).join() !== textsAt("after", after).join() });
      return known.get(before)?.differs !== false;
    },
    members: ({ before, after }) =>
      textsAt("before", before).join() !== textsAt("after", after).join() ||
      (before.declarations ?? []).some(
        (node) =>
          !node.getSourceFile().isDeclarationFile ||
          node.getText().includes("this") ||
          [...mentionsIn(node)].some((name) => touched.has(name)),
      ),
  };
}
