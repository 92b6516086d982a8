/** Adding to a file's imports and taking from them, as edits of its text. */
import { ts } from "ts-morph";
import { compareText } from "../../model/order.js";
import { descendantsOf } from "../plan/sites.js";
import {
  indentAt,
  insertParagraph,
  lineBefore,
  pastTrailing,
  removalOfLines,
  type CodeStyle,
} from "../text/code-style.js";
import { applyEdits, insertion, reparse, type Edit } from "../text/edits.js";

export interface NewImport {
  readonly specifier: string;
  /** The exported name, `default`, or `*` for the namespace. */
  readonly name: string;
  readonly local: string;
}

export function quoted(text: string, quote: string): string {
  const escaped = JSON.stringify(text).slice(1, -1);
  return quote + (quote === "'" ? escaped.replaceAll("'", "\\'") : escaped) + quote;
}

export function specifierOf({ moduleSpecifier }: ts.ImportDeclaration | ts.ExportDeclaration): string {
  return moduleSpecifier && ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier.text : "";
}

function isTypeOnly(clause: ts.ImportClause | undefined): boolean {
  return clause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
}

export function addImport(file: string, text: string, wanted: NewImport, style: CodeStyle): string {
  return applyEdits(text, [importEdit(reparse(file, text), wanted, style)]);
}

function importEdit(source: ts.SourceFile, { specifier, name, local }: NewImport, style: CodeStyle): Edit {
  const { eol, padding, quote, semicolon } = style;
  const all = source.statements.filter(ts.isImportDeclaration);
  const same = all.filter((node) => specifierOf(node) === specifier);
  const element = name === local ? name : `${name} as ${local}`;
  const isNamed = name !== "*" && name !== "default";
  const list = same
    .flatMap(({ importClause }) => (isTypeOnly(importClause) ? (importClause?.namedBindings ?? []) : []))
    .find(ts.isNamedImports);
  const joined = isNamed && list && joinList(list.elements, element, eol);
  if (joined) return joined;

  const binding = isNamed ? `{${padding}${element}${padding}}` : name === "*" ? element : local;
  const line = `import type ${binding} from ${quoted(specifier, quote)}${semicolon}`;
  const anchor = same.at(-1) ?? predecessorOf(specifier, all);
  if (anchor) return insertion(pastTrailing(source.text, anchor.end), eol + line);
  const isDirective = (node: ts.Node): boolean => ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
  return insertParagraph(
    source,
    source.statements.find((node) => !isDirective(node)),
    line,
    eol,
  );
}

/** Among the imports of its own sort, relative or not, the one that it follows in a sorted list. */
function predecessorOf(specifier: string, all: readonly ts.ImportDeclaration[]): ts.ImportDeclaration | undefined {
  const isRelative = ts.isExternalModuleNameRelative;
  const kin = all.filter((node) => isRelative(specifierOf(node)) === isRelative(specifier));
  const earlier = kin.findLast((node) => compareNames(specifierOf(node), specifier) < 0);
  return earlier ?? (kin[0] && all[all.indexOf(kin[0]) - 1]) ?? kin.at(-1) ?? all.at(-1);
}

function compareNames(a: string, b: string): number {
  return compareText(a.toLowerCase(), b.toLowerCase());
}

function joinList(elements: readonly ts.Node[], element: string, eol: string): Edit | undefined {
  const last = elements.at(-1);
  if (!last) return undefined;
  const { text } = last.getSourceFile();
  const next = elements.find((node) => compareNames(node.getText(), element) > 0);
  const start = (next ?? last).getStart();
  const gap = lineBefore(text, start).trim() === "" ? eol + indentAt(text, start) : " ";
  return next ? insertion(start, `${element},${gap}`) : insertion(last.end, `,${gap}${element}`);
}

export function addReExport(file: string, text: string, name: string, specifier: string, style: CodeStyle): string {
  const { eol, padding, quote, semicolon } = style;
  const source = reparse(file, text);
  const all = source.statements.filter(ts.isExportDeclaration);
  const anchor = all.findLast((node) => specifierOf(node) === specifier) ?? all.at(-1);
  const line = `export type {${padding}${name}${padding}} from ${quoted(specifier, quote)}${semicolon}`;
  return applyEdits(text, [
    anchor ? insertion(pastTrailing(text, anchor.end), eol + line) : insertParagraph(source, undefined, line, eol),
  ]);
}

/** The identifiers beneath a node that may refer to something in scope. */
export function namesUsedIn(root: ts.Node): Set<string> {
  const isUse = (node: ts.Identifier): boolean => {
    const { parent } = node;
    if (ts.isQualifiedName(parent)) return parent.left === node;
    if (ts.isShorthandPropertyAssignment(parent) || ts.isExportSpecifier(parent)) return true;
    return !ts.isImportSpecifier(parent) && (parent as { name?: ts.Node }).name !== node;
  };
  const identifiers = descendantsOf(root).filter(ts.isIdentifier);
  return new Set(identifiers.filter(isUse).map((node) => node.text));
}

/** `tsc` counts a link in a comment as a use. */
export function isLinked(text: string, name: string): boolean {
  return [...text.matchAll(/(?:\{@link\w*|@see)\s+([\p{ID_Continue}$]+)/gu)].some((match) => match[1] === name);
}

/** Removes the imports of those `names` that nothing uses. With `verbatim`, what is emitted of an import stays. */
export function dropImports(file: string, text: string, names: ReadonlySet<string>, verbatim: boolean): string {
  let source = reparse(file, text);
  const used = namesUsedIn(source);
  for (const name of names) {
    if (used.has(name) || isLinked(text, name)) continue;
    const edits = source.statements.filter(ts.isImportDeclaration).flatMap((node) => removal(node, name, verbatim));
    if (edits.length > 0) source = reparse(file, applyEdits(source.text, edits));
  }
  return source.text;
}

export type Binding = ts.ImportClause | ts.NamespaceImport | ts.ImportSpecifier;

export function bindingsOf({ importClause }: ts.ImportDeclaration): Binding[] {
  const named = importClause?.namedBindings;
  const rest = named === undefined ? [] : ts.isNamedImports(named) ? named.elements : [named];
  return importClause?.name ? [importClause, ...rest] : [...rest];
}

function removal(declaration: ts.ImportDeclaration, name: string, verbatim: boolean): Edit[] {
  const { text } = declaration.getSourceFile();
  const cut = (start: number, end: number): Edit[] => [{ start, end, text: "" }];
  const clause = declaration.importClause;
  const bindings = bindingsOf(declaration);
  const binding = bindings.find((candidate) => candidate.name?.text === name);
  if (!clause || !binding) return [];
  const emitted = verbatim && !isTypeOnly(clause);
  if (emitted && !(ts.isImportSpecifier(binding) && binding.isTypeOnly)) return [];

  if (bindings.length === 1 && !emitted) return [removalOfLines(text, declaration.getStart(), declaration.end)];
  if (ts.isImportClause(binding)) return cut(binding.name?.getStart() ?? 0, binding.namedBindings?.getStart() ?? 0);
  if (ts.isImportSpecifier(binding)) {
    const { elements } = binding.parent;
    const index = elements.indexOf(binding);
    const [previous, next] = [elements[index - 1], elements[index + 1]];
    if (next) return cut(binding.getStart(), next.getStart());
    if (previous) return cut(previous.end, binding.end);
    if (!clause.name) return cut(elements.pos, binding.parent.end - 1);
  }
  return cut(clause.name?.end ?? clause.end, clause.end);
}
