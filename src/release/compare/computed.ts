/** Types that wait for their type parameters are compared construct by construct. */
import { ts } from "ts-morph";
import { checkerOf, forceParts, objectFlagsOf, type MappedType } from "../../analysis/internals.js";
import { has, isDeferred } from "../type-facts.js";
import { enter, record, type Place } from "./comparison.js";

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

function constructOf(type: ts.Type): Construct | undefined {
  if (has(type, TypeFlags.Conditional)) {
    const conditional = type as ts.ConditionalType;
    if (!conditional.resolvedTrueType || !conditional.resolvedFalseType) forceParts(checkerOf(type), type);
    const { root, checkType, extendsType, resolvedTrueType, resolvedFalseType } = conditional;
    return {
      frame: `conditional ${String(root.isDistributive)} ${root.inferTypeParameters?.length ?? 0}`,
      declares: root.inferTypeParameters,
      deciding: [checkType, extendsType],
      results: [resolvedTrueType, resolvedFalseType],
    };
  }
  if (objectFlagsOf(type) & ts.ObjectFlags.Mapped && isDeferred(type)) {
    const mapped = type as MappedType;
    if (!mapped.templateType) forceParts(checkerOf(type), type);
    const { readonlyToken, questionToken } = mapped.declaration;
    const sign = (token: ts.Node | undefined): string =>
      !token ? "" : token.kind === ts.SyntaxKind.MinusToken ? "-" : "+";
    return {
      frame: `mapped ${sign(readonlyToken)}readonly ${sign(questionToken)}? ${String(!mapped.nameType)}`,
      declares: [mapped.typeParameter],
      deciding: [mapped.constraintType, mapped.nameType],
      results: [mapped.templateType],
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
