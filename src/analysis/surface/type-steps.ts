/** For one type, the types that a consumer gets to from it, and what each step adds to the path. */
import { ts } from "ts-morph";
import { printName } from "../../model/types/print.js";
import type { Encoder } from "../encode/encoder.js";
import { isGenericMapped } from "../encode/operators.js";
import {
  constraintOf,
  hasPrivateName,
  isDestructured,
  isSymbolKey,
  isThisType,
  modifiersOf,
  objectFlagsOf,
  symbolKeyName,
  symbolOfType,
  type MappedType,
} from "../internals.js";
import { isLibFile } from "../program/standard-library.js";

/** Values flow the same way as in the type that the step starts from (1), the other way (-1), or both (0). */
export type Polarity = 1 | -1 | 0;

export interface Step {
  readonly type: ts.Type;
  readonly polarity: Polarity;
  readonly label?: string;
  /** The label with names that consumers never write replaced by positions. */
  readonly key?: string;
}

type IsOwn = (node: ts.Node) => boolean;

export function partsOf(encoder: Encoder, type: ts.Type, isOwn: IsOwn): Step[] {
  const { checker } = encoder;
  const same = (...types: (ts.Type | undefined)[]): Step[] =>
    types.flatMap((part) => (part ? { type: part, polarity: 1 as const } : []));
  const written = (node: ts.TypeNode | undefined): ts.Type | undefined => node && checker.getTypeFromTypeNode(node);
  const declaredHere = (symbol: ts.Symbol): boolean => symbol.declarations?.some(isOwn) === true;

  const alias = encoder.aliases.nameOf(type);
  // `Pick<User, "id">` exposes less than `User` does, so the library's mapped types are evaluated.
  const evaluate =
    alias && isFromLib(alias) && objectFlagsOf(type) & ts.ObjectFlags.Mapped && !isGenericMapped(checker, type);
  if (alias && !evaluate) {
    const declared = declaredHere(alias) ? checker.getDeclaredTypeOfSymbol(alias) : undefined;
    if (declared !== type) return [...argumentsOf(alias, type.aliasTypeArguments ?? []), ...same(declared)];
  }
  if (type.isIntersection()) return same(...type.types);
  if (type.flags & ts.TypeFlags.TypeParameter) return isThisType(type) ? [] : same(constraintOf(checker, type));
  if (type.flags & ts.TypeFlags.Substitution) return same((type as ts.SubstitutionType).baseType);
  if (type.flags & ts.TypeFlags.IndexedAccess) return same((type as ts.IndexedAccessType).objectType);
  if (type.flags & ts.TypeFlags.Conditional) {
    const { root, checkType } = type as ts.ConditionalType;
    return same(checkType, ...(isOwn(root.node) ? [written(root.node.trueType), written(root.node.falseType)] : []));
  }
  if (!(type.flags & ts.TypeFlags.Object)) return [];
  if (isGenericMapped(checker, type)) {
    const { declaration } = type as MappedType;
    return isOwn(declaration) ? same(written(declaration.type)).map((step) => ({ ...step, label: "[]" })) : [];
  }

  const symbol = symbolOfType(type);
  const flags = objectFlagsOf(type);
  if (flags & ts.ObjectFlags.Reference && (type as ts.TypeReference).target !== type) {
    const { target } = type as ts.TypeReference;
    const args = checker.getTypeArguments(type as ts.TypeReference).slice(0, target.typeParameters?.length ?? 0);
    if (checker.isTupleType(type)) return args.map((element, i) => ({ type: element, polarity: 1, label: `[${i}]` }));
    if (checker.isArrayType(type)) return args.map((element) => ({ type: element, polarity: 1, label: "[]" }));
    if (!symbol || /^Promise(?:Like)?$/.test(symbol.name)) return same(...args);
    return [...argumentsOf(symbol, args), ...(declaredHere(symbol) ? same(target) : [])];
  }
  const isNamed =
    flags & ts.ObjectFlags.ClassOrInterface ||
    (symbol?.flags ?? 0) & (ts.SymbolFlags.Class | ts.SymbolFlags.Enum | ts.SymbolFlags.ValueModule);
  // Only an instantiation can carry this package's types inside another package's.
  const mayHoldOurs =
    !symbol ||
    declaredHere(symbol) ||
    (!isNamed && flags & (ts.ObjectFlags.Instantiated | ts.ObjectFlags.ContainsSpread));
  if (!mayHoldOurs) return [];
  const bases = flags & ts.ObjectFlags.ClassOrInterface ? checker.getBaseTypes(type as ts.InterfaceType) : [];
  return [...membersIn(encoder, type, bases.length > 0 ? symbol : undefined), ...same(...bases)];
}

/** With `owner`, only the members that it declares itself: the rest are reached through its base types. */
function membersIn(encoder: Encoder, type: ts.Type, owner: ts.Symbol | undefined): Step[] {
  const { checker } = encoder;
  const isDeclared = (node: ts.Node | undefined): boolean =>
    !owner ||
    !node ||
    (owner.declarations ?? []).some((whole) => whole === node.parent || whole === node.parent.parent);
  const steps = encoder.keyOrder
    .propertiesOf(type)
    .filter(
      (property) =>
        !(property.flags & ts.SymbolFlags.Prototype) && !isPrivate(property) && isDeclared(property.declarations?.[0]),
    )
    .map((property): Step => {
      const name = isSymbolKey(property.escapedName)
        ? `[${symbolKeyName(property)}]`
        : printName({ name: property.name });
      return { type: checker.getTypeOfSymbol(property), polarity: 1, label: ` > ${name}` };
    });
  for (const { type: value, declaration } of checker.getIndexInfosOfType(type)) {
    if (isDeclared(declaration)) steps.push({ type: value, polarity: 1, label: "[]" });
  }
  for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
    const node = signature.declaration;
    if (
      !isDeclared(node) ||
      (node && ts.isConstructorDeclaration(node) && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private)
    )
      continue;
    signature.parameters.forEach((parameter, i) => {
      const name = isDestructured(parameter) ? `argument ${i + 1}` : parameter.name;
      steps.push({ type: checker.getTypeOfSymbol(parameter), polarity: -1, label: `() > ${name}`, key: `() > #${i}` });
    });
    const result = checker.getTypePredicateOfSignature(signature)?.type ?? checker.getReturnTypeOfSignature(signature);
    steps.push({ type: result, polarity: 1, label: "() > return" });
  }
  return steps;
}

function isPrivate(property: ts.Symbol): boolean {
  return (modifiersOf(property) & ts.ModifierFlags.Private) !== 0 || hasPrivateName(property);
}

function isFromLib(symbol: ts.Symbol): boolean {
  return symbol.declarations?.some((node) => isLibFile(node.getSourceFile().fileName)) === true;
}

function argumentsOf(generic: ts.Symbol, args: readonly ts.Type[]): Step[] {
  const node = generic.declarations?.find(
    (declaration) => "typeParameters" in declaration && declaration.typeParameters !== undefined,
  );
  const parameters = node ? ts.getEffectiveTypeParameterDeclarations(node as ts.DeclarationWithTypeParameters) : [];
  return args.map((type, i) => {
    const parameter = parameters[i];
    const polarity = parameter && !isFromLib(generic) ? polarityOf(parameter) : 1;
    return {
      type,
      polarity,
      label: ` > ${generic.name}<${parameter?.name.text ?? i}>`,
      key: ` > ${generic.name}<#${i}>`,
    };
  });
}

const polarities = new WeakMap<ts.Node, Polarity>();

/** By `in` and `out`, or else by where the declaration mentions the parameter. */
function polarityOf(parameter: ts.TypeParameterDeclaration): Polarity {
  let polarity = polarities.get(parameter);
  if (polarity !== undefined) return polarity;
  const modifiers = ts.getCombinedModifierFlags(parameter);
  const signs = new Set<number>([
    ...(modifiers & ts.ModifierFlags.In ? [-1] : []),
    ...(modifiers & ts.ModifierFlags.Out ? [1] : []),
  ]);
  const visit = (node: ts.Node, sign: number): void => {
    if (ts.isTypeReferenceNode(node) && ts.isIdentifier(node.typeName) && node.typeName.text === parameter.name.text)
      signs.add(sign);
    if (!ts.isBlock(node) && !ts.isConstructorDeclaration(node))
      ts.forEachChild(node, (child) => visit(child, ts.isParameter(node) ? -sign : sign));
  };
  if (signs.size === 0) visit(parameter.parent, 1);
  polarity = signs.size === 2 ? 0 : signs.has(-1) ? -1 : 1;
  polarities.set(parameter, polarity);
  return polarity;
}
