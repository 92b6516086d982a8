/** Spells types and sample values of the old version as a consumer would, who can name only what is exported. */
import { ts } from "ts-morph";
import { checkerOf, intrinsicNameOf, isErrorType, symbolOfType } from "../../analysis/internals.js";
import { layoutOf } from "../compare/lists.js";
import { sampleText } from "../compare/primitives.js";
import { boundOf } from "../compare/type-parameters.js";
import {
  arityOf,
  armsOf,
  has,
  isDeferred,
  isFromLibrary,
  isList,
  isObjectLike,
  isOptional,
  isPrivate,
  memberName,
  printed,
  referenceOf,
  withoutUndefined,
} from "../type-facts.js";
import type { Names } from "./names.js";

const { TypeFlags } = ts;

/** A value of every type. */
export const ANYTHING = "undefined as never";
const MOST_DEPTH = 3;
const MOST_MEMBERS = 6;
const MOST_ARMS = 80;
/** Of what stands for a type parameter. */
const MOST_CHARACTERS = 80;

export function keyText(member: ts.Symbol): string {
  const name = memberName(member);
  return /^(?:[A-Za-z_$][\w$]*|\[Symbol\.\w+\])$/.test(name) ? name : JSON.stringify(name);
}

export function access(expression: string, member: ts.Symbol): string {
  const key = keyText(member);
  return /^[A-Za-z_$]/.test(key)
    ? `${expression}.${key}`
    : key.startsWith("[")
      ? expression + key
      : `${expression}[${key}]`;
}

export function braces(members: readonly string[]): string {
  return members.length === 0 ? "{}" : `{ ${members.join(", ")} }`;
}

export function returning(parameters: string, value: string): string {
  return `(${parameters}) => ${value.startsWith("{") && value !== "{}" ? `(${value})` : value === "{}" ? "({})" : value}`;
}

export class Spelling {
  /** What the type parameters on the way stand for. */
  readonly given = new Map<ts.Type, ts.Type>();

  /** `free` says what stands for a type parameter that nothing fixes. */
  constructor(
    readonly names: Names,
    readonly free: "default" | "constraint" | "any",
  ) {}

  actual(type: ts.Type): ts.Type {
    const checker = checkerOf(type);
    let current = has(type, TypeFlags.Substitution) ? (type as ts.SubstitutionType).baseType : type;
    for (let i = 0; has(current, TypeFlags.TypeParameter); i++) {
      const bound = i < MOST_DEPTH ? (this.given.get(current) ?? this.standIn(current)) : undefined;
      if (!bound) return checker.getAnyType();
      current = has(bound, TypeFlags.Unknown) && !this.given.has(current) ? checker.getStringType() : bound;
    }
    return current;
  }

  /** By its name, if a consumer has one for it. */
  named(type: ts.Type, depth = 0): string | undefined {
    const reference = referenceOf(type);
    const name = reference && (isFromLibrary(reference.symbol) ? reference.name : this.names.of(reference.symbol));
    if (!reference || name === undefined || reference.arguments.length === 0) return name;
    return `${name}<${reference.arguments.map((argument) => this.type(argument, depth + 1)).join(", ")}>`;
  }

  /** With `inside`, its own name is not used, since that means something else in the new version. */
  type(written: ts.Type, depth = 0, inside = false): string {
    const type = this.actual(written);
    if (type !== written) {
      const text = this.type(type, depth, inside);
      return text.length > MOST_CHARACTERS ? "any" : text;
    }
    const inner = (part: ts.Type): string => this.type(part, depth + 1);
    const wrapped = (text: string): string => (/[|&]|=>|^readonly /.test(text) ? `(${text})` : text);
    if (depth > MOST_DEPTH || isErrorType(type)) return "any";
    if (isList(type)) {
      const { elements, isTuple, readonly, least, restAt } = layoutOf(type);
      const texts = elements.map((element, i) =>
        i === restAt
          ? `${isTuple ? "..." : ""}${wrapped(inner(element))}[]`
          : i < least || restAt !== undefined
            ? inner(element)
            : `${wrapped(inner(element))}?`,
      );
      return `${readonly ? "readonly " : ""}${isTuple ? `[${texts.join(", ")}]` : texts.join()}`;
    }
    const name = inside && !isFromLibrary(referenceOf(type)?.symbol) ? undefined : this.named(type, depth);
    if (name !== undefined) return name;
    if (type.isUnionOrIntersection()) {
      if (type.types.length > MOST_ARMS) return "any";
      const parts = type.types.map((part) => wrapped(this.type(part, depth)));
      return [...new Set(parts)].join(type.isUnion() ? " | " : " & ").replace("false | true", "boolean");
    }
    if (has(type, TypeFlags.EnumLiteral)) return this.enumMember(type) ?? "any";
    if (has(type, TypeFlags.UniqueESSymbol)) return "symbol";
    if (isDeferred(type)) return "any";
    if (!has(type, TypeFlags.Object)) return intrinsicNameOf(type) ?? printed(type);
    const [signature] = type.getCallSignatures();
    if (signature) return `(...args: any[]) => ${inner(signature.getReturnType())}`;
    const checker = checkerOf(type);
    const members = type.getProperties().filter((member) => !isPrivate(member));
    if (members.length > 2 * MOST_MEMBERS) return "object";
    const indexes = checker
      .getIndexInfosOfType(type)
      .map(({ keyType, type: value }) => `[key: ${inner(keyType)}]: ${inner(value)}`);
    const texts = members.map((member) =>
      isOptional(member)
        ? `${keyText(member)}?: ${inner(withoutUndefined(checker.getTypeOfSymbol(member)))}`
        : `${keyText(member)}: ${inner(checker.getTypeOfSymbol(member))}`,
    );
    return braces([...texts, ...indexes]);
  }

  value(written: ts.Type, depth = 0): string {
    const type = this.actual(written);
    const inner = (part: ts.Type): string => this.value(part, depth + 1);
    if (type.isUnion()) {
      const cost = (arm: ts.Type): number =>
        has(arm, TypeFlags.Null | TypeFlags.VoidLike) ? 2 : has(arm, TypeFlags.Object | TypeFlags.Intersection) ? 1 : 0;
      return this.value(armsOf(type).toSorted((a, b) => cost(a) - cost(b))[0] ?? type, depth);
    }
    if (has(type, TypeFlags.EnumLiteral)) return this.enumMember(type) ?? ANYTHING;
    if (has(type, TypeFlags.Literal | TypeFlags.Null | TypeFlags.Undefined)) return printed(type);
    if (has(type, TypeFlags.TemplateLiteral)) return JSON.stringify(sampleText(type as ts.TemplateLiteralType));
    if (isErrorType(type)) return ANYTHING;
    if (has(type, TypeFlags.String | TypeFlags.Any | TypeFlags.Unknown)) return '"text"';
    if (has(type, TypeFlags.Number)) return "42";
    if (has(type, TypeFlags.BigInt)) return "42n";
    if (has(type, TypeFlags.ESSymbol)) return "Symbol()";
    if (has(type, TypeFlags.Void)) return "undefined";
    if (has(type, TypeFlags.NonPrimitive)) return "{}";
    if (isList(type)) {
      const { elements, least } = layoutOf(type);
      return `[${elements.slice(0, least).map(inner).join(", ")}]`;
    }
    if (!isObjectLike(type) || depth > MOST_DEPTH) return this.asserted(type);
    const reference = referenceOf(type);
    if (reference?.name === "Promise" && reference.arguments[0])
      return `Promise.resolve(${inner(reference.arguments[0])})`;
    const required = type.getProperties().filter((member) => !isOptional(member));
    const [signature] = type.getCallSignatures();
    if (signature && required.length === 0 && !checkerOf(type).getTypePredicateOfSignature(signature))
      return this.implementation(signature, "", depth);
    const isPlain =
      !signature &&
      type.getConstructSignatures().length === 0 &&
      !type.isClass() &&
      !isFromLibrary(symbolOfType(type)?.flags === ts.SymbolFlags.TypeLiteral ? undefined : symbolOfType(type));
    return isPlain && required.length <= MOST_MEMBERS && !required.some(isPrivate)
      ? braces(this.fillers(type, undefined, depth))
      : this.asserted(type);
  }

  /** A function that fits a signature. */
  implementation(signature: ts.Signature, parameters: string, depth = 0): string {
    const result = signature.getReturnType();
    if (has(result, TypeFlags.Void | TypeFlags.Any | TypeFlags.Unknown)) return `(${parameters}) => {}`;
    return returning(parameters, signature.typeParameters ? ANYTHING : this.value(result, depth + 1));
  }

  /** `name: value` for each required member but one. */
  fillers(type: ts.Type, except: ts.Symbol | undefined, depth = 0): string[] {
    const checker = checkerOf(type);
    return type
      .getProperties()
      .filter((member) => !isOptional(member) && member.escapedName !== except?.escapedName)
      .map((member) => `${keyText(member)}: ${this.value(checker.getTypeOfSymbol(member), depth + 1)}`);
  }

  /** Sample arguments: as many as are required, or `count`. */
  arguments(signature: ts.Signature, count = 0): string[] {
    return Array.from({ length: Math.max(count, arityOf(signature).least) }, (_, i) =>
      this.value(signature.getTypeParameterAtPosition(i)),
    );
  }

  private standIn(parameter: ts.Type): ts.Type | undefined {
    const fallback =
      this.free === "default" && !ts.isFunctionLike(parameter.symbol.declarations?.[0]?.parent)
        ? parameter.getDefault()
        : undefined;
    return this.free === "any" ? undefined : (fallback ?? boundOf(parameter));
  }

  private asserted(type: ts.Type): string {
    const name = this.named(type);
    return name === undefined ? ANYTHING : `{} as ${name}`;
  }

  private enumMember(type: ts.Type): string | undefined {
    const member = symbolOfType(type)?.valueDeclaration;
    const holder =
      member && ts.isEnumMember(member) ? checkerOf(type).getSymbolAtLocation(member.parent.name) : undefined;
    const name = holder && this.names.of(holder);
    return name === undefined ? undefined : access(name, type.symbol);
  }
}
