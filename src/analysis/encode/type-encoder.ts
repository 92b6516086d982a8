import { ts } from "ts-morph";
import { CUT } from "../../model/limits.js";
import { someOf } from "../../model/text.js";
import { addType, type MutableTypes } from "../../model/types/type-builder.js";
import {
  declarationKey,
  type Element,
  type Primitive,
  type Signature,
  type TypeNode,
  type TypeRef,
} from "../../model/types/types.js";
import {
  constraintOf,
  hasRestParameter,
  intrinsicNameOf,
  isErrorType,
  isThisType,
  minimumArgumentsOf,
  objectFlagsOf,
  symbolOfType,
  withoutCounter,
  writtenPartsOf,
} from "../internals.js";
import { Aliases } from "./aliases.js";
import { UnresolvedInputs } from "./computed-from-unresolved.js";
import type { Declarations } from "./declaration-names.js";
import type { Encoder } from "./encoder.js";
import { KeyOrder } from "./key-order.js";
import { membersOfType } from "./members.js";
import { encodeOperator, isGenericMapped } from "./operators.js";

interface Encoded {
  readonly ref: TypeRef;
  /** Of the type as a tree, leaves not counted. Both belong to the type, so a cut never depends on what came before. */
  readonly nodes: number;
  readonly height: number;
}

/** Unwinds to the member that is being encoded. One instance: a stack trace would cost more than the encoding. */
const TOO_BIG = new Error("The type is recursive or past the size at which types are cut");

const PRIMITIVES: readonly (readonly [ts.TypeFlags, Primitive])[] = [
  [ts.TypeFlags.String, "string"],
  [ts.TypeFlags.Number, "number"],
  [ts.TypeFlags.Boolean, "boolean"],
  [ts.TypeFlags.BigInt, "bigint"],
  [ts.TypeFlags.ESSymbol, "symbol"],
  [ts.TypeFlags.NonPrimitive, "object"],
  [ts.TypeFlags.Null, "null"],
  [ts.TypeFlags.Undefined, "undefined"],
  [ts.TypeFlags.Void, "void"],
  [ts.TypeFlags.Never, "never"],
  [ts.TypeFlags.Any, "any"],
  [ts.TypeFlags.Unknown, "unknown"],
];

const NAMED_VALUE = ts.SymbolFlags.Class | ts.SymbolFlags.Enum | ts.SymbolFlags.ValueModule;
/** Room for this many copies of one type parameter; the compiler makes one for each instantiation of a signature. */
const COPIES = 2 ** 20;

export class TypeEncoder implements Encoder {
  readonly keyOrder: KeyOrder;
  readonly aliases: Aliases;
  readonly unresolvedInputs: UnresolvedInputs;
  readonly named = new Map<string, ts.Symbol>();
  private readonly done = new Map<ts.Type, Encoded>();
  private readonly open = new Set<ts.Type>();
  private readonly parameters = new Map<ts.Type, number>();
  private readonly numbered = new Map<number, ts.Type>();
  private readonly copies = new Map<number, number>();
  private nodes = 0;
  private deepest = 0;

  constructor(
    readonly checker: ts.TypeChecker,
    readonly declarations: Declarations,
    readonly types: MutableTypes,
    readonly isUnsure: (file: ts.SourceFile) => boolean,
  ) {
    this.keyOrder = new KeyOrder(checker);
    this.aliases = new Aliases(checker);
    this.unresolvedInputs = new UnresolvedInputs(checker, this.aliases);
  }

  readonly whole = (type: ts.Type, optional = false): TypeRef => this.orCut(type, () => this.part(type, optional));

  readonly part = (type: ts.Type, optional = false): TypeRef => {
    if (optional && type.isUnion() && !this.aliases.nameOf(type)) {
      return this.union(type, (arm) => !(arm.flags & ts.TypeFlags.Undefined));
    }
    const depth = this.open.size;
    let encoded = this.done.get(type);
    if (encoded) this.spend(encoded.nodes, depth + encoded.height);
    else {
      if (this.open.has(type)) throw TOO_BIG;
      const [nodesBefore, deepestBefore] = [this.nodes, this.deepest];
      this.deepest = depth;
      const leaf = this.leaf(type);
      if (leaf === undefined) this.spend(1, depth + 1);
      this.open.add(type);
      const ref = leaf ?? this.composite(type);
      this.open.delete(type);
      encoded = { ref, nodes: this.nodes - nodesBefore, height: this.deepest - depth };
      this.deepest = Math.max(this.deepest, deepestBefore);
      this.done.set(type, encoded);
    }
    return encoded.ref;
  };

  add(node: TypeNode): TypeRef {
    return addType(this.types, node);
  }

  numberOf(parameter: ts.Type): number {
    let number = this.parameters.get(parameter);
    if (number === undefined) {
      const position = symbolOfType(parameter)?.declarations?.[0]?.pos ?? 0;
      const copy = this.copies.get(position) ?? 0;
      this.copies.set(position, copy + 1);
      this.parameters.set(parameter, (number = Math.max(position, 0) * COPIES + copy));
      this.numbered.set(number, parameter);
    }
    return number;
  }

  parameterNumbered(number: number): ts.Type | undefined {
    return this.numbered.get(number);
  }

  signature(signature: ts.Signature, encode = this.part): Signature {
    const { checker } = this;
    const rest = hasRestParameter(signature) ? signature.parameters.length - 1 : -1;
    const parameters = signature.parameters.map((parameter, i): Element => {
      const optional = i !== rest && i >= minimumArgumentsOf(signature);
      return { type: encode(checker.getTypeOfSymbol(parameter), optional), optional, rest: i === rest };
    });
    const typeParameters = (signature.typeParameters ?? []).map((parameter) => {
      const bound = constraintOf(checker, parameter);
      return { type: encode(parameter), ...(bound && { constraint: encode(bound) }) };
    });
    const thisType = signature.thisParameter && encode(checker.getTypeOfSymbol(signature.thisParameter));
    const predicate = checker.getTypePredicateOfSignature(signature);
    const returns = predicate ? this.predicate(predicate, encode) : encode(checker.getReturnTypeOfSignature(signature));
    return { typeParameters, ...(thisType !== undefined && { thisType }), parameters, returns };
  }

  unionOf(arms: readonly ts.Type[], encode = this.part): TypeRef {
    const families = new Map<ts.Type, number>();
    const familyOf = (arm: ts.Type): ts.Type =>
      arm.flags & (ts.TypeFlags.BooleanLiteral | ts.TypeFlags.EnumLike)
        ? this.checker.getBaseTypeOfLiteralType(arm)
        : arm;
    for (const arm of arms) families.set(familyOf(arm), (families.get(familyOf(arm)) ?? 0) + 1);
    const types = new Set(
      arms.map((arm) => {
        const family = familyOf(arm);
        return encode(family.isUnion() && families.get(family) === family.types.length ? family : arm);
      }),
    );
    const [only = this.add({ kind: "primitive", name: "undefined" }), second] = types;
    return second === undefined ? only : this.add({ kind: "union", types: [...types] });
  }

  private spend(nodes: number, depth: number): void {
    this.nodes += nodes;
    this.deepest = Math.max(this.deepest, depth);
    if (this.nodes > CUT.nodes || depth > CUT.depth) throw TOO_BIG;
  }

  private leaf(type: ts.Type): TypeRef | undefined {
    const { flags } = type;
    const symbol = symbolOfType(type);
    if (isErrorType(type)) return this.add({ kind: "unresolved", text: type.aliasSymbol?.name ?? "" });
    if (symbol && flags & ts.TypeFlags.EnumLike) return this.reference(symbol, []);
    if (symbol && flags & ts.TypeFlags.UniqueESSymbol) return this.reference(symbol, [], true);
    if (symbol && isThisType(type)) return this.reference(symbol, []);
    if (flags & ts.TypeFlags.TypeParameter) return this.add({ kind: "parameter", index: this.numberOf(type) });
    if (flags & ts.TypeFlags.Literal) return this.add({ kind: "literal", text: literalText(type as ts.LiteralType) });
    const name = PRIMITIVES.find(([flag]) => flags & flag)?.[1];
    return name && this.add({ kind: "primitive", name });
  }

  private composite(type: ts.Type): TypeRef {
    const alias = this.aliases.nameOf(type);
    return alias ? this.reference(alias, type.aliasTypeArguments ?? []) : this.inside(type);
  }

  /** What a type is made of, whatever alias names it. */
  private inside(type: ts.Type): TypeRef {
    if (type.isUnion()) return this.union(type, () => true);
    if (type.isIntersection())
      return this.add({ kind: "intersection", types: type.types.map((part) => this.part(part)) });
    if (type.flags & ts.TypeFlags.Substitution) return this.part((type as ts.SubstitutionType).baseType);
    const plain = type.flags & ts.TypeFlags.Object && !isGenericMapped(this.checker, type);
    return plain ? this.object(type) : this.add(encodeOperator(this, type));
  }

  aliased(type: ts.Type): TypeRef {
    return this.orCut(type, () => this.inside(type));
  }

  private orCut(type: ts.Type, encode: () => TypeRef): TypeRef {
    this.nodes = 0;
    try {
      return encode();
    } catch (error) {
      if (error !== TOO_BIG) throw error;
      this.open.clear();
      return this.add({ kind: "cut", text: this.hintFor(type) });
    }
  }

  private union(type: ts.UnionType, keep: (arm: ts.Type) => boolean): TypeRef {
    const flatten = (arm: ts.Type): readonly ts.Type[] =>
      arm.isUnion() && !this.aliases.nameOf(arm) ? writtenPartsOf(arm).flatMap(flatten) : [arm];
    return this.unionOf([...new Set(writtenPartsOf(type).flatMap(flatten))].filter(keep));
  }

  private object(type: ts.Type): TypeRef {
    const { checker } = this;
    const flags = objectFlagsOf(type);
    const symbol = symbolOfType(type);
    if (flags & ts.ObjectFlags.Reference) {
      const { target } = type as ts.TypeReference;
      // One more argument may follow, for `this`.
      const args = checker.getTypeArguments(type as ts.TypeReference).slice(0, target.typeParameters?.length ?? 0);
      if (checker.isTupleType(type)) return this.tuple(target as ts.TupleType, args);
      const [element] = args;
      if (element && checker.isArrayType(type)) {
        return this.add({ kind: "array", element: this.part(element), readonly: symbol?.name === "ReadonlyArray" });
      }
      if (symbol) return this.reference(symbol, args);
    }
    if (symbol && flags & ts.ObjectFlags.ClassOrInterface) return this.reference(symbol, []);
    if (symbol && symbol.flags & NAMED_VALUE && !(flags & ts.ObjectFlags.ObjectRestType))
      return this.reference(symbol, [], true);

    const members = membersOfType(this, type, this.part);
    const [only, second] = members;
    const isFunction = only && !second && (only.kind === "call" || only.kind === "construct");
    return isFunction ? only.type : this.add({ kind: "object", members });
  }

  private tuple(target: ts.TupleType, args: readonly ts.Type[]): TypeRef {
    const elements = args.map((type, i): Element => {
      const flags = target.elementFlags[i] ?? ts.ElementFlags.Required;
      const optional = (flags & ts.ElementFlags.Optional) !== 0;
      const element = this.part(type, optional);
      const ref = flags & ts.ElementFlags.Rest ? this.add({ kind: "array", element, readonly: false }) : element;
      return { type: ref, optional, rest: (flags & ts.ElementFlags.Variable) !== 0 };
    });
    return this.add({ kind: "tuple", elements, readonly: target.readonly });
  }

  private reference(symbol: ts.Symbol, args: readonly ts.Type[], value = false): TypeRef {
    const declaration = this.declarations.of(symbol);
    if (!value) this.named.set(declarationKey(declaration), symbol);
    return this.add({
      kind: "named",
      declaration,
      arguments: args.map((type) => this.part(type)),
      ...(value && { value }),
      ...(symbol.flags & ts.SymbolFlags.EnumMember && { enumMember: true }),
    });
  }

  private predicate({ kind, parameterIndex, type }: ts.TypePredicate, encode: (type: ts.Type) => TypeRef): TypeRef {
    const asserts = kind === ts.TypePredicateKind.AssertsIdentifier || kind === ts.TypePredicateKind.AssertsThis;
    const subject = `${asserts ? "asserts " : ""}${parameterIndex === undefined ? "this" : `p${parameterIndex}`}`;
    return this.add({
      kind: "operator",
      text: type ? [`${subject} is `, ""] : [subject],
      operands: type ? [encode(type)] : [],
    });
  }

  private hintFor(type: ts.Type): string {
    if (!(type.flags & ts.TypeFlags.Object) || objectFlagsOf(type) & ts.ObjectFlags.Reference) return "…";
    if (type.getCallSignatures().length > 0) return "(…) => …";
    const names = this.keyOrder.propertiesOf(type).map((property) => `${withoutCounter(property.name)}: …`);
    return `{ ${someOf(names, 3)} }`;
  }
}

function literalText(type: ts.LiteralType): string {
  const { value } = type as { value?: ts.LiteralType["value"] };
  if (value === undefined) return intrinsicNameOf(type) ?? "";
  if (typeof value === "object") return `${value.negative ? "-" : ""}${value.base10Value}n`;
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}
