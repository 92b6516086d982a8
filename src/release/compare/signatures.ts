/** Functions, methods and constructors. Parameters are compared one way only, also where the compiler allows both. */
import { ts } from "ts-morph";
import { checkerOf, isThisType, symbolOfType } from "../../analysis/internals.js";
import { descendants, hasTag, spellingOf } from "../declarations.js";
import { arityOf, armsOf, has, parameterAt, withoutUndefined } from "../type-facts.js";
import { breaksIf, enter, isSupplied, record, reversed, type Place } from "./comparison.js";
import { bind, boundOf, compareTypeParameters, predecessors } from "./type-parameters.js";

type Signatures = readonly ts.Signature[];

function spelled({ declaration }: ts.Signature): string {
  return declaration ? spellingOf(declaration) : "";
}

export function signaturesOf(type: ts.Type, constructs: boolean): Signatures {
  const all = constructs ? type.getConstructSignatures() : type.getCallSignatures();
  return all.length < 2 ? all : all.filter(({ declaration }) => !declaration || !hasTag(declaration, "internal"));
}

export function compareSignatures(at: Place, before: Signatures, after: Signatures, constructs: boolean): void {
  const calling = (place: Place, a: ts.Signature, b: ts.Signature): Place => ({
    ...enter(place, { kind: "call", before: a, after: b, constructs }),
    bindings: bind(place.bindings, a.typeParameters ?? [], b.typeParameters ?? [], (parameter) =>
      inferredFor(parameter, a, b),
    ),
  });
  const compare = (place: Place, a: ts.Signature, b: ts.Signature, count?: number): void => {
    compareParameters(calling(place, a, b), a, b, count);
    compareResults(calling(place, a, b), a, b);
  };
  const inStep =
    before.length === after.length && (before.length === 1 || before.map(spelled).join() === after.map(spelled).join());
  if (inStep) return before.forEach((a, i) => compare(at, a, after[i] ?? a));

  if (isSupplied(at.flow)) {
    // What consumers wrote for the old signatures must serve each of the new.
    for (const b of after) {
      const a =
        before.find((old) => spelled(old) === spelled(b)) ??
        before.find((old) => !at.relation.trial(at, (trial) => compare(trial, old, b)));
      if (a) compare(at, a, b);
      else record(calling(at, before[0] ?? b, b), "signature-added", "breaks");
    }
    return;
  }

  const taken = new Set<ts.Signature>();
  const takers = (a: ts.Signature, count?: number): ts.Signature[] =>
    after.filter((b) => !at.relation.trial(at, (trial) => compareParameters(calling(trial, a, b), a, b, count)));
  const use = (a: ts.Signature, b: ts.Signature, count?: number): void => {
    taken.add(b);
    compare(at, a, b, count);
  };
  const lost = before.filter((a, i) => {
    // A call goes to the first overload that takes it, unless that one stood before it already.
    const earlier = new Set(before.slice(0, i).map(spelled));
    const candidates = takers(a);
    const first = candidates.find((b) => !earlier.has(spelled(b))) ?? candidates[0];
    const twin = after.find((b) => spelled(b) === spelled(a));
    const isShadowed = first && twin && after.indexOf(first) < after.indexOf(twin) && !first.typeParameters;
    const chosen = isShadowed
      ? first
      : (twin ?? candidates.find((b) => !at.relation.trial(at, (trial) => compare(trial, a, b))) ?? first);
    if (chosen) use(a, chosen);
    if (chosen) return false;
    // Optional parameters may have become overloads.
    const { least, listed } = arityOf(a);
    const byCount = Array.from({ length: listed - least + 1 }, (_, extra) => takers(a, least + extra)[0]);
    if (byCount.includes(undefined)) return true;
    byCount.forEach((b, extra) => b && use(a, b, least + extra));
    return false;
  });
  for (const a of lost) {
    const free = after.filter((b) => !taken.has(b));
    const successor = free.find((b) => b.parameters.length === a.parameters.length) ?? free[0];
    if (successor) use(a, successor);
    else record(calling(at, a, a), "signature-removed", "breaks");
  }
  for (const b of after) if (!taken.has(b)) record(calling(at, b, b), "signature-added", "harmless");
}

/** What a call that was written for the old signature makes of a type parameter that only the new one has. */
function inferredFor(parameter: ts.Type, before: ts.Signature, after: ts.Signature): ts.Type {
  const index = after.parameters.findIndex(
    (_, i) => withoutUndefined(after.getTypeParameterAtPosition(i)) === parameter,
  );
  if (index >= 0 && index < before.parameters.length) return withoutUndefined(before.getTypeParameterAtPosition(index));
  // Inference from inside a parameter gives whatever the caller had.
  if (isInferred(parameter, after) && has(boundOf(parameter), ts.TypeFlags.Unknown))
    return checkerOf(parameter).getAnyType();
  return (isInferred(parameter, after) ? undefined : parameter.getDefault()) ?? boundOf(parameter);
}

function isConst({ symbol }: ts.Type): boolean {
  return symbol.declarations?.some((node) => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Const) === true;
}

function isInferred(parameter: ts.Type, { declaration }: ts.Signature): boolean {
  const name = symbolOfType(parameter)?.name;
  const nodes: readonly ts.Node[] = declaration?.parameters ?? [];
  return nodes.some((node) => descendants(node, ts.isIdentifier).some(({ text }) => text === name));
}

/** With `count`, only for calls with so many arguments. */
function compareParameters(at: Place, before: ts.Signature, after: ts.Signature, count?: number): void {
  const { relation, flow } = at;
  const calls = !isSupplied(flow);
  const a = count === undefined ? arityOf(before) : { least: count, listed: count, rest: false };
  const b = arityOf(after);
  const [ours, theirs] = [before.typeParameters ?? [], after.typeParameters ?? []];
  const added: ts.Type[] = theirs.filter((_, i) => !predecessors(ours, theirs)[i]);
  // A constructor has the type parameters of its class, which are compared with the class.
  const areOwn = !ours
    .concat(theirs)
    .some(({ symbol }) => symbol.declarations?.some(({ parent }) => ts.isClassDeclaration(parent)));
  if (calls && areOwn) compareTypeParameters(at, ours, theirs, true);

  for (let index = 0; index < Math.max(a.listed, b.listed); index++) {
    const here = enter(at, { kind: "parameter", index }, reversed(flow));
    const [inOld, inNew] = [index < a.listed || a.rest, index < b.listed || b.rest];
    const isRequired =
      index < b.least && !armsOf(after.getTypeParameterAtPosition(index)).some((arm) => has(arm, ts.TypeFlags.Void));
    if (!inNew) record(here, "parameter-removed", "breaks");
    else if (!inOld) record(here, "parameter-added", breaksIf(calls && isRequired));
    else if (calls && isRequired && index >= a.least) record(here, "parameter-required", "breaks");
    else {
      const [old, next] = [before.getTypeParameterAtPosition(index), after.getTypeParameterAtPosition(index)];
      // A parameter that became the new type parameter must still be within its constraint.
      const isNewParameter = added.includes(withoutUndefined(next));
      const given = count === undefined && !isNewParameter ? old : withoutUndefined(old);
      relation.compare(here, given, calls && isNewParameter ? boundOf(withoutUndefined(next)) : next);
    }
  }
  if (a.rest && !b.rest && b.listed >= a.listed)
    record(enter(at, { kind: "parameter", index: b.listed }, reversed(flow)), "parameter-removed", "breaks");

  const [old, next] = [before, after].map(
    (signature) => signature.thisParameter && checkerOf(signature).getTypeOfSymbol(signature.thisParameter),
  );
  const onThis = enter(at, { kind: "this" }, reversed(flow));
  const isDemanding = (type: ts.Type): boolean =>
    !has(type, ts.TypeFlags.Void | ts.TypeFlags.Any | ts.TypeFlags.Unknown);
  if (old && next) relation.compare(onThis, old, next);
  else if (calls ? next && isDemanding(next) : old && isDemanding(old)) {
    // A method is called on its own object, which may well be what it asks for.
    const isMember =
      after.declaration && (ts.isMethodSignature(after.declaration) || ts.isMethodDeclaration(after.declaration));
    record(onThis, "type", isMember ? "unsure" : "breaks", {
      message: calls ? "must be given" : "is not declared any more",
    });
  }
}

/** Before a use of the class put its own type in place of `this`. */
function returnsThis(signature: ts.Signature): boolean {
  const { declaration } = signature;
  const isMethod = declaration && (ts.isMethodDeclaration(declaration) || ts.isMethodSignature(declaration));
  const declared = isMethod ? checkerOf(signature).getSignatureFromDeclaration(declaration) : undefined;
  return declared !== undefined && isThisType(declared.getReturnType());
}

function compareResults(at: Place, before: ts.Signature, after: ts.Signature): void {
  const { relation, flow } = at;
  const [old, next] = [before.getReturnType(), after.getReturnType()];
  const onResult = enter(at, { kind: "result" });
  const types = { before: old, after: next };
  // Nobody looks at a result that is `void`.
  if (has(isSupplied(flow) ? next : old, ts.TypeFlags.Void)) {
    if (old.flags !== next.flags) record(onResult, "type", "harmless", { types });
  } else if (flow === "read" && returnsThis(before) && !returnsThis(after) && !has(next, ts.TypeFlags.Any))
    record(onResult, "type", "breaks", {
      types,
      message: "is not `this` any more, so a subclass loses its own members",
    });
  else relation.compare(onResult, old, next);

  if (flow === "read") {
    before.typeParameters?.forEach((parameter, index) => {
      const other = after.typeParameters?.[index];
      if (other && isConst(parameter) !== isConst(other) && !has(old, ts.TypeFlags.Void))
        record(at, "type-parameters", "unsure", {
          message: `${isConst(other) ? "gained" : "lost"} the \`const\` of \`${parameter.symbol.name}\`, which changes what is inferred`,
        });
      if (!other || isInferred(parameter, before) || !(parameter.getDefault() ?? other.getDefault())) return;
      const step = { kind: "default", index, before: parameter, after: other } as const;
      relation.compare(
        enter(at, step),
        parameter.getDefault() ?? boundOf(parameter),
        other.getDefault() ?? boundOf(other),
      );
    });
  }

  const [had, gives] = [before, after].map((signature) => checkerOf(signature).getTypePredicateOfSignature(signature));
  if (!had && !gives) return;
  const onGuard = enter(at, { kind: "guard" });
  if (had?.kind !== gives?.kind || had?.parameterIndex !== gives?.parameterIndex) {
    const subject = had?.parameterIndex === undefined ? "this" : (parameterAt(before, had.parameterIndex)?.name ?? "");
    const message = had ? `does not narrow \`${subject}\` as it did` : "is a type guard, and was not";
    record(onGuard, "type-guard", breaksIf((isSupplied(flow) ? gives : had) !== undefined), { message });
  } else if (had?.type && gives?.type) relation.compare(onGuard, had.type, gives.type);
}
