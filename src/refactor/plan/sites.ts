import { ts } from "ts-morph";
import { scanSyntax } from "../../analysis/sites/scan-syntax.js";
import { isJavaScript, placeOf } from "../../analysis/syntax.js";
import { objectAsWritten } from "../../analysis/written/as-written.js";
import { scanWritten } from "../../analysis/written/scan-written.js";
import { InspectError } from "../../model/error.js";
import { groupBy, type Position } from "../../model/order.js";
import { locate } from "../../model/table/table.js";
import { parametersOf, structuralRef } from "../../model/types/types.js";
import { shown } from "../../workspace/disk/paths.js";
import { isComponent } from "../../workspace/files/file-kinds.js";
import { type Opened, type Programs } from "../programs.js";
import type { SkippedSite, WantedSite } from "../request.js";

export interface OpenSite extends WantedSite {
  readonly opened: Opened;
  readonly node: ts.TypeLiteralNode | ts.UnionTypeNode | ts.InterfaceDeclaration | ts.TypeAliasDeclaration;
  /** The type parameters it captures. The i-th plays the same part at every site, whatever its name or member order. */
  readonly captured: readonly ts.Symbol[];
}

export interface OpenSites {
  readonly sites: readonly OpenSite[];
  readonly skipped: readonly SkippedSite[];
}

/** Finds the node of each site. One that is inside another is dropped, as it goes where that one goes. */
export function openSites(programs: Programs): OpenSites {
  const sites: OpenSite[] = [];
  const skipped: SkippedSite[] = [];
  for (const [file, wanted] of groupBy(programs.request.sites, (site) => site.file)) {
    if (isComponent(file)) {
      // Only the framework's own compiler could check the edit, and not every one accepts an imported type.
      skipped.push(...wanted.map((site) => skip(site, "it is in a component, which extract does not edit")));
      continue;
    }
    const opened = programs.open(file);
    const byPlace = nodesByPlace(opened.source);
    const nodes = new Set<ts.Node | undefined>(wanted.map((site) => byPlace.get(keyOfSite(site))));
    for (const site of wanted) {
      const node = byPlace.get(keyOfSite(site));
      if (!node && site.kind === "declaration" && isJavaScript(opened.source)) {
        skipped.push(skip(site, "it is a JSDoc typedef, which extract does not merge"));
        continue;
      }
      if (!node) throw new InspectError(`${where(site)}: the file changed while it was read. Run the command again.`);
      if (ts.findAncestor(node.parent, (above) => nodes.has(above))) continue;
      const captured = ts.isTypeLiteralNode(node) ? capturedBy(opened, node) : [];
      if (infersOutward(node)) skipped.push(skip(site, "it declares a type parameter with infer"));
      else if (!captured) skipped.push(skip(site, "it depends on a type parameter that has no name there"));
      else sites.push({ ...site, opened, node, captured });
    }
  }
  return { sites, skipped };
}

function keyOfSite({ kind, line, column }: WantedSite): string {
  return `${kind} ${line}:${column}`;
}

function nodesByPlace(source: ts.SourceFile): Map<string, OpenSite["node"]> {
  const { braces, declarations } = scanSyntax(source);
  const types = declarations.filter((node) => ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node));
  return new Map<string, OpenSite["node"]>([
    ...braces.filter(ts.isTypeLiteralNode).map((node) => [`shape ${placeOf(node)}`, node] as const),
    ...scanWritten(source).unions.map((node) => [`union ${placeOf(node)}`, node] as const),
    ...types.map((node) => [`declaration ${placeOf(node.name)}`, node] as const),
  ]);
}

export function skip({ file, line, column }: Position, reason: string): SkippedSite {
  return { file, line, column, reason };
}

/** A position, for a message. */
export function where({ file, line, column }: Position): string {
  return locate({ file: shown(file), line, column });
}

/** The free type parameters of an object type, in the order that `structuralId` numbers them. */
export function parametersIn(
  { encoder, checker }: Opened,
  type: ts.Type,
  among: readonly ts.Symbol[],
): ts.Symbol[] | undefined {
  const ref = objectAsWritten(encoder, type);
  const byNumber = new Map(among.map((symbol) => [encoder.numberOf(checker.getDeclaredTypeOfSymbol(symbol)), symbol]));
  const symbols = parametersOf(structuralRef(encoder.types, ref)).map((number) => byNumber.get(number));
  return symbols.every((symbol) => symbol !== undefined) ? symbols : undefined;
}

function capturedBy(opened: Opened, node: ts.TypeLiteralNode): ts.Symbol[] | undefined {
  const { checker } = opened;
  const written = descendantsOf(node)
    .filter(ts.isTypeReferenceNode)
    .flatMap(({ typeName }) => checker.getSymbolAtLocation(typeName) ?? []);
  // A local type or `typeof` can bring in one that the site does not spell.
  const among = [...checker.getSymbolsInScope(node, ts.SymbolFlags.TypeParameter), ...written];
  const parameters = among.filter(({ flags }) => flags & ts.SymbolFlags.TypeParameter);
  return parametersIn(opened, checker.getTypeFromTypeNode(node), parameters);
}

/** It holds an `infer` of a conditional type that is outside it. */
function infersOutward(literal: ts.Node): boolean {
  const isPattern = (node: ts.Node): boolean =>
    node === literal || (ts.isConditionalTypeNode(node.parent) && node.parent.extendsType === node);
  return descendantsOf(literal).some(
    (node) => ts.isInferTypeNode(node) && ts.findAncestor(node, isPattern) === literal,
  );
}

/** The node and all beneath it. */
export function descendantsOf(root: ts.Node): ts.Node[] {
  const nodes = [root];
  for (const node of nodes) ts.forEachChild(node, (child) => void nodes.push(child));
  return nodes;
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return ts.findAncestor(inner, (node) => node === outer) !== undefined;
}
