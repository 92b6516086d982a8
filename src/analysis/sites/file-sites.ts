import { ts } from "ts-morph";
import type { FileFacts } from "../../model/table/facts.js";
import { distinctOrders, isDemanded, type Demand, type Fingerprint, type Order } from "../../model/table/name-index.js";
import { standalone, type TypedSite } from "../../model/table/shapes.js";
import type { Initializer } from "../../model/table/table.js";
import { isComplete } from "../../model/types/types.js";
import type { Encoder } from "../encode/encoder.js";
import { UNKNOWN_KEYS } from "../encode/key-order.js";
import { membersOfType } from "../encode/members.js";
import type { Inspector } from "../inspector.js";
import { isSymbolKey } from "../internals.js";
import { aliasOfBody, hasSeveralMembers, isAssignmentPattern, isImportAttributes, spanOf } from "../syntax.js";
import { typeAsWritten } from "../written/as-written.js";
import { isGenerated } from "./generated.js";
import { holderOf } from "./holder.js";
import { argumentsIn, namesOfLiteral, spelledNamesOf } from "./literal-names.js";
import { purposeOf } from "./literal-purpose.js";
import { shapeOfLiteral } from "./literal-shape.js";
import { isRestated } from "./restated.js";
import { scanSyntax, type ScannedNodes } from "./scan-syntax.js";
import { callOf, ownerOf, roleOf } from "./site-context.js";
import { endsNesting, groupsOf } from "./site-groups.js";

type FileSites = Pick<FileFacts, "sites" | "initializers" | "literalNames">;

interface FileContext extends Inspector {
  /** The source's path within its package. */
  readonly file: string;
  readonly generated: boolean;
  readonly isSite: (node: ts.Node) => boolean;
}

/** The inline types of a file, and as many of its literals as the facets and the demand ask for. */
export function sitesIn(inspector: Inspector, source: ts.SourceFile, file: string): FileSites {
  const { expectations, facets, demand } = inspector;
  const readsLiterals = facets.literals || demand !== undefined;
  const isSite = (node: ts.Node): boolean =>
    isInlineType(node) || (readsLiterals && isLiteral(node) && expectations.of(node).kind === "site");
  const context = { ...inspector, file, generated: isGenerated(source, file), isSite };
  const readsAll = facets.literals || facets.loneMembers === true;
  const braces = scanSyntax(source).braces.filter(
    (node) => readsAll || !ts.isTypeLiteralNode(node) || hasSeveralMembers(node),
  );
  if (demand) return sitesOnDemand(context, { ...scanSyntax(source), braces }, demand);

  const sites: TypedSite[] = [];
  const initializers: Initializer[] = [];
  for (const node of braces) {
    if (isInlineType(node)) sites.push(inlineSite(context, node));
    else if (readsLiterals && isLiteral(node)) {
      const expectation = expectations.of(node);
      if (expectation.kind === "site") sites.push(literalSite(context, node, expectation.erased));
      else initializers.push(initializerOf(context, node, expectation.type));
    }
  }
  return { sites, initializers };
}

function sitesOnDemand(context: FileContext, { braces, calls }: ScannedNodes, demand: Demand): FileSites {
  const { expectations, facets } = context;
  const sites: TypedSite[] = [];
  const initializers: Initializer[] = [];
  const [all, untyped] = [new Set<Fingerprint>(), new Set<Fingerprint>()];
  const orders: Order[] = [];
  const passed = facets.collidingLiterals ? argumentsIn(calls) : undefined;
  // The noise rules ask which shape an inline type is nested in.
  const aroundTypes = new Set(braces.filter(isInlineType).flatMap(nodesAround));
  for (const node of braces) {
    if (isInlineType(node)) sites.push(inlineSite(context, node));
    if (!isLiteral(node)) continue;
    // It is no site, so what it spreads need not be typed.
    if (node.properties.some(ts.isSpreadAssignment) && expectations.isPlainlyInitializer(node)) continue;
    const { fingerprint, order } = namesOfLiteral(context.encoder, node) ?? {};
    if (fingerprint !== undefined) all.add(fingerprint);
    if (order && passed?.has(node) === false) orders.push(order);
    const isAround = aroundTypes.has(node);
    if (!isAround && (fingerprint === undefined || !isDemanded(demand, fingerprint))) {
      if (fingerprint !== undefined) untyped.add(fingerprint);
      continue;
    }
    const expectation = expectations.of(node);
    if (expectation.kind === "site")
      sites.push({ ...literalSite(context, node, expectation.erased), ...(!isAround && { demandedAs: fingerprint }) });
    else if (facets.collidingLiterals && spelledNamesOf(node))
      initializers.push(initializerOf(context, node, expectation.type));
  }
  const literalNames = { all: [...all], untyped: [...untyped], ...(passed && { orders: distinctOrders(orders) }) };
  return { sites, initializers, literalNames };
}

function nodesAround(site: ts.Node): ts.Node[] {
  const around: ts.Node[] = [];
  for (let node = site.parent; !endsNesting(node); node = node.parent) around.push(node);
  return around;
}

function isInlineType(node: ts.Node): node is ts.TypeLiteralNode {
  return ts.isTypeLiteralNode(node) && !aliasOfBody(node);
}

function isLiteral(node: ts.Node): node is ts.ObjectLiteralExpression {
  return ts.isObjectLiteralExpression(node) && !isAssignmentPattern(node) && !isImportAttributes(node);
}

function inlineSite(context: FileContext, node: ts.TypeLiteralNode): TypedSite {
  const { encoder, facets, file, generated, isSite } = context;
  const members = membersOfType(encoder, encoder.checker.getTypeFromTypeNode(node), encoder.whole);
  const type = encoder.add({ kind: "object", members });
  const site = {
    ...spanOf(node, file),
    kind: "type" as const,
    owner: ownerOf(node),
    role: roleOf(node),
    ...holderOf(node),
    ...(isRestated(encoder.checker, node) && { purpose: "implementation" as const }),
    ...(generated && { generated }),
    ...groupsOf(context, node, isSite),
  };
  const written = facets.written && !isComplete(encoder.types, type) && typeAsWritten(encoder, node);
  const isNamed = written && isComplete(encoder.types, written);
  return { site, type: standalone(type), ...(isNamed && { asWritten: standalone(written) }) };
}

function placeOfLiteral(
  { encoder, file, generated }: FileContext,
  node: ts.ObjectLiteralExpression,
): Omit<Initializer, "type" | "keys"> {
  const call = callOf(encoder.checker, node);
  return { ...spanOf(node, file), owner: ownerOf(node), ...(call && { call }), ...(generated && { generated }) };
}

function literalSite(context: FileContext, node: ts.ObjectLiteralExpression, erased: boolean): TypedSite {
  const place = placeOfLiteral(context, node);
  const { type, spreads } = shapeOfLiteral(context.encoder, node);
  const purpose = purposeOf(context.encoder.checker, node);
  const marks = { ...(purpose && { purpose }), ...(erased && { erased }), ...(spreads.length > 0 && { spreads }) };
  return {
    site: { ...place, kind: "literal", ...marks, ...groupsOf(context, node, context.isSite) },
    type: standalone(type),
  };
}

function initializerOf(context: FileContext, node: ts.ObjectLiteralExpression, declared: ts.Type): Initializer {
  const { encoder } = context;
  return { ...placeOfLiteral(context, node), type: standalone(encoder.whole(declared)), ...keysOf(encoder, node) };
}

function keysOf(
  encoder: Encoder,
  literal: ts.ObjectLiteralExpression,
): Pick<Initializer, "keys" | "dynamic" | "open" | "fragment"> {
  const keys = encoder.keyOrder.ofLiteral(literal).filter((key) => key !== UNKNOWN_KEYS && !isSymbolKey(key));
  const dynamic = literal.properties.some(
    (property) => ts.isSpreadAssignment(property) || ts.isComputedPropertyName(property.name),
  );
  const user = ts.findAncestor(
    literal.parent,
    (node) => !ts.isParenthesizedExpression(node) && !ts.isConditionalExpression(node) && !ts.isBinaryExpression(node),
  );
  return {
    keys: keys.map(ts.unescapeLeadingUnderscores),
    ...(dynamic && { dynamic }),
    ...(dynamic && encoder.keyOrder.isOpen(literal) && { open: true }),
    ...(user && ts.isSpreadAssignment(user) && { fragment: true }),
  };
}
