/** The type parameters of a signature or of a named type, which are matched by position. */
import { ts } from "ts-morph";
import { checkerOf, constraintOf, symbolOfType } from "../../analysis/internals.js";
import { breaksIf, enter, record, type Bindings, type Place } from "./comparison.js";

export function boundOf(parameter: ts.Type): ts.Type {
  const checker = checkerOf(parameter);
  // Asking the type would also work out its base constraint, which can take long and is not needed.
  const symbol = symbolOfType(parameter);
  const written = symbol?.declarations?.find(ts.isTypeParameterDeclaration)?.constraint;
  if (symbol && written && checker.getDeclaredTypeOfSymbol(symbol) === parameter)
    return checker.getTypeFromTypeNode(written);
  return constraintOf(checker, parameter) ?? checker.getUnknownType();
}

/** For each new parameter, the old one that it takes over from. Once explicit arguments are broken anyway, names decide. */
export function predecessors(before: readonly ts.Type[], after: readonly ts.Type[]): (ts.Type | undefined)[] {
  const byName = after.map((parameter) => before.find(({ symbol }) => symbol.name === parameter.symbol.name));
  const isInserted = requiredOf(after) > before.length && before.every((parameter) => byName.includes(parameter));
  return isInserted ? byName : after.map((_, i) => before[i]);
}

/** A parameter that the old version lacks stands for what `fallback` says. */
export function bind(
  outer: Bindings,
  before: readonly ts.Type[],
  after: readonly ts.Type[],
  fallback = (parameter: ts.Type): ts.Type => parameter.getDefault() ?? boundOf(parameter),
): Bindings {
  if (after.length === 0) return outer;
  const old = predecessors(before, after);
  return new Map([...outer, ...after.map((parameter, i) => [parameter, old[i] ?? fallback(parameter)] as const)]);
}

export function requiredOf(parameters: readonly ts.Type[]): number {
  return parameters.findLastIndex((parameter) => !parameter.getDefault()) + 1;
}

/** Whether the type arguments that consumers wrote are still taken. Those of a call may be left out altogether. */
export function compareTypeParameters(
  at: Place,
  before: readonly ts.Type[],
  after: readonly ts.Type[],
  inferred: boolean,
): void {
  const range = (all: readonly ts.Type[]): string =>
    requiredOf(all) === all.length ? `${all.length}` : `${requiredOf(all)} to ${all.length}`;
  if (range(before) !== range(after)) {
    const least = inferred ? Math.max(1, requiredOf(before)) : requiredOf(before);
    const breaks = least <= before.length && (after.length < before.length || requiredOf(after) > least);
    const message = `takes ${range(after)} type argument${range(after) === "1" ? "" : "s"}, and took ${range(before)}`;
    record(at, "type-parameters", breaksIf(breaks), { message });
  }
  before.forEach((parameter, index) => {
    const other = after[predecessors(before, after).indexOf(parameter)];
    if (!other) return;
    const step = { kind: "constraint", index, before: parameter, after: other } as const;
    at.relation.compare(enter(at, step, at.flow === "exact" ? "exact" : "bound"), boundOf(parameter), boundOf(other));
  });
}
