/** Finds, on the way to a difference, the declaration whose change caused it. */
import { ts } from "ts-morph";
import { symbolOfType } from "../../analysis/internals.js";
import { isLibFile } from "../../analysis/program/standard-library.js";
import type { Both, MemberStep, Step } from "../compare/comparison.js";
import { descendants, joinMember, qualifiedName, resolveAlias, spellingOf } from "../declarations.js";
import { declaredTypesOf } from "../surface/declared-types.js";
import type { Compiled } from "../surface/exports.js";
import { memberName, parameterAt, printed } from "../type-facts.js";
import type { Occurrence } from "../walk.js";

export interface Blame extends Both<ts.Node | undefined> {
  readonly subject: string;
  /** Where an alias or the default of a type parameter is the cause: what it stands for. */
  readonly types?: Both<ts.Type>;
}

/** A declaration that the steps pass through, and the steps that follow it. */
export interface ChangedPlace extends Both<ts.Node | undefined> {
  readonly step?: Step;
  readonly rest: readonly Step[];
}

function declarationOf(symbol: ts.Symbol | undefined): ts.Node | undefined {
  const own = symbol?.declarations?.filter((node) => !isLibFile(node.getSourceFile().fileName));
  return own?.find((node) => !ts.isModuleDeclaration(node)) ?? own?.[0];
}

export function sitesOf({ root, difference: { steps } }: Occurrence): ChangedPlace[] {
  const { before, after } = root.export;
  const start = (side: typeof before): ts.Node | undefined =>
    (root.use === "value" ? side?.symbol.valueDeclaration : undefined) ??
    declarationOf(side?.symbol) ??
    declarationOf(side?.alias);
  const sites: ChangedPlace[] = [{ before: start(before), after: start(after), rest: steps }];
  steps.forEach((step, i) => {
    const add = (of: (side: "before" | "after") => ts.Node | undefined): void => {
      const own = (node: ts.Node | undefined): ts.Node | undefined =>
        node && !isLibFile(node.getSourceFile().fileName) ? node : undefined;
      const site = { before: own(of("before")), after: own(of("after")), step, rest: steps.slice(i + 1) };
      if (site.before ?? site.after) sites.push(site);
    };
    const call = steps[i - 1];
    if (step.kind === "member" || step.kind === "declaration") add((side) => declarationOf(step[side]));
    else if (step.kind === "call") add((side) => step[side].declaration);
    else if (step.kind === "constraint" || step.kind === "default")
      add((side) => declarationOf(symbolOfType(step[side])));
    else if (step.kind === "parameter" && call?.kind === "call")
      add((side) => declarationOf(parameterAt(call[side], step.index)));
  });
  return sites;
}

/** The part of a site that the steps go on into. */
export function writtenAt(site: ChangedPlace, side: "before" | "after"): ts.Node | undefined {
  const node = site[side];
  const {
    type,
    constraint,
    default: fallback,
  } = (node ?? {}) as Partial<Record<"type" | "constraint" | "default", ts.TypeNode>>;
  if (site.step?.kind === "constraint") return constraint ?? node;
  if (site.step?.kind === "default") return fallback ?? node;
  return node && ts.isFunctionLike(node) && !ts.isAccessor(node) && site.rest[0]?.kind !== "result"
    ? node
    : (type ?? node);
}

function trail(name: string, steps: readonly Step[]): string {
  return steps.reduce((text, step, i) => {
    const call = steps[i - 1];
    switch (step.kind) {
      case "member":
        return joinMember(text, memberName((step.before ?? step.after) as ts.Symbol));
      case "parameter":
        return `${text}(${(call?.kind === "call" && parameterAt(call.before, step.index)?.name) || `#${step.index + 1}`})`;
      case "call":
        return step.constructs && !text.startsWith("new ") ? `new ${text}` : text;
      case "result":
        return `${text}()`;
      case "this":
        return `${text}(this)`;
      case "index":
        return `${text}[${printed(step.key)}]`;
      case "element":
        return `${text}[${step.index ?? ""}]`;
      default:
        return text;
    }
  }, name);
}

/** The member is gone from the type that declared it, or new there, and was not only picked or inherited otherwise. */
function isOwnChange(sides: Both<Compiled>, step: MemberStep, node: ts.Node): boolean {
  const other = step.before ? sides.after : sides.before;
  const member = step.before ?? step.after;
  const holder = ts.isTypeLiteralNode(node.parent) ? node.parent.parent : node.parent;
  const name = ts.getNameOfDeclaration(holder as ts.Declaration);
  const namesakes = name && ts.isIdentifier(name) ? declaredTypesOf(other).get(name.text) : undefined;
  return !namesakes?.every((symbol) => other.checker.getDeclaredTypeOfSymbol(symbol).getProperty(member?.name ?? ""));
}

/** An alias of a primitive, or a default, leaves no trace in the types that use it. It is looked for in their syntax. */
function changedReference(sides: Both<Compiled>, nodes: Both<ts.Node>, seen = new Set<ts.Node>()): Blame | undefined {
  const targetsIn = (side: "before" | "after"): { given: number; node: ts.Node | undefined }[] =>
    descendants(nodes[side], ts.isTypeReferenceNode).map(({ typeName, typeArguments }) => {
      const symbol = sides[side].checker.getSymbolAtLocation(typeName);
      return {
        given: typeArguments?.length ?? 0,
        node: declarationOf(symbol && resolveAlias(symbol, sides[side].checker)),
      };
    });
  const changed = (
    before: ts.Node,
    after: ts.Node,
    old: ts.TypeNode | undefined,
    next: ts.TypeNode | undefined,
  ): Blame | undefined => {
    if (!old || !next || ts.isTypeLiteralNode(old)) return undefined;
    if (spellingOf(old) === spellingOf(next)) return changedReference(sides, { before: old, after: next }, seen);
    const types = {
      before: sides.before.checker.getTypeFromTypeNode(old),
      after: sides.after.checker.getTypeFromTypeNode(next),
    };
    return { before, after, subject: qualifiedName(after), types };
  };
  const theirs = targetsIn("after");
  for (const [i, { given, node: before }] of targetsIn("before").entries()) {
    const after = theirs[i]?.node;
    if (!before || !after || seen.has(before)) continue;
    seen.add(before);
    const [ours, others] = [before, after].map(
      (node) => (node as Partial<ts.TypeAliasDeclaration>).typeParameters?.slice(given) ?? [],
    );
    const found =
      ours
        ?.map((parameter, j) => others?.[j] && changed(parameter, others[j], parameter.default, others[j].default))
        .find(Boolean) ??
      (ts.isTypeAliasDeclaration(before) && ts.isTypeAliasDeclaration(after)
        ? changed(before, after, before.type, after.type)
        : undefined);
    if (found) return found;
  }
  return undefined;
}

export function blame(sides: Both<Compiled>, occurrence: Occurrence): Blame {
  const { root, difference } = occurrence;
  const sites = sitesOf(occurrence);
  const at = ({ before, after, rest, step }: ChangedPlace): Blame => {
    const node = after ?? before;
    // Consumers know a parameter by the name that it had.
    if (
      before &&
      after &&
      ts.isParameter(before) &&
      ts.isIdentifier(before.name) &&
      difference.kind !== "parameter-added"
    )
      return { before, after, subject: trail(`${qualifiedName(after.parent)}(${before.name.text})`, rest) };
    const isNamed = step !== undefined || difference.steps.length > 0 || root.use !== "name";
    const name = (isNamed && node && qualifiedName(node)) || root.export.label;
    return { before, after, subject: trail(name, step?.kind === "call" ? [step, ...rest] : rest) };
  };
  const [innermost, ...outer] = sites.reverse() as [ChangedPlace, ...ChangedPlace[]];
  const { step } = innermost;
  if (step?.kind === "member" && innermost.rest.length === 0 && (!step.before || !step.after)) {
    const isOwn = isOwnChange(sides, step, (innermost.before ?? innermost.after) as ts.Node);
    return at(isOwn ? innermost : (outer[0] ?? innermost));
  }
  if (!["type", "optional", "readonly", "member-removed", "member-added"].includes(difference.kind))
    return at(innermost);
  for (const site of sites) {
    const [before, after] =
      difference.kind === "type" ? [writtenAt(site, "before"), writtenAt(site, "after")] : [site.before, site.after];
    if (!before || !after) return at(site);
    // Two declarations of different names: a type took the place of another, which happened further out.
    const isSameOne =
      site === sites.at(-1) ||
      site.step?.kind !== "member" ||
      !isInNamedType(site) ||
      qualifiedName(site.before as ts.Node) === qualifiedName(site.after as ts.Node);
    if (isSameOne && spellingOf(before) !== spellingOf(after)) return at(site);
    const alias = isSameOne && site === innermost ? changedReference(sides, { before, after }) : undefined;
    if (alias) return alias;
    if (site.step?.kind === "declaration") break;
  }
  return at(innermost);
}

function isInNamedType({ before, after }: ChangedPlace): boolean {
  return [before, after].every(
    (node) => node && (ts.isInterfaceDeclaration(node.parent) || ts.isClassDeclaration(node.parent)),
  );
}
