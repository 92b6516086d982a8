/** Types that wait for their type parameters are compared construct by construct. */
import { ts } from "ts-morph";
import { checkerOf, forceParts, objectFlagsOf, outerArgumentsOf, type MappedType } from "../../analysis/internals.js";
import { qualifiedName, spellingOf } from "../declarations.js";
import { has, isDeferred, withoutUndefined } from "../type-facts.js";
import { enter, record, type Place } from "./comparison.js";
import { linkTo } from "./replacements.js";
import { bind } from "./type-parameters.js";

const { TypeFlags } = ts;

interface Construct {
  /** Two constructs can be compared only if this is equal. */
  readonly frame: string;
  /** The type parameters that it declares. */
  readonly declares?: readonly (ts.Type | undefined)[];
  /** The parts that decide what it comes to. */
  readonly deciding: readonly (ts.Type | undefined)[];
  /** The parts that it may come to. */
  readonly results?: readonly (ts.Type | undefined)[];
}

function branchesOf(type: ts.ConditionalType): (ts.Type | undefined)[] {
  const checker = checkerOf(type);
  if (!outerArgumentsOf(type))
    return [type.root.node.trueType, type.root.node.falseType].map((node) => checker.getTypeFromTypeNode(node));
  if (!type.resolvedTrueType || !type.resolvedFalseType) forceParts(checker, type);
  return [type.resolvedTrueType, type.resolvedFalseType];
}

/**
 * A conditional type may lead back to itself, so it is a pair of its own. Two instances of one declaration are compared
 * as that declaration and their arguments, since instantiating their branches can take long.
 */
export function compareConditionals(at: Place, before: ts.ConditionalType, after: ts.ConditionalType): void {
  const [ours, theirs] = [outerArgumentsOf(before), outerArgumentsOf(after)];
  const [a, b] = [before.root, after.root];
  const namesIn = ({ outerTypeParameters = [] }: ts.ConditionalRoot): string =>
    outerTypeParameters.map(({ symbol }) => symbol.name).join();
  const areOne =
    namesIn(a) === namesIn(b) &&
    (spellingOf(a.node) === spellingOf(b.node) ||
      (qualifiedName(a.node) === qualifiedName(b.node) && a.node.parent.kind === b.node.parent.kind));
  if (!ours || !theirs || !areOne || [...ours, ...theirs].includes(undefined)) {
    at.outcome.links.push(linkTo(at, { before, after }));
    return;
  }
  const declared = {
    before: checkerOf(before).getTypeFromTypeNode(a.node),
    after: checkerOf(after).getTypeFromTypeNode(b.node),
  };
  const bindings = bind(new Map(), a.outerTypeParameters ?? [], b.outerTypeParameters ?? []);
  at.outcome.links.push(linkTo({ ...at, bindings, within: undefined }, declared));
  for (const flow of new Set([at.flow, "exact" as const]))
    ours.forEach(
      (type, i) => type && at.relation.compare(enter(at, { kind: "computed" }, flow), type, theirs[i] ?? type),
    );
}

function constructOf(type: ts.Type): Construct | undefined {
  if (has(type, TypeFlags.Conditional)) {
    const conditional = type as ts.ConditionalType;
    const { root, checkType, extendsType } = conditional;
    return {
      frame: `conditional ${String(root.isDistributive)} ${root.inferTypeParameters?.length ?? 0}`,
      declares: root.inferTypeParameters,
      deciding: [checkType, extendsType],
      results: branchesOf(conditional),
    };
  }
  if (objectFlagsOf(type) & ts.ObjectFlags.Mapped && isDeferred(type)) {
    const mapped = type as MappedType;
    const written = objectFlagsOf(type) & ts.ObjectFlags.Instantiated ? undefined : mapped.declaration.type;
    if (!written && !mapped.templateType) forceParts(checkerOf(type), type);
    const { readonlyToken, questionToken } = mapped.declaration;
    const sign = (token: ts.Node | undefined): string =>
      !token ? "" : token.kind === ts.SyntaxKind.MinusToken ? "-" : "+";
    const withoutOptional = (template: ts.Type | undefined): ts.Type | undefined =>
      template && sign(questionToken) === "+" ? withoutUndefined(template) : template;
    return {
      frame: `mapped ${sign(readonlyToken)}readonly ${sign(questionToken)}? ${String(!mapped.nameType)}`,
      declares: [mapped.typeParameter],
      deciding: [mapped.constraintType, mapped.nameType],
      results: [withoutOptional(written ? checkerOf(type).getTypeFromTypeNode(written) : mapped.templateType)],
    };
  }
  if (has(type, TypeFlags.IndexedAccess)) {
    const { objectType, indexType } = type as ts.IndexedAccessType;
    return { frame: "access", deciding: [indexType], results: [objectType] };
  }
  if (has(type, TypeFlags.TemplateLiteral)) {
    const { texts, types } = type as ts.TemplateLiteralType;
    return { frame: JSON.stringify(texts), deciding: [], results: types };
  }
  if (has(type, TypeFlags.Index)) return { frame: "keyof", deciding: [(type as ts.IndexType).type] };
  if (has(type, TypeFlags.StringMapping))
    return { frame: type.symbol.name, deciding: [(type as ts.StringMappingType).type] };
  return undefined;
}

/** False if the two are not the same construct. */
export function compareComputed(at: Place, before: ts.Type, after: ts.Type): boolean {
  const [a, b] = [constructOf(before), constructOf(after)];
  if (!a || a.frame !== b?.frame) return false;
  const bindings = new Map(at.bindings);
  b.declares?.forEach((parameter, i) => {
    const old = a.declares?.[i];
    if (parameter && old) bindings.set(parameter, old);
  });
  const inside = { ...(has(before, TypeFlags.TemplateLiteral) ? at : enter(at, { kind: "computed" })), bindings };
  const compare = (place: Place, ours: Construct["deciding"] = [], theirs: Construct["deciding"] = []): void =>
    ours.forEach((part, i) => {
      const other = theirs[i];
      if (part && other) at.relation.compare(place, part, other);
      else if (part !== other) record(place, "type", "unsure", { types: { before, after } });
    });
  compare({ ...inside, flow: "exact" }, a.deciding, b.deciding);
  compare(inside, a.results, b.results);
  return true;
}
