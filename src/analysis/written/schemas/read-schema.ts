/** The type that a zod, valibot or TypeBox schema describes, from its syntax: the library need not be installed. */
import { ts } from "ts-morph";
import { CUT } from "../../../model/limits.js";
import { addUnion } from "../../../model/types/type-builder.js";
import { LIB, membersOf, resolve, type Member, type Primitive, type TypeRef } from "../../../model/types/types.js";
import type { Encoder } from "../../encode/encoder.js";
import { declaredNameOf, isConstant, resolvedSymbolAt, unwrap } from "../../syntax.js";
import { identifiersOf } from "../import-origin.js";
import { builderOf, canonicalName, isOpaqueMethod } from "./libraries.js";

export interface Schema {
  readonly type: TypeRef;
  /** As a member, it may be absent. */
  readonly optional?: boolean;
  /** Its members or values come from another schema, an enum or a constant. */
  readonly derived?: boolean;
}

const PRIMITIVES: readonly Primitive[] = [
  "string",
  "number",
  "boolean",
  "bigint",
  "symbol",
  "null",
  "undefined",
  "void",
  "never",
  "any",
  "unknown",
];
export class SchemaReader {
  private readonly known = new Map<ts.Node, Schema | undefined>();

  constructor(private readonly encoder: Encoder) {}

  /** Undefined if the expression is not a schema. Parts of one that cannot be read are unresolved. */
  read(expression: ts.Expression): Schema | undefined {
    const node = unwrap(expression);
    if (!this.known.has(node)) {
      // A constant may be defined by itself.
      this.known.set(node, undefined);
      this.known.set(node, ts.isCallExpression(node) ? this.call(node) : this.reference(node));
    }
    return this.known.get(node);
  }

  private reference(node: ts.Expression): Schema | undefined {
    const value = this.constant(node);
    const schema = value === node ? undefined : this.read(value);
    return schema && { ...schema, derived: true };
  }

  private call({ expression: callee, arguments: args }: ts.CallExpression): Schema | undefined {
    const builder = builderOf(this.encoder.checker, callee);
    if (builder !== undefined) return this.build(builder, args);
    if (!ts.isPropertyAccessExpression(callee)) return undefined;
    const receiver = this.read(callee.expression);
    const method = canonicalName(callee.name.text);
    if (!receiver || isOpaqueMethod(method)) return undefined;
    if (method === "union" || method === "intersection") return this.combine(method, [callee.expression, ...args]);
    // Any other method, such as `min` or `describe`, leaves the type as it is.
    return this.modify(method, receiver, args) ?? receiver;
  }

  private build(builder: string, args: readonly ts.Expression[]): Schema | undefined {
    const { encoder } = this;
    const [first, second] = args;
    const primitive = PRIMITIVES.find((name) => name === builder);
    if (primitive) return { type: encoder.add({ kind: "primitive", name: primitive }) };
    if (builder === "date") return { type: this.standard("Date", []) };
    if (!first) return undefined;
    switch (builder) {
      case "object":
        return this.object(first);
      case "literal":
      case "enum":
        return this.values(first);
      case "union":
      case "intersection": {
        const list = args.map((arg) => this.constant(arg)).find(ts.isArrayLiteralExpression);
        return this.combine(builder, list?.elements ?? args);
      }
      case "tuple": {
        const list = ts.isArrayLiteralExpression(first) ? first.elements : undefined;
        const elements = list?.map((item) => ({ type: this.part(item).type, optional: false, rest: false }));
        return elements && { type: encoder.add({ kind: "tuple", elements, readonly: false }) };
      }
      case "record": {
        const key = second ? this.part(first).type : encoder.add({ kind: "primitive", name: "string" });
        return { type: this.standard("Record", [key, this.part(second ?? first).type]) };
      }
      case "pipe": {
        const transforms = (arg: ts.Expression): boolean =>
          /transform|brand|\bto(?:Number|String|Date|Boolean|Bigint)\b/.test(arg.getText());
        return args.slice(1).some(transforms) ? undefined : this.read(first);
      }
      default: {
        const schema = this.modify(builder, this.part(first), args.slice(1));
        // In valibot, a second argument is the default.
        return schema && second && /^(?:optional|nullish)$/.test(builder) && !ts.isObjectLiteralExpression(second)
          ? { ...schema, optional: false }
          : schema;
      }
    }
  }

  /** What zod has as methods, and the others as functions of a schema. */
  private modify(name: string, schema: Schema, [argument]: readonly ts.Expression[]): Schema | undefined {
    const { encoder } = this;
    const withMembers = (change: (members: readonly Member[]) => readonly Member[]): Schema => {
      const node = resolve(encoder.types, schema.type);
      const type =
        node.kind === "object" ? encoder.add({ kind: "object", members: change(node.members) }) : this.unknown();
      return { ...schema, type };
    };
    const isChosen = (member: Member): boolean => !argument || keysIn(argument).includes(member.name);
    switch (name) {
      case "optional":
      case "default":
        return { ...schema, optional: name === "optional" };
      case "nullable":
      case "nullish": {
        const type = addUnion(encoder.types, [schema.type, encoder.add({ kind: "primitive", name: "null" })]);
        return { ...schema, type, optional: name === "nullish" || schema.optional };
      }
      case "array":
        return { type: encoder.add({ kind: "array", element: schema.type, readonly: false }) };
      case "readonly":
        return schema;
      case "partial":
      case "required":
        return withMembers((all) =>
          all.map((member) => (isChosen(member) ? { ...member, optional: name === "partial" } : member)),
        );
      case "pick":
      case "omit":
        return withMembers((all) => all.filter((member) => isChosen(member) === (name === "pick")));
      case "extend":
        return argument && withMembers((all) => lastOfEachName([...all, ...this.membersIn(argument)]));
      default:
        return undefined;
    }
  }

  private object(shape: ts.Expression): Schema {
    const type = this.encoder.add({ kind: "object", members: this.membersIn(shape) });
    return { type, derived: !ts.isObjectLiteralExpression(shape) || shape.properties.some(ts.isSpreadAssignment) };
  }

  /** Of `{ a: z.string() }`, of a schema, or of its `.shape`. What cannot be listed is the member `...`. */
  private membersIn(expression: ts.Expression, depth = 0): readonly Member[] {
    const node = this.constant(expression);
    const rest: Member = { name: "...", type: this.unknown(), optional: false, readonly: false, kind: "spread" };
    if (!ts.isObjectLiteralExpression(node) || depth > CUT.depth) {
      const isShape = ts.isPropertyAccessExpression(node) && /^(?:shape|entries|properties)$/.test(node.name.text);
      const body = resolve(this.encoder.types, this.part(isShape ? node.expression : node).type);
      return body.kind === "object" ? body.members : [rest];
    }
    return lastOfEachName(
      node.properties.flatMap((property) => {
        if (ts.isSpreadAssignment(property)) return this.membersIn(property.expression, depth + 1);
        const name = declaredNameOf(property);
        const value = ts.isPropertyAssignment(property)
          ? property.initializer
          : ts.isShorthandPropertyAssignment(property)
            ? property.name
            : undefined;
        const { type, optional = false } = value ? this.part(value) : { type: this.unknown() };
        return name === undefined ? rest : { name, type, optional, readonly: false };
      }),
    );
  }

  /** One literal, a list of them, or an enum. */
  private values(argument: ts.Expression): Schema {
    const { encoder } = this;
    const node = this.constant(argument);
    const derived = node !== unwrap(argument) || !(ts.isArrayLiteralExpression(node) || ts.isLiteralExpression(node));
    const named = identifiersOf(node) && resolvedSymbolAt(encoder.checker, node);
    if (named && named.flags & ts.SymbolFlags.Enum)
      return { type: encoder.whole(encoder.checker.getDeclaredTypeOfSymbol(named)), derived };
    const types = (ts.isArrayLiteralExpression(node) ? node.elements : [node]).map((element) => {
      const type = encoder.checker.getTypeAtLocation(this.constant(element));
      return type.flags & ts.TypeFlags.Unit ? encoder.whole(type) : this.unknown();
    });
    return { type: addUnion(encoder.types, types), derived };
  }

  private combine(kind: "union" | "intersection", operands: readonly ts.Expression[]): Schema {
    const parts = operands.map((operand) => this.part(operand));
    const types = parts.map(({ type }) => type);
    // A union of named object schemas still lists its arms itself.
    const derived = parts.some((part) => part.derived && membersOf(this.encoder.types, part.type).length === 0);
    return kind === "union"
      ? { type: addUnion(this.encoder.types, types), derived }
      : { type: this.encoder.add({ kind, types }), derived: true };
  }

  private part(expression: ts.Expression): Schema {
    return this.read(expression) ?? { type: this.unknown() };
  }

  /** The value that a constant's name stands for. Any other expression stands for itself. */
  private constant(expression: ts.Expression): ts.Expression {
    const { checker } = this.encoder;
    const node = unwrap(expression);
    const isShorthand = ts.isShorthandPropertyAssignment(node.parent);
    const local = isShorthand ? checker.getShorthandAssignmentValueSymbol(node.parent) : undefined;
    const symbol = local
      ? local.flags & ts.SymbolFlags.Alias
        ? checker.getAliasedSymbol(local)
        : local
      : identifiersOf(node) && resolvedSymbolAt(checker, node);
    const declaration = symbol?.valueDeclaration;
    return declaration && isConstant(declaration) ? unwrap(declaration.initializer) : node;
  }

  private standard(name: string, args: readonly TypeRef[]): TypeRef {
    return this.encoder.add({ kind: "named", declaration: { package: LIB, module: "", name }, arguments: args });
  }

  private unknown(): TypeRef {
    return this.encoder.add({ kind: "unresolved", text: "" });
  }
}

/** Of `{ a: true }` or `["a"]`. */
function keysIn(mask: ts.Expression): (string | undefined)[] {
  if (ts.isObjectLiteralExpression(mask)) return mask.properties.map(declaredNameOf);
  return ts.isArrayLiteralExpression(mask) ? mask.elements.filter(ts.isStringLiteralLike).map(({ text }) => text) : [];
}

function lastOfEachName(members: readonly Member[]): Member[] {
  return [...new Map(members.map((member) => [member.name, member])).values()];
}
