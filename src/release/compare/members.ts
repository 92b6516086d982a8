/** Two object types, member by member. */
import { ts } from "ts-morph";
import { checkerOf, isReadonly, modifiersOf, objectFlagsOf } from "../../analysis/internals.js";
import { hasTag } from "../declarations.js";
import {
  classOf,
  has,
  hasUnresolvedBase,
  isFromLibrary,
  isInternal,
  isOptional,
  isPrivate,
  isProtected,
  memberName,
  withoutUndefined,
} from "../type-facts.js";
import { breaksIf, enter, isSupplied, record, type Both, type MemberStep, type Place } from "./comparison.js";
import { compilerSaysFits, primitiveKey } from "./primitives.js";
import { compareSignatures, signaturesOf } from "./signatures.js";

const { ModifierFlags, SymbolFlags } = ts;

function membersByName(type: ts.Type): Map<string, ts.Symbol> {
  const members = type.getProperties().filter(({ flags }) => !(flags & SymbolFlags.Prototype));
  return new Map(members.map((member) => [memberName(member), member]));
}

function isAbstract(member: ts.Symbol | undefined): boolean {
  return member !== undefined && (modifiersOf(member) & ModifierFlags.Abstract) !== 0;
}

function constructorAccess(signature: ts.Signature | undefined): "public" | "protected" | "private" {
  const flags = signature?.declaration ? ts.getCombinedModifierFlags(signature.declaration) : ModifierFlags.None;
  return flags & ModifierFlags.Private ? "private" : flags & ModifierFlags.Protected ? "protected" : "public";
}

function canBeExtended(type: ts.Type): boolean {
  const symbol = classOf(type);
  if (!symbol?.valueDeclaration || hasTag(symbol.valueDeclaration, "sealed")) return false;
  return constructorAccess(checkerOf(type).getTypeOfSymbol(symbol).getConstructSignatures()[0]) !== "private";
}

export function compareObjects(at: Place, before: ts.Type, after: ts.Type): void {
  const [ours, theirs] = [membersByName(before), membersByName(after)];
  const supplied = isSupplied(at.flow);
  const extensible = canBeExtended(before);
  const isHidden = (member: ts.Symbol): boolean =>
    isPrivate(member) || isInternal(member) || (isProtected(member) && !extensible);
  const stepOf = (a: ts.Symbol | undefined, b: ts.Symbol | undefined): MemberStep => ({
    kind: "member",
    of: before,
    before: a,
    after: b,
  });
  // Of a member that the declaration itself spells out, the text says all.
  const { declared } = at.within ?? {};
  const isOwn = (member: ts.Symbol): boolean =>
    member.declarations?.every(({ parent }) => declared?.before.declarations?.includes(parent as ts.Declaration)) ===
    true;
  const parametersOf = (type: ts.Type): string =>
    (type as Partial<ts.InterfaceType>).typeParameters?.map(({ symbol }) => symbol.name).join() ?? "";
  const isUntouched = (a: ts.Symbol, b: ts.Symbol | undefined): boolean =>
    b !== undefined &&
    isOwn(a) &&
    parametersOf(before) === parametersOf(after) &&
    !at.relation.touched.members({ before: a, after: b });
  const typeIn = (type: ts.Type, member: ts.Symbol): ts.Type => checkerOf(type).getTypeOfSymbol(member);

  for (const [name, a] of ours) {
    if (isHidden(a) || isUntouched(a, theirs.get(name))) continue;
    const b = theirs.get(name) ?? (supplied ? undefined : inheritedFromObject(after, name));
    const here = enter(at, stepOf(a, b));
    const index = after.getStringIndexType();
    if (b) compareMember(here, stepOf(a, b), after, extensible);
    else if (index && supplied) at.relation.compare(here, withoutUndefined(typeIn(before, a)), index);
    else if (hasUnresolvedBase(after)) record(here, "member-removed", "unsure");
    // A literal that still has the member has an excess property.
    else record(here, "member-removed", breaksIf(at.flow !== "bound"));
  }
  for (const [name, b] of theirs) {
    if (ours.has(name) || (isPrivate(b) && (!supplied || classOf(before)))) continue;
    const here = enter(at, stepOf(undefined, b));
    const index = before.getStringIndexType();
    const isDemanded = supplied && !isOptional(b) && !inheritedFromObject(before, name);
    if (isDemanded && hasUnresolvedBase(before)) record(here, "member-added", "unsure");
    else if (isAbstract(b) && extensible)
      record(here, "abstract", "breaks", { message: "is a new abstract member, which subclasses lack" });
    else if (isDemanded || !isInternal(b)) record(here, "member-added", breaksIf(isDemanded && !isInternal(b)));
    if (index && supplied && !isDemanded && !has(index, ts.TypeFlags.Any | ts.TypeFlags.Unknown))
      at.relation.compare(here, index, typeIn(after, b));
  }
  compareIndexes(at, before, after);
  compareSignatures(at, signaturesOf(before, false), signaturesOf(after, false), false);
  compareConstructors(at, before, after);
}

/** `toString` and, of a function, `length`: what every value has without declaring it. */
function inheritedFromObject(type: ts.Type, name: string): ts.Symbol | undefined {
  return checkerOf(type).getPropertyOfType(type, name);
}

function compareMember(at: Place, step: MemberStep, owner: ts.Type, extensible: boolean): void {
  const { before: a, after: b, of } = step;
  if (!a || !b) return;
  const { relation, flow } = at;
  const supplied = isSupplied(flow);
  if (isPrivate(b) || (isProtected(b) && !isProtected(a)))
    return record(at, "visibility", "breaks", { message: `is ${isPrivate(b) ? "private" : "protected"}, and was not` });
  const isOfLibrary = a.valueDeclaration === b.valueDeclaration && isFromLibrary(a);
  if (isOfLibrary && a.flags & SymbolFlags.Method && isOptional(a) === isOptional(b)) return;

  let [before, after] = [checkerOf(of).getTypeOfSymbol(a), checkerOf(owner).getTypeOfSymbol(b)];
  if (isOptional(a) !== isOptional(b)) {
    const wasUndefined = withoutUndefined(before) !== before || has(before, ts.TypeFlags.Any | ts.TypeFlags.Unknown);
    const breaks = supplied ? isOptional(a) : isOptional(b) && !wasUndefined;
    record(at, "optional", breaksIf(breaks), {
      types: { before, after },
      message: isOptional(b) ? "is optional, and was required" : "is required, and was optional",
    });
    [before, after] = [withoutUndefined(before), withoutUndefined(after)];
  }
  const isVariable = (a.flags & (SymbolFlags.Property | SymbolFlags.Accessor)) !== 0 && !isReadonly(a);
  if (isVariable && isReadonly(b))
    record(at, "readonly", breaksIf(!supplied), {
      types: { before, after },
      message: "is readonly, and could be assigned",
    });
  if (extensible && isAbstract(b) && !isAbstract(a))
    record(at, "abstract", "breaks", { message: "is abstract, so subclasses must implement it" });
  const isInClass = b.valueDeclaration !== undefined && ts.isClassLike(b.valueDeclaration.parent);
  if (
    extensible &&
    isInClass &&
    a.flags & SymbolFlags.Method &&
    !(b.flags & SymbolFlags.Method) &&
    !(modifiersOf(a) & ModifierFlags.Static)
  )
    record(at, "method", "breaks", { message: "is a property, so a subclass cannot override it with a method" });
  relation.compare(at, before, after);

  if (flow !== "read") return;
  if (extensible && isAbstract(a)) relation.compare({ ...at, flow: "supply" }, before, after);
  else if (isVariable && !isReadonly(b) && (relation.strict || classOf(of))) {
    // Assigning to a field does not make its type one that consumers build, so only the field itself is looked at.
    const writing = { ...at, flow: "supply", steps: [...at.steps.slice(0, -1), { ...step, written: true }] } as const;
    const [old, next] = [writtenType(a, before), writtenType(b, after)];
    const isCode = old.getNonNullableType().getCallSignatures().length > 0;
    const failure =
      isCode && !relation.strict ? undefined : relation.trial(writing, (trial) => relation.compare(trial, old, next));
    const isOfField = failure?.steps
      .slice(writing.steps.length)
      .every(({ kind }) => kind === "arm" || kind === "element");
    if (failure && (isOfField === true || relation.strict)) at.outcome.differences.push(failure);
  }
}

function writtenType(member: ts.Symbol, read: ts.Type): ts.Type {
  const parameter = member.declarations?.find(ts.isSetAccessor)?.parameters[0];
  const type = parameter?.type && checkerOf(read).getTypeFromTypeNode(parameter.type);
  return type && !has(type, ts.TypeFlags.Instantiable) ? type : read;
}

function compareIndexes(at: Place, before: ts.Type, after: ts.Type): void {
  const [ours, theirs] = [before, after].map((type) => checkerOf(type).getIndexInfosOfType(type)) as [
    ts.IndexInfo[],
    ts.IndexInfo[],
  ];
  const covering = (key: ts.Type, infos: readonly ts.IndexInfo[]): ts.IndexInfo | undefined =>
    infos.find(({ keyType }) => primitiveKey(keyType) === primitiveKey(key)) ??
    infos.find(
      ({ keyType }) =>
        compilerSaysFits(key, keyType) === true || (has(key, ts.TypeFlags.Number) && has(keyType, ts.TypeFlags.String)),
    );
  for (const { keyType, type, isReadonly: wasReadonly } of ours) {
    const here = enter(at, { kind: "index", of: before, key: keyType });
    const other = covering(keyType, theirs);
    const types = { before: type, after: other?.type ?? type };
    const takesAnything = isSupplied(at.flow) && after.getProperties().length + theirs.length === 0;
    if (!other) record(here, "member-removed", breaksIf(at.flow !== "bound" && !takesAnything), { types });
    else at.relation.compare(here, type, other.type);
    if (other?.isReadonly && !wasReadonly)
      record(here, "readonly", breaksIf(at.flow === "read"), { types, message: "is readonly, and could be assigned" });
  }
  for (const { keyType, type } of theirs.filter((info) => !covering(info.keyType, ours))) {
    record(enter(at, { kind: "index", of: before, key: keyType }), "member-added", "harmless");
    if (!isSupplied(at.flow) || !has(keyType, ts.TypeFlags.String)) continue;
    for (const member of before.getProperties().filter(({ name }) => !after.getProperty(name))) {
      const here = enter(at, { kind: "member", of: before, before: member, after: undefined });
      at.relation.compare(here, withoutUndefined(checkerOf(before).getTypeOfSymbol(member)), type);
    }
  }
}

function isAbstractConstructor(type: ts.Type): boolean {
  const node = classOf(type)?.valueDeclaration ?? type.getConstructSignatures()[0]?.declaration;
  return node !== undefined && (ts.getCombinedModifierFlags(node) & ModifierFlags.Abstract) !== 0;
}

function compareConstructors(at: Place, before: ts.Type, after: ts.Type): void {
  const [ours, theirs] = [signaturesOf(before, true), signaturesOf(after, true)];
  const [a, b] = [ours[0], theirs[0]];
  const [was, is] = [constructorAccess(a), constructorAccess(b)];
  const isInternalOne = ours.length === 1 && a?.declaration && hasTag(a.declaration, "internal");
  if (was === "private" || isInternalOne) return;
  if (a && b && !isSupplied(at.flow) && objectFlagsOf(before) & ts.ObjectFlags.Anonymous) {
    const here = enter(at, { kind: "call", before: a, after: b, constructs: true });
    if (is !== was && is !== "public")
      return record(here, "visibility", "breaks", { message: `is ${is}, and was ${was}` });
    if (was === "public" && isAbstractConstructor(after) && !isAbstractConstructor(before))
      record(here, "abstract", "breaks", { message: "is not possible: the class is abstract" });
  }
  if (a && b && isSupplied(at.flow) && isAbstractConstructor(before) && !isAbstractConstructor(after))
    record(enter(at, { kind: "call", before: a, after: b, constructs: true }), "abstract", "breaks", {
      message: "does not take an abstract class any more",
    });
  compareSignatures(at, ours, theirs, true);
}

/** Members go by name. An added one breaks those who handle every member that they are given. */
export function compareEnums(at: Place, before: ts.Symbol, after: ts.Symbol, types: Both<ts.Type>): void {
  const membersOf = (symbol: ts.Symbol): Map<string, ts.Symbol> =>
    new Map(
      [...(symbol.exports?.values() ?? [])]
        .filter(({ flags }) => flags & SymbolFlags.EnumMember)
        .map((member) => [member.name, member]),
    );
  const [ours, theirs] = [membersOf(before), membersOf(after)];
  const valueOf = ({ valueDeclaration }: ts.Symbol, of: ts.Type): string =>
    JSON.stringify(checkerOf(of).getConstantValue(valueDeclaration as ts.EnumMember) ?? "computed");
  for (const name of new Set([...ours.keys(), ...theirs.keys()])) {
    const [a, b] = [ours.get(name), theirs.get(name)];
    const here = enter(at, { kind: "member", of: types.before, before: a, after: b });
    if (a && isInternal(a)) continue;
    if (!b) record(here, "member-removed", "breaks");
    else if (!a) record(here, "member-added", breaksIf(at.flow === "read"));
    else if (valueOf(a, types.before) !== valueOf(b, types.after))
      record(here, "enum-value", "breaks", {
        message: `is ${valueOf(b, types.after)}, and was ${valueOf(a, types.before)}`,
      });
  }
}
