/** Unions and intersections: which part of one version is compared with which of the other. */
import { ts } from "ts-morph";
import { checkerOf, symbolOfType, writtenPartsOf } from "../../analysis/internals.js";
import { groupBy } from "../../model/order.js";
import { armsOf, has, isDeferred, isList, isObjectLike, isPrimitive, referenceOf, tagsOf } from "../type-facts.js";
import { breaksIf, directed, enter, isSupplied, record, type Both, type Place } from "./comparison.js";
import { primitiveKey } from "./primitives.js";

/** What a part is known by in both versions. `fine` adds type arguments and the names of members. */
function keyOf(type: ts.Type, fine: boolean, depth = 0): string {
  const inner = (types: readonly ts.Type[]): string[] =>
    depth > 2 ? [] : types.map((part) => keyOf(part, fine, depth + 1));
  const reference = referenceOf(type);
  if (reference) return `${reference.name}<${fine ? inner(reference.arguments).join() : ""}>`;
  if (type.isUnionOrIntersection())
    return `(${inner(type.types)
      .sort()
      .join(type.isUnion() ? "|" : "&")})`;
  if (isPrimitive(type)) return primitiveKey(type);
  if (has(type, ts.TypeFlags.TypeParameter)) return `parameter ${fine ? (symbolOfType(type)?.name ?? "") : ""}`;
  if (!isObjectLike(type)) return `kind ${type.flags}`;
  if (isList(type)) return `[${fine ? inner(type.typeArguments ?? []).join() : ""}]`;
  const names = fine ? type.getProperties().map(({ name }) => name.replace(/@\d+$/, "")) : [];
  return `{${[tagKey(type), ...names.sort(), type.getCallSignatures().length > 0].join()}}`;
}

function tagKey(type: ts.Type): string {
  return tagsOf(type)
    .map(([name, value]) => `${name}=${primitiveKey(value)}`)
    .sort()
    .join();
}

/** Takes the parts that have one key out of both sets. Where several share a key, `accepts` chooses among them. */
function takeCouples(
  left: Both<Set<ts.Type>>,
  key: (type: ts.Type) => string,
  accepts: (before: ts.Type, after: ts.Type) => boolean,
): Both<ts.Type>[] {
  const index = groupBy(left.after, key);
  return [...groupBy(left.before, key)].flatMap(([name, group]) => {
    const others = index.get(name) ?? [];
    return group.flatMap((before) => {
      const isOnly = group.length === 1 && others.length === 1;
      const after = others.find((other) => left.after.has(other) && (isOnly || accepts(before, other)));
      if (!after) return [];
      left.before.delete(before);
      left.after.delete(after);
      return { before, after };
    });
  });
}

/** The named unions that both are written with, unless a literal only moved into or out of one. */
function namedParts(before: ts.Type, after: ts.Type): Both<ts.Type>[] {
  const parts = (type: ts.Type): Set<ts.Type> =>
    new Set(type.isUnion() ? writtenPartsOf(type).filter((part) => part.isUnion() && referenceOf(part)) : []);
  const literals = (type: ts.Type): Set<string> => new Set(armsOf(type).filter(isPrimitive).map(primitiveKey));
  const moved = (part: ts.Type, other: ts.Type, whole: ts.Type): boolean => {
    const [inPart, inWhole] = [literals(other), literals(whole)];
    return [...literals(part)].some((key) => !inPart.has(key) && inWhole.has(key));
  };
  return takeCouples(
    { before: parts(before), after: parts(after) },
    (part) => keyOf(part, false),
    () => false,
  ).filter((couple) => !moved(couple.before, couple.after, after) && !moved(couple.after, couple.before, before));
}

/** Each arm that may travel needs an arm of the other version that takes it. */
export function compareUnions(at: Place, before: ts.Type, after: ts.Type): void {
  const { relation, flow } = at;
  const left = { before: new Set(armsOf(before)), after: new Set(armsOf(after)) };
  const compare = (couple: Both<ts.Type>): void =>
    relation.compare(enter(at, { kind: "arm", of: before, arm: couple.before }), couple.before, couple.after);
  const fits = (a: ts.Type, b: ts.Type): boolean => !relation.trial(at, (trial) => relation.compare(trial, a, b));

  for (const couple of namedParts(before, after)) {
    for (const side of ["before", "after"] as const) for (const arm of armsOf(couple[side])) left[side].delete(arm);
    compare(couple);
  }
  takeCouples(left, (arm) => keyOf(arm, true), fits).forEach(compare);

  const { source: travelling, target: waiting } = directed(flow, left.before, left.after);
  const all = armsOf(directed(flow, before, after).target);
  const used = new Set<ts.Type>();
  for (const arm of travelling) {
    const coupleWith = (other: ts.Type): Both<ts.Type> =>
      isSupplied(flow) ? { before: arm, after: other } : { before: other, after: arm };
    const takes = (other: ts.Type): boolean => fits(coupleWith(other).before, coupleWith(other).after);
    const home = [...waiting].find(takes) ?? all.find((other) => !waiting.has(other) && takes(other));
    // A type parameter may be bounded by several arms at once.
    const bound = has(arm, ts.TypeFlags.Instantiable) ? arm.getConstraint() : undefined;
    const whole = isSupplied(flow) ? { before: bound, after } : { before, after: bound };
    if (home && !isPrimitive(arm) && waiting.has(home)) {
      compare(coupleWith(home));
      waiting.delete(home);
      travelling.delete(arm);
    } else if (home ?? (bound?.isUnion() && whole.before && whole.after && fits(whole.before, whole.after)))
      used.add(arm);
  }
  for (const arm of used) travelling.delete(arm);

  // What is left on both sides may be one arm that changed inside, which says more than an arm lost and one gained.
  const changedInside = (key: (arm: ts.Type) => string): void => {
    const isOpen = (arm: ts.Type): boolean => !isPrimitive(arm);
    const open = { before: new Set([...left.before].filter(isOpen)), after: new Set([...left.after].filter(isOpen)) };
    for (const couple of takeCouples(open, key, () => false)) {
      left.before.delete(couple.before);
      left.after.delete(couple.after);
      compare(couple);
    }
  };
  changedInside((arm) => keyOf(arm, false));
  changedInside(tagKey);

  if (travelling.size + waiting.size + used.size === 0) return;
  const isUnsure =
    travelling.size > 0 &&
    ([...travelling, ...waiting].some(isDeferred) || [...travelling].every((arm) => maySplitInto(arm, all)));
  const arms = { before: [...left.before], after: [...left.after] };
  record(at, "type", isUnsure ? "unsure" : breaksIf(travelling.size > 0), { types: { before, after }, arms });
}

/** The compiler takes `{ kind: 1 | 2 }` for `{ kind: 1 } | { kind: 2 }`, though it fits neither arm. */
function maySplitInto(type: ts.Type, arms: readonly ts.Type[]): boolean {
  return [...groupBy(arms.flatMap(tagsOf), ([name]) => name)].some(([name, tags]) => {
    const member = isObjectLike(type) ? type.getProperty(name) : undefined;
    const own = member ? armsOf(checkerOf(type).getTypeOfSymbol(member)) : [];
    return own.length > 1 && own.every((value) => tags.some(([, tag]) => primitiveKey(tag) === primitiveKey(value)));
  });
}

function partsOf(type: ts.Type): readonly ts.Type[] {
  return type.isIntersection() ? type.types : [type];
}

/** For intersections whose members cannot be listed. Each part that is asked for needs a part that gives it. */
export function compareIntersections(at: Place, before: ts.Type, after: ts.Type): void {
  const { relation, flow } = at;
  const left = { before: new Set(partsOf(before)), after: new Set(partsOf(after)) };
  const fits = (a: ts.Type, b: ts.Type): boolean => !relation.trial(at, (trial) => relation.compare(trial, a, b));
  const couples = [true, false].flatMap((fine) => takeCouples(left, (part) => keyOf(part, fine), fits));
  for (const couple of couples) relation.compare(at, couple.before, couple.after);
  if (left.before.size + left.after.size === 0) return;

  // One part need not account for all the members of what is supplied.
  const partly = { ...at, flow: flow === "supply" ? "bound" : flow } as const;
  const gives = (a: ts.Type, b: ts.Type): boolean => !relation.trial(partly, (trial) => relation.compare(trial, a, b));
  const { source } = directed(flow, before, after);
  const given = [...partsOf(source), ...(source.isIntersection() && isObjectLike(source) ? [source] : [])];
  const unmet = [...directed(flow, left.before, left.after).target].filter(
    (asked) => !given.some((part) => (isSupplied(flow) ? gives(part, asked) : gives(asked, part))),
  );
  const isUnsure = unmet.length > 0 && [...left.before, ...left.after].some(isDeferred);
  record(at, "type", isUnsure ? "unsure" : breaksIf(unmet.length > 0), { types: { before, after } });
}

/** Both are intersections of the same named types, which can then be compared one by one. */
export function haveSameParts(before: ts.Type, after: ts.Type): boolean {
  const keys = (type: ts.Type): string =>
    partsOf(type)
      .map((part) => keyOf(part, true))
      .sort()
      .join("&");
  return before.isIntersection() && after.isIntersection() && keys(before) === keys(after);
}
