/** What a piece of type syntax refers to outside itself, and how to spell that in another place. */
import path from "node:path";
import { ts } from "ts-morph";
import { shown } from "../../workspace/disk/paths.js";
import { quoted, specifierOf } from "../imports/edit-imports.js";
import { importPathsTo, importWithinPackage, type ImportPath } from "../imports/import-paths.js";
import { requireDependency, requireInstalled } from "../imports/package-dependencies.js";
import { specifierFor } from "../imports/specifiers.js";
import { targetOf, type Opened, type Programs } from "../programs.js";
import { Obstacle, orObstacle } from "../request.js";
import { replacement, type Edit } from "../text/edits.js";
import type { Draft } from "./file-draft.js";
import { contains, descendantsOf } from "./sites.js";
import { entityOf, identityOf, nameInScope, resolved } from "./symbols.js";

/** The first identifier of a name such as `Effect.Effect`. */
export interface Reference {
  readonly node: ts.Identifier;
  readonly symbol: ts.Symbol;
  readonly meaning: ts.SymbolFlags;
}

export interface Move {
  readonly programs: Programs;
  readonly from: Opened;
  readonly to: Draft;
  readonly at: ts.Node;
}

/** Those to things that are declared outside `root`. */
export function referencesIn({ checker }: Opened, root: ts.Node): Reference[] {
  return descendantsOf(root).flatMap((holder) => {
    const isType = ts.isTypeReferenceNode(holder);
    const name = isType
      ? holder.typeName
      : ts.isTypeQueryNode(holder)
        ? holder.exprName
        : ts.isComputedPropertyName(holder) && holder.expression;
    const node = name && firstOf(name);
    if (!node) return [];
    const { Type, Namespace, Value } = ts.SymbolFlags;
    const meaning = !isType ? Value : node === name ? Type : Namespace;
    const symbol = checker.resolveName(node.text, node, meaning, false);
    if (!symbol || symbol.declarations?.some((declaration) => contains(root, declaration))) return [];
    return { node, symbol, meaning };
  });
}

function firstOf(name: ts.Node): ts.Identifier | undefined {
  if (ts.isQualifiedName(name)) return firstOf(name.left);
  if (ts.isPropertyAccessExpression(name)) return firstOf(name.expression);
  return ts.isIdentifier(name) ? name : undefined;
}

export function isTypeParameter({ symbol }: Reference): boolean {
  return (symbol.flags & ts.SymbolFlags.TypeParameter) !== 0;
}

/** The edits that keep `root` meaning the same after a move, type parameters aside. Adds the imports that takes. */
export function respell(move: Move, root: ts.Node): Edit[] {
  if (descendantsOf(root).some((node) => ts.isTypeQueryNode(node) && firstOf(node.exprName)?.text === "this"))
    throw new Obstacle("a member type uses `typeof this`, which means nothing elsewhere; give that type a name");
  const names = referencesIn(move.from, root).filter((reference) => !isTypeParameter(reference));
  return [
    ...names.flatMap((reference) => respellName(move, reference) ?? []),
    ...descendantsOf(root)
      .filter(ts.isImportTypeNode)
      .flatMap((node) => respellImportType(move, node) ?? []),
  ];
}

function respellName(move: Move, reference: Reference): Edit | undefined {
  const { programs, from, to, at } = move;
  const { node, symbol, meaning } = reference;
  const there = to.opened.checker.resolveName(node.text, at, meaning, false);
  if (there && identityOf(to.opened.checker, there) === identityOf(from.checker, symbol)) return undefined;

  // `Duration.Input` is about `Input`, which the new place may well know by another name.
  const binding = symbol.declarations?.[0];
  const { parent } = node;
  const member = ts.isQualifiedName(parent) ? parent.right : ts.isPropertyAccessExpression(parent) && parent.name;
  const inner = binding && ts.isNamespaceImport(binding) && member;
  const whole = inner ? parent : node;
  const named = inner ? from.checker.tryGetMemberInModuleExports(inner.text, resolved(from.checker, symbol)) : symbol;
  const isLast = !ts.isQualifiedName(whole.parent) && meaning !== ts.SymbolFlags.Value;
  const entity = named && entityOf(from.checker, named, isLast ? ts.SymbolFlags.Type : meaning);
  const inScope = entity && nameInScope(to.opened, at, entity);
  if (inScope !== undefined) return replacement(whole, inScope);

  const local = inner ? inner.text : node.text;
  const imported = binding && orObstacle(() => reusableImport(move, binding, inner ? [inner.text] : []));
  if (imported && !(imported instanceof Obstacle))
    return replacement(whole, to.refer([imported], at, { meaning, local, rename: true }));
  const isUnresolved = symbol.flags & ts.SymbolFlags.Alias && entity?.node === binding;
  const isOurs = entity && programs.packageOf(entity.node.getSourceFile().fileName) && !isUnresolved;
  if (!isOurs) throw imported ?? new Obstacle(`${node.text} is not in scope in ${shown(to.opened.file)}`);
  const importPaths = orObstacle(() => importPathsTo(programs, to.opened, entity));
  if (importPaths instanceof Obstacle) throw new Obstacle(`it mentions ${whole.getText()}, and ${importPaths.message}`);
  return replacement(whole, to.refer(importPaths, at, { meaning, local: entity.chain[0].name, rename: true }));
}

/** The import that the old place used, where the new one can use it too. */
function reusableImport(move: Move, binding: ts.Node, within: readonly string[]): ImportPath | undefined {
  const declaration = ts.findAncestor(binding, (node) => ts.isImportDeclaration(node) || ts.isJSDocImportTag(node)) as
    ts.ImportDeclaration | undefined;
  const importPath = declaration && reusableModule(move, specifierOf(declaration), declaration.moduleSpecifier);
  if (!importPath) return undefined;
  if (ts.isNamespaceImport(binding)) return { ...importPath, path: within, namespace: binding.name.text };
  return {
    ...importPath,
    path: [ts.isImportSpecifier(binding) ? (binding.propertyName ?? binding.name).text : "default"],
  };
}

function reusableModule({ programs, from, to }: Move, specifier: string, literal: ts.Node): ImportPath | undefined {
  const [here, there] = [from.unit.package, to.opened.unit.package];
  const isRelative = ts.isExternalModuleNameRelative(specifier);
  const module = targetOf(from, literal) ?? (isRelative ? path.posix.join(from.file, "..", specifier) : "");
  const owner = module === "" ? undefined : programs.packageOf(module);
  if (owner === here || owner === there || isRelative)
    return here === there && module !== to.opened.file ? importWithinPackage(to.opened, module, []) : undefined;
  if (here !== there) {
    if (owner) requireDependency(programs, to.opened, owner);
    else requireInstalled(there, specifier);
  }
  return { module, specifier, path: [] };
}

function respellImportType(move: Move, node: ts.ImportTypeNode): Edit | undefined {
  const { programs, from, to, at } = move;
  const { argument, qualifier } = node;
  if (from.file === to.opened.file || !ts.isLiteralTypeNode(argument) || !ts.isStringLiteral(argument.literal))
    return undefined;
  const importPath = reusableModule(move, argument.literal.text, argument.literal);
  if (importPath) {
    const specifier = importPath.specifier ?? specifierFor(programs, to.opened, importPath.module);
    return replacement(argument, quoted(specifier, to.style.quote));
  }
  const meaning = node.isTypeOf ? ts.SymbolFlags.Value : ts.SymbolFlags.Type;
  const symbol = qualifier && from.checker.getSymbolAtLocation(qualifier);
  const entity = symbol && entityOf(from.checker, symbol, meaning);
  if (!entity) throw new Obstacle(`${node.getText()} cannot be reached from ${shown(to.opened.file)}`);
  const text =
    nameInScope(to.opened, at, entity) ??
    to.refer(importPathsTo(programs, to.opened, entity), at, { meaning, local: entity.chain[0].name, rename: true });
  return { start: node.getStart(), end: qualifier.end, text: node.isTypeOf ? `typeof ${text}` : text };
}
