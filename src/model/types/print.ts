import { compareText } from "../order.js";
import { visible } from "../text.js";
import {
  resolve,
  type Element,
  type Member,
  type Signature,
  type TypeNode,
  type TypeRef,
  type Types,
} from "./types.js";

const DEFAULT_LENGTH = 1_000;

/** A type in TypeScript's syntax, as one inert line of at most `maxLength` characters. Text is never an identity. */
export function printType(types: Types, ref: TypeRef, maxLength = DEFAULT_LENGTH): string {
  return clip(new Printer(types, maxLength).type(ref), maxLength);
}

/** An object type in full if that fits, and otherwise by its names: more of them tell more than the first one's type. */
export function printBriefly(types: Types, ref: TypeRef, maxLength = 100): string {
  const full = printType(types, ref, maxLength + 1);
  const node = resolve(types, ref);
  if (full.length <= maxLength || node.kind !== "object" || node.members.length < 2) return clip(full, maxLength);
  const names = node.members.slice(0, maxLength).map((member) => printName(member) + (member.optional ? "?" : ""));
  return clip(`{ ${names.join(", ")} }`, maxLength);
}

/** `readonly name?: type` */
export function printMember(types: Types, member: Member, maxLength = DEFAULT_LENGTH): string {
  return clip(new Printer(types, maxLength).member(member), maxLength);
}

/** A member's name, quoted where TypeScript would need it. */
export function printName({ name, kind }: Pick<Member, "name" | "kind">): string {
  const bare = kind !== undefined || /^(?:[\p{ID_Start}_$][\p{ID_Continue}$]*|0|[1-9]\d*)$/u.test(name);
  return visible(bare ? name : JSON.stringify(name));
}

function clip(text: string, maxLength: number): string {
  return text.length <= maxLength ? text : `${text.slice(0, maxLength - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

class Printer {
  /** Every node prints a character at least, so counting nodes bounds the work on a graph that doubles at each level. */
  private nodesLeft: number;

  constructor(
    private readonly types: Types,
    maxLength: number,
  ) {
    this.nodesLeft = maxLength;
  }

  type(ref: TypeRef): string {
    return this.nodesLeft-- > 0 ? this.node(resolve(this.types, ref)) : "…";
  }

  member(member: Member): string {
    if (member.kind === "spread") return `...${this.operand(member.type)}`;
    const node = resolve(this.types, member.type);
    if ((member.kind === "call" || member.kind === "construct") && node.kind === "function") {
      return this.overloads(node.signatures, node.construct);
    }
    const name = member.kind === "index" ? `[key: ${visible(member.name.slice(1))}` : printName(member);
    return `${member.readonly ? "readonly " : ""}${name}${member.optional ? "?" : ""}: ${this.type(member.type)}`;
  }

  private node(node: TypeNode): string {
    switch (node.kind) {
      case "primitive":
        return node.name;
      case "literal":
      case "cut":
        return visible(node.text);
      case "unresolved":
        return node.text === "" ? "unresolved" : `unresolved ${visible(node.text)}`;
      case "parameter":
        return `T${node.index}`;
      case "array":
        return `${node.readonly ? "readonly " : ""}${this.operand(node.element)}[]`;
      case "tuple":
        return `${node.readonly ? "readonly " : ""}[${node.elements.map((item) => this.element(item)).join(", ")}]`;
      case "union":
        return node.types
          .map((type) => this.operand(type, true))
          .sort(nullishLast)
          .join(" | ");
      case "intersection":
        return node.types
          .map((type) => this.operand(type, true))
          .sort(compareText)
          .join(" & ");
      case "object":
        return node.members.length === 0 ? "{}" : `{ ${node.members.map((m) => this.member(m)).join("; ")} }`;
      case "function": {
        const [only, second] = node.signatures;
        if (only && !second) return `${node.construct ? "new " : ""}${this.signature(only, " => ")}`;
        return `{ ${this.overloads(node.signatures, node.construct)} }`;
      }
      case "named": {
        const name = `${node.value ? "typeof " : ""}${visible(node.declaration.name)}`;
        return node.arguments.length === 0 ? name : `${name}<${node.arguments.map((a) => this.type(a)).join(", ")}>`;
      }
      case "operator":
        return node.text
          .map((text, i) => {
            const operand = node.operands[i];
            return visible(text) + (operand === undefined ? "" : this.operand(operand, true));
          })
          .join("");
    }
  }

  /** In parentheses where an operator beside it would bind more tightly. */
  private operand(ref: TypeRef, prefixIsSafe = false): string {
    const node = resolve(this.types, ref);
    const text = this.type(ref);
    const infix =
      node.kind === "union" ||
      node.kind === "intersection" ||
      (node.kind === "function" && node.signatures.length === 1) ||
      (node.kind === "operator" && node.text.includes(" extends "));
    return infix || (!prefixIsSafe && /^(readonly|keyof|typeof|unresolved) /.test(text)) ? `(${text})` : text;
  }

  private overloads(signatures: readonly Signature[], construct: boolean): string {
    return signatures.map((signature) => `${construct ? "new " : ""}${this.signature(signature, ": ")}`).join("; ");
  }

  private signature({ typeParameters, thisType, parameters, returns }: Signature, arrow: string): string {
    const generics = typeParameters.map(({ type, constraint }) =>
      constraint === undefined ? this.type(type) : `${this.type(type)} extends ${this.type(constraint)}`,
    );
    // Parameter names are no part of a type, so the table has none.
    const list = parameters.map(
      ({ type, optional, rest }, i) => `${rest ? "..." : ""}p${i}${optional ? "?" : ""}: ${this.type(type)}`,
    );
    if (thisType !== undefined) list.unshift(`this: ${this.type(thisType)}`);
    return `${generics.length > 0 ? `<${generics.join(", ")}>` : ""}(${list.join(", ")})${arrow}${this.type(returns)}`;
  }

  private element({ type, optional, rest }: Element): string {
    return optional ? `${this.operand(type)}?` : `${rest ? "..." : ""}${this.type(type)}`;
  }
}

function nullishLast(a: string, b: string): number {
  const rank = (text: string): number => ["null", "undefined"].indexOf(text);
  return rank(a) - rank(b) || compareText(a, b);
}
