/** Turning the type parameters that a site captures into those of a declaration. */
import { ts } from "ts-morph";
import { quoted } from "../imports/edit-imports.js";
import type { Opened } from "../programs.js";
import { applyEdits, replacement } from "../text/edits.js";
import { isTypeParameter, referencesIn, respell, type Move } from "./references.js";
import { contains, descendantsOf, type OpenSite } from "./sites.js";
import { resolved } from "./symbols.js";

export interface Parameter {
  readonly symbol: ts.Symbol;
  /** Only where the members cannot do without one: the fewer bounds, the more sites fit. */
  readonly constraint?: ts.TypeNode;
}

/** In order of first use. */
export function parametersOfSite(site: OpenSite): Parameter[] {
  const { opened, node } = site;
  const uses = referencesIn(opened, node)
    .filter(isTypeParameter)
    .sort((a, b) => a.node.pos - b.node.pos);
  const symbols = [...new Set([...uses.map(({ symbol }) => symbol), ...site.captured])];
  const constraints = new Map<ts.Symbol, ts.TypeNode | undefined>();
  // A bound may itself ask for one: `K extends keyof T["a"]`.
  for (const { symbol, node: name } of uses) {
    if (constraints.has(symbol) || !symbols.includes(symbol) || !needsBound(opened, name.parent)) continue;
    const constraint = boundOf(site, symbol, symbols);
    constraints.set(symbol, constraint);
    if (constraint) uses.push(...referencesIn(opened, constraint).filter(isTypeParameter));
  }
  return symbols.map((symbol) => ({ symbol, constraint: constraints.get(symbol) }));
}

function needsBound(opened: Opened, use: ts.Node): boolean {
  const { parent } = use;
  if (ts.isParenthesizedTypeNode(parent) || ts.isUnionTypeNode(parent) || ts.isIntersectionTypeNode(parent))
    return needsBound(opened, parent);
  if (ts.isArrayTypeNode(parent) || ts.isTupleTypeNode(parent)) return isBoundArgument(opened, parent);
  if (ts.isParameter(parent)) return parent.dotDotDotToken !== undefined;
  if (ts.isNamedTupleMember(parent)) return parent.dotDotDotToken !== undefined;
  if (ts.isTypeParameterDeclaration(parent)) return true;
  if (ts.isMappedTypeNode(parent)) return parent.nameType === use;
  if (ts.isTypePredicateNode(parent) || ts.isRestTypeNode(parent) || ts.isTemplateLiteralTypeSpan(parent)) return true;
  return ts.isIndexedAccessTypeNode(parent) || isBoundArgument(opened, use);
}

/** It is, or is part of, an argument for a type parameter that has a constraint. */
function isBoundArgument({ checker }: Opened, use: ts.Node): boolean {
  for (let node = use; ts.isTypeNode(node.parent) && !ts.isTypeLiteralNode(node.parent); node = node.parent) {
    const { parent } = node;
    if (ts.isImportTypeNode(parent) || ts.isTypeQueryNode(parent)) return true;
    if (!ts.isTypeReferenceNode(parent)) continue;
    const index = parent.typeArguments?.findIndex((argument) => argument === node) ?? -1;
    const generic = checker.getSymbolAtLocation(parent.typeName);
    const isBound = (declaration: ts.Declaration): boolean =>
      ts.getEffectiveTypeParameterDeclarations(declaration as ts.DeclarationWithTypeParameters)[index]?.constraint !==
      undefined;
    if (generic && resolved(checker, generic).declarations?.some(isBound)) return true;
  }
  return false;
}

/** What is known of a parameter at the site: from a condition around it, or else from its declaration. */
function boundOf(site: OpenSite, symbol: ts.Symbol, kept: readonly ts.Symbol[]): ts.TypeNode | undefined {
  const symbolOf = (node: ts.Node): ts.Symbol | undefined =>
    ts.isTypeReferenceNode(node) ? site.opened.checker.getSymbolAtLocation(node.typeName) : undefined;
  const condition = ts.findAncestor(
    site.node,
    (node): node is ts.ConditionalTypeNode =>
      ts.isConditionalTypeNode(node) && contains(node.trueType, site.node) && symbolOf(node.checkType) === symbol,
  );
  const declaration = symbol.declarations?.find(ts.isTypeParameterDeclaration);
  const bound = condition?.extendsType ?? (declaration && ts.getEffectiveConstraintOfTypeParameter(declaration));
  const other = bound && symbolOf(bound);
  const isLeftBehind = other && other.flags & ts.SymbolFlags.TypeParameter && other !== symbol && !kept.includes(other);
  return isLeftBehind ? boundOf(site, other, [...kept, symbol]) : bound;
}

/**
 * For a parameter that is only indexed, as in `T["id"]`, the weakest bound that allows it. It names no type of the
 * project, so it serves where the sites' own bounds disagree or cannot be imported.
 */
export function weakestBoundOf({ opened, node }: OpenSite, symbol: ts.Symbol, quote: string): string | undefined {
  const keys = referencesIn(opened, node)
    .filter((use) => use.symbol === symbol && needsBound(opened, use.node.parent))
    .sort((a, b) => a.node.pos - b.node.pos)
    .map((use) => {
      const access = use.node.parent.parent;
      const index = ts.isIndexedAccessTypeNode(access) ? access.indexType : access;
      return ts.isLiteralTypeNode(index) && ts.isStringLiteral(index.literal)
        ? { text: index.literal.text, isOpaque: !needsBound(opened, access) }
        : undefined;
    });
  if (keys.length === 0 || !keys.every((key) => key !== undefined)) return undefined;
  const union = [...new Set(keys.map(({ text }) => quoted(text, quote)))].join(" | ");
  const record = `Record<${union}, ${keys.every(({ isOpaque }) => isOpaque) ? "unknown" : "any"}>`;
  const known = opened.checker.getApparentType(opened.checker.getDeclaredTypeOfSymbol(symbol));
  const isOptional = keys.some(({ text }) => (known.getProperty(text)?.flags ?? 0) & ts.SymbolFlags.Optional);
  return isOptional ? `Partial<${record}>` : record;
}

/** A bound as it reads in the new place. A parameter that the declaration does not take may be anything. */
export function spellConstraint(move: Move, constraint: ts.TypeNode, parameters: readonly Parameter[]): string {
  const strangers = referencesIn(move.from, constraint)
    .filter((reference) => isTypeParameter(reference) && !parameters.some(({ symbol }) => symbol === reference.symbol))
    .map(({ node }) => node);
  const unknown = [...strangers, ...descendantsOf(constraint).filter(ts.isInferTypeNode)];
  const edits = [...respell(move, constraint), ...unknown.map((node) => replacement(node, "any"))];
  return applyEdits(move.from.source.text, edits, constraint.getStart(), constraint.end);
}

/** The arguments that make the model's declaration stand for another site. */
export function argumentsFor(site: OpenSite, model: OpenSite, parameters: readonly Parameter[]): string[] {
  // A parameter that the model spells and does not capture has no bearing on the type.
  return parameters.map(({ symbol }) =>
    site === model ? symbol.name : (site.captured[model.captured.indexOf(symbol)]?.name ?? "never"),
  );
}
