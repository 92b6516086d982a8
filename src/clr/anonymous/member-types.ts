/** CLR types as nodes of the table, printed as C# writes them. */
import { FIRST_OF_METHOD } from "../../model/clr/generics.js";
import { addType, type MutableTypes } from "../../model/types/type-builder.js";
import { LIB, type Declaration, type TypeNode, type TypeRef } from "../../model/types/types.js";
import { nameOfType } from "../format/definitions.js";
import { ownName } from "../format/identity.js";
import type { Metadata, Token } from "../format/metadata.js";
import type { ClassType, Type } from "../format/signatures.js";
import { templateOf, type AnonymousTypes } from "./instantiations.js";

/** Each target framework keeps `System.Guid` in another of these, and forwards to it from the rest. */
const FRAMEWORK = /^(?:mscorlib|netstandard|System(?:\..+)?)$/;

const NONE: ReadonlySet<number> = new Set();

export interface TypeEncoder {
  readonly encode: (type: Type) => TypeRef;
  /** The same, with each of the parts that are `nullable` as a union with `null`. They count as in `typesWithin`. */
  readonly annotate: (type: Type, nullable: ReadonlySet<number>) => TypeRef;
  /** The TypeDefs that it has encoded as named types so far. */
  readonly mentioned: ReadonlySet<number>;
}

export function typeEncoder(metadata: Metadata, templates: AnonymousTypes, types: MutableTypes): TypeEncoder {
  const mentioned = new Set<number>();

  function annotate(whole: Type, nullable: ReadonlySet<number>): TypeRef {
    let next = 0;
    const encode = (type: Type): TypeRef => {
      const isNullable = nullable.has(next++);
      const ref = addType(types, nodeOf(type, encode));
      if (!isNullable) return ref;
      return addType(types, { kind: "union", types: [ref, addType(types, { kind: "primitive", name: "null" })] });
    };
    return encode(whole);
  }

  function nodeOf(type: Type, encode: TypeEncoder["encode"]): TypeNode {
    metadata.spend(1);
    switch (type.kind) {
      case "builtin":
        if (type.name === "String") return { kind: "primitive", name: "string" };
        return {
          kind: "named",
          declaration: { package: LIB, module: `System.${type.name}`, name: type.csharp },
          arguments: [],
        };
      case "variable":
        return { kind: "parameter", index: type.index + (type.ofMethod ? FIRST_OF_METHOD : 0) };
      case "derived":
        if (type.suffix === "[]") return { kind: "array", element: encode(type.element), readonly: false };
        return { kind: "operator", text: ["", type.suffix], operands: [encode(type.element)] };
      case "function":
        return { kind: "unresolved", text: "function pointer" };
      case "class":
        return classNode(type, type.arguments.map(encode));
    }
  }

  function classNode(type: ClassType, list: readonly TypeRef[]): TypeNode {
    const template = templateOf(templates, type);
    if (template) {
      const members = list.flatMap((ref, i) => {
        const member = template.members[i];
        metadata.spend(member?.name.length ?? 0);
        return member ? { name: member.name, type: ref, optional: false, readonly: member.readonly } : [];
      });
      return { kind: "object", members };
    }
    if (type.token.table === "TypeDef") mentioned.add(type.token.row);
    return { kind: "named", declaration: declarationOf(metadata, type.token), arguments: list };
  }

  return { encode: (type) => annotate(type, NONE), annotate, mentioned };
}

/** Its `module` is the type's full name in metadata, as in ``System.Collections.Generic.List`1``. */
export function declarationOf(metadata: Metadata, token: Token): Declaration {
  const { path, simple, assembly } = nameOfType(metadata, token);
  const home = assembly === undefined ? ownName(metadata) : metadata.string("AssemblyRef", assembly, "name");
  return declarationIn(home, path.join("+"), simple);
}

/** `simple` holds the names of the types around it and its own, without the namespace. */
export function declarationIn(assembly: string, module: string, simple: readonly string[]): Declaration {
  const name = module === "System.Decimal" ? "decimal" : simple.map((part) => part.replace(/`\d+$/, "")).join(".");
  return { package: FRAMEWORK.test(assembly) ? LIB : assembly, module, name };
}
