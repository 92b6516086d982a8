/** The checker's types as they travel in JSON. model/table/contracts.ts says what such a type is made of. */
import { ts } from "ts-morph";
import { JSON_DEPTH } from "../../../model/table/contracts.js";
import { resolve, type Member, type Primitive, type TypeRef } from "../../../model/types/types.js";
import type { Encoder } from "../../encode/encoder.js";
import { isGenericMapped } from "../../encode/operators.js";
import {
  hasPrivateName,
  intrinsicNameOf,
  isErrorType,
  isSymbolKey,
  modifiersOf,
  objectFlagsOf,
  symbolOfType,
} from "../../internals.js";
import { missingBaseOf } from "../../named-types/inheritance.js";
import { isLibFile } from "../../program/standard-library.js";
import { decoratorsOf } from "../values/syntax-index.js";
import type { Scope, Term } from "../values/value.js";

import { hasUnseenMembers } from "./unseen-members.js";

/** A sender's type says what may be in the JSON, and a reader's what must be. */
export type Side = "sender" | "reader";

const SCALARS: readonly (readonly [ts.TypeFlags, Primitive])[] = [
  [ts.TypeFlags.StringLike, "string"],
  [ts.TypeFlags.NumberLike, "number"],
  [ts.TypeFlags.BooleanLike, "boolean"],
  [ts.TypeFlags.Null, "null"],
  [ts.TypeFlags.VoidLike | ts.TypeFlags.ESSymbolLike, "undefined"],
  [ts.TypeFlags.Never, "never"],
];

const VALIDATOR = /^(?:Is[A-Z]|Min|Max|Length$|Matches$|Array|Equals$|Contains$)/;

/** The type argument that is written for a type parameter, at the call which `scope` follows. */
export function typeArgumentFor(parameter: ts.Node, from: Scope | undefined): Term<ts.TypeNode> | undefined {
  let scope = from;
  while (scope && scope.owner !== parameter.parent) scope = scope.outer;
  const index =
    (parameter.parent as ts.SignatureDeclaration).typeParameters?.findIndex((other) => other === parameter) ?? -1;
  const node = scope?.call?.node.typeArguments?.[index];
  return node && { node, scope: scope?.call?.scope };
}

export class JsonTypes {
  private readonly done = new Map<Scope | undefined, Map<ts.Type, TypeRef[]>>();
  private readonly open = new Map<TypeRef, TypeRef>();

  constructor(
    readonly encoder: Encoder,
    private readonly side: Side,
  ) {}

  get unresolved(): TypeRef {
    return this.encoder.add({ kind: "unresolved", text: "" });
  }

  /** The member by which an object may have any others. */
  get others(): Member {
    return { name: "...", type: this.unresolved, optional: false, readonly: false, kind: "spread" };
  }

  primitive(name: Primitive): TypeRef {
    return this.encoder.add({ kind: "primitive", name });
  }

  armsOf(ref: TypeRef): readonly TypeRef[] {
    const node = resolve(this.encoder.types, ref);
    return node.kind === "union" ? node.types : [ref];
  }

  union(refs: readonly TypeRef[]): TypeRef {
    const arms = new Set(refs.flatMap((ref) => this.armsOf(ref)).filter((ref) => ref !== "never"));
    const truths = ["true", "false"].map((text) => this.encoder.add({ kind: "literal", text }));
    if (truths.every((truth) => arms.has(truth))) {
      for (const truth of truths) arms.delete(truth);
      arms.add(this.primitive("boolean"));
    }
    const [only = this.primitive("never"), second] = arms;
    return second === undefined ? only : this.encoder.add({ kind: "union", types: [...arms] });
  }

  /** An element that is `undefined` travels as `null`. */
  arrayOf(elements: readonly TypeRef[]): TypeRef {
    const arms = elements
      .flatMap((ref) => this.armsOf(ref))
      .map((arm) => (arm === "undefined" ? this.primitive("null") : arm));
    return this.encoder.add({ kind: "array", element: this.union(arms), readonly: false });
  }

  /** A member that may be `undefined` is optional, and one that always is does not travel. */
  member(name: string, ref: TypeRef, optional = false): Member[] {
    const arms = this.armsOf(ref);
    const present = arms.filter((arm) => arm !== "undefined" && arm !== "never");
    if (present.length === 0) return [];
    return [{ name, type: this.union(present), optional: optional || present.length < arms.length, readonly: false }];
  }

  /** The same type, as one that is only declared: every object in it may have other members. */
  opened(ref: TypeRef): TypeRef {
    let result = this.open.get(ref);
    if (result !== undefined) return result;
    const node = resolve(this.encoder.types, ref);
    if (node.kind === "union") result = this.union(node.types.map((arm) => this.opened(arm)));
    else if (node.kind === "array") result = this.arrayOf([this.opened(node.element)]);
    else if (node.kind === "object") {
      const members = node.members.map((member) => ({ ...member, type: this.opened(member.type) }));
      const isOpen = members.some(({ kind }) => kind !== undefined);
      result = this.encoder.add({
        kind: "object",
        members: isOpen ? members : [...members, { ...this.others, type: this.primitive("unknown") }],
      });
    }
    this.open.set(ref, (result ??= ref));
    return result;
  }

  /** `scope` gives the type arguments of the generic functions that the type is written in. */
  of(type: ts.Type, depth = 0, scope?: Scope): TypeRef {
    let byType = this.done.get(scope);
    if (!byType) this.done.set(scope, (byType = new Map<ts.Type, TypeRef[]>()));
    let byDepth = byType.get(type);
    if (!byDepth) byType.set(type, (byDepth = []));
    return (byDepth[depth] ??= this.encode(type, depth, scope));
  }

  private encode(type: ts.Type, depth: number, scope: Scope | undefined): TypeRef {
    const { checker } = this.encoder;
    const { flags } = type;
    if (isErrorType(type)) return this.unresolved;
    if (flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive)) return this.anything();
    if (type.isUnion()) return this.union(type.types.map((arm) => this.of(arm, depth, scope)));
    if (type.isStringLiteral() || type.isNumberLiteral())
      return this.encoder.add({ kind: "literal", text: JSON.stringify(type.value) });
    if (flags & ts.TypeFlags.BooleanLiteral)
      return this.encoder.add({ kind: "literal", text: intrinsicNameOf(type) ?? "" });
    const scalar = SCALARS.find(([flag]) => flags & flag);
    if (scalar) return this.primitive(scalar[1]);
    if (flags & ts.TypeFlags.TypeParameter) {
      const declaration = symbolOfType(type)?.declarations?.[0];
      const argument = declaration && typeArgumentFor(declaration, scope);
      return argument ? this.of(checker.getTypeFromTypeNode(argument.node), depth, argument.scope) : this.unresolved;
    }
    const parts = type.isIntersection() ? type.types : [type];
    // A branded string is a string.
    const branded = parts.find(
      (part) => part !== type && (SCALARS.some(([flag]) => part.flags & flag) || checker.isArrayType(part)),
    );
    // `string & string[]` comes of overriding a member with `&`, and says nothing of the value.
    const isContradiction = (part: ts.Type): boolean =>
      part !== branded && (checker.isArrayType(part) || checker.getIndexInfosOfType(part).length > 0);
    if (branded) return parts.some(isContradiction) ? this.unresolved : this.of(branded, depth, scope);
    if (parts.some((part) => !(part.flags & ts.TypeFlags.Object) || isGenericMapped(checker, part)))
      return this.unresolved;
    return depth >= JSON_DEPTH
      ? this.encoder.add({ kind: "cut", text: "…" })
      : this.composite(type, parts, depth, scope);
  }

  private anything(): TypeRef {
    return this.side === "reader" ? this.primitive("unknown") : this.unresolved;
  }

  private composite(type: ts.Type, parts: readonly ts.Type[], depth: number, scope: Scope | undefined): TypeRef {
    const { checker, keyOrder } = this.encoder;
    if (checker.isArrayLikeType(type)) {
      const element = type.getNumberIndexType();
      // Only an array of arrays counts as a level, so that a list of objects is opened as far as one object.
      const isNested = (element?.isUnion() ? element.types : [element]).some(
        (arm) => arm && checker.isArrayLikeType(arm),
      );
      return this.arrayOf([element ? this.of(element, depth + Number(isNested), scope) : this.unresolved]);
    }
    if (type.getCallSignatures().length + type.getConstructSignatures().length > 0) return this.primitive("undefined");
    const toJson = type.getProperty("toJSON");
    if (toJson) {
      const [signature] = checker.getTypeOfSymbol(toJson).getCallSignatures();
      return signature ? this.of(signature.getReturnType(), depth + 1, scope) : this.unresolved;
    }
    const declared = parts.flatMap((part) => {
      const symbol = symbolOfType(part);
      return symbol && symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface) ? symbol : [];
    });
    // What becomes of a Map, a Buffer or a stream is up to the code around it.
    if (declared.some(isBuiltIn)) return this.unresolved;

    const properties = keyOrder.propertiesOf(type);
    const members = properties.flatMap((property) => this.property(type, property, depth, scope));
    const [index] = checker.getIndexInfosOfType(type);
    if (index) {
      const values = this.member("[string]", this.of(index.type, depth + 1, scope));
      members.push(
        ...values.map((member) => ({
          ...member,
          optional: false,
          kind: "index" as const,
          key: this.primitive("string"),
        })),
      );
    }
    const isRenamed = properties.some(
      ({ valueDeclaration }) =>
        valueDeclaration && decoratorsOf(valueDeclaration, /^Expose$/).some((call) => call.arguments.length > 0),
    );
    if (isRenamed && this.side === "reader") return this.unresolved;
    if (
      isRenamed ||
      hasUnseenMembers(checker, type) ||
      declared.some((symbol) => missingBaseOf(checker, symbol) !== undefined)
    )
      members.push(this.others);
    const isLiteral = (objectFlagsOf(type) & ts.ObjectFlags.ObjectLiteral) !== 0;
    return members.length === 0 && !isLiteral ? this.anything() : this.encoder.add({ kind: "object", members });
  }

  private property(owner: ts.Type, property: ts.Symbol, depth: number, scope: Scope | undefined): Member[] {
    if (property.flags & ts.SymbolFlags.Method || isSymbolKey(property.escapedName) || hasPrivateName(property))
      return [];
    const node = property.valueDeclaration ?? property.declarations?.[0];
    const type = this.encoder.checker.getTypeOfSymbol(property);
    const isConverted =
      node !== undefined &&
      decoratorsOf(node, /^(?:Transform|Type)$/).length > 0 &&
      !(type.flags & ts.TypeFlags.Object);
    const ref = isConverted ? this.unresolved : this.of(type, depth + 1, scope);
    // A mapped type over a type that is not installed makes up its members, and cannot know which are optional.
    const isMadeUp =
      (objectFlagsOf(owner) & ts.ObjectFlags.Mapped) !== 0 && !node && (type.flags & ts.TypeFlags.Any) !== 0;
    const optional = (property.flags & ts.SymbolFlags.Optional) !== 0 || isMadeUp || needsNoValue(property, node);
    return this.member(property.name, ref, optional);
  }
}

function isBuiltIn({ declarations = [], flags }: ts.Symbol): boolean {
  return declarations.some((node) => {
    const { fileName } = node.getSourceFile();
    return (
      isLibFile(fileName) ||
      (fileName.includes("/node_modules/") && (flags & ts.SymbolFlags.Class || fileName.includes("/@types/node/")))
    );
  });
}

/** A class fills in some members itself. One that is validated, or stored, requires only those that it validates. */
function needsNoValue(property: ts.Symbol, node: ts.Declaration | undefined): boolean {
  if (!node || !ts.isClassLike(node.parent)) return false;
  const isValidated = (member: ts.Node): boolean => decoratorsOf(member, VALIDATOR).length > 0;
  const isManaged =
    decoratorsOf(node.parent, /^(?:Entity|Table|Schema)$/).length > 0 || node.parent.members.some(isValidated);
  return (
    ts.isAccessor(node) ||
    (ts.isPropertyDeclaration(node) && node.initializer !== undefined) ||
    (modifiersOf(property) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0 ||
    decoratorsOf(node, /^(?:IsOptional|ValidateIf|ApiPropertyOptional|Exclude)$/).length > 0 ||
    (isManaged && !isValidated(node))
  );
}
