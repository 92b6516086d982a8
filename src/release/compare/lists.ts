/** Arrays and tuples. */
import { ts } from "ts-morph";
import { checkerOf } from "../../analysis/internals.js";
import { directed, enter, record, type Place } from "./comparison.js";

interface Layout {
  readonly elements: readonly ts.Type[];
  readonly least: number;
  /** Where the elements of no fixed number are, if any. */
  readonly restAt: number | undefined;
  readonly readonly: boolean;
  readonly isTuple: boolean;
}

export function layoutOf(list: ts.TypeReference): Layout {
  const checker = checkerOf(list);
  const all = checker.getTypeArguments(list);
  if (!checker.isTupleType(list))
    return { elements: all.slice(0, 1), least: 0, restAt: 0, readonly: list.symbol.name !== "Array", isTuple: false };
  const { elementFlags, minLength, readonly } = (list as ts.TupleTypeReference).target;
  const restAt = elementFlags.findIndex((flags) => flags & ts.ElementFlags.Variable);
  const elements = all.slice(0, elementFlags.length);
  return { elements, least: minLength, restAt: restAt < 0 ? undefined : restAt, readonly, isTuple: true };
}

export function compareLists(at: Place, before: ts.TypeReference, after: ts.TypeReference): void {
  const [a, b] = [layoutOf(before), layoutOf(after)];
  const { source, target } = directed(at.flow, a, b);
  const most = ({ restAt, elements }: Layout): number => (restAt === undefined ? elements.length : Infinity);
  const types = { before, after };
  if ((source.readonly && !target.readonly) || source.least < target.least || most(source) > most(target))
    return record(at, "type", "breaks", { types });
  if (a.readonly !== b.readonly || a.least !== b.least || most(a) !== most(b))
    record(at, "type", "harmless", { types });

  const elementAt = ({ elements, restAt }: Layout, i: number): ts.Type | undefined =>
    elements[a.elements.length === b.elements.length || restAt === undefined ? i : Math.min(i, restAt)];
  for (let i = 0; i < Math.max(a.elements.length, b.elements.length); i++) {
    const [ours, theirs] = [elementAt(a, i), elementAt(b, i)];
    const step = { kind: "element", of: before, index: a.isTuple ? i : undefined } as const;
    if (ours && theirs) at.relation.compare(enter(at, step), ours, theirs);
  }
}
