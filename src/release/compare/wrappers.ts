/** Mapped types that only copy the members of another, as `Readonly<T>`, `Partial<T>` and `Simplify<T>` do. */
import { ts } from "ts-morph";
import { objectFlagsOf, type MappedType } from "../../analysis/internals.js";
import { isDeferred } from "../type-facts.js";
import { isSupplied, record, type Place } from "./comparison.js";

interface Wrapper {
  readonly inner: ts.Type;
  /** 1 where the modifier is added, and -1 where it is taken away. */
  readonly readonly: number;
  readonly optional: number;
}

function wrapperOf(type: ts.Type): Wrapper | undefined {
  if (!(objectFlagsOf(type) & ts.ObjectFlags.Mapped) || !isDeferred(type)) return undefined;
  const { declaration, modifiersType } = type as MappedType;
  const { type: template, typeParameter, nameType, readonlyToken, questionToken } = declaration;
  const copies =
    template &&
    ts.isIndexedAccessTypeNode(template) &&
    template.indexType.getText() === typeParameter.name.text &&
    typeParameter.constraint?.getText() === `keyof ${template.objectType.getText()}`;
  if (!copies || nameType || !modifiersType) return undefined;
  const sign = (token: ts.Node | undefined): number => (!token ? 0 : token.kind === ts.SyntaxKind.MinusToken ? -1 : 1);
  return { inner: modifiersType, readonly: sign(readonlyToken), optional: sign(questionToken) };
}

/** False unless a wrapper that can do no harm was put around the type, or taken off it. */
export function compareWrapped(at: Place, before: ts.Type, after: ts.Type): boolean {
  const isHarmless = ({ readonly, optional }: Wrapper, sign: number): boolean =>
    isSupplied(at.flow) ? sign * optional >= 0 : sign * optional <= 0 && sign * readonly <= 0;
  const [old, next] = [wrapperOf(before), wrapperOf(after)];
  const attempts = [
    ...(next && isHarmless(next, 1) ? [{ before, after: next.inner }] : []),
    ...(old && isHarmless(old, -1) ? [{ before: old.inner, after }] : []),
  ];
  const inner = attempts.find(
    (types) => !at.relation.trial(at, (trial) => at.relation.compare(trial, types.before, types.after)),
  );
  if (!inner) return false;
  record(at, "type", "harmless", { types: { before, after } });
  at.relation.compare(at, inner.before, inner.after);
  return true;
}
