/** CLR types as nodes of the table, printed as C# writes them. */
import { addType, type MutableTypes } from "../../model/types/type-builder.js";
import { LIB, type Declaration, type TypeNode, type TypeRef } from "../../model/types/types.js";
import { nameOfType } from "../format/definitions.js";
import { ownName } from "../format/identity.js";
import type { Metadata, Token } from "../format/metadata.js";
import type { ClassType, Type } from "../format/signatures.js";
import { templateOf, type AnonymousTypes } from "./instantiations.js";

/** Each target framework keeps `System.Guid` in another of these, and forwards to it from the rest. */
const FRAMEWORK = /^(?:mscorlib|netstandard|System(?:\..+)?)$/;

/** Past every parameter that a class can have, so that a class's keep their numbers. */
const FIRST_OF_METHOD = 0x10000;

export interface TypeEncoder {
  readonly encode: (type: Type) => TypeRef;
  /** The TypeDefs that it has encoded as named types so far. */
  readonly mentioned: ReadonlySet<number>;
}

export function typeEncoder(metadata: Metadata, templates: AnonymousTypes, types: MutableTypes): TypeEncoder {
  const mentioned = new Set<number>();
  const encode = (type: Type): TypeRef => addType(types, nodeOf(type));

  function nodeOf(type: Type): TypeNode {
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
        return classNode(type);
    }
  }

  function classNode(type: ClassType): TypeNode {
    const list = type.arguments.map(encode);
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

  return { encode, mentioned };
}

/** Its `module` is the type's full name in metadata, as in ``System.Collections.Generic.List`1``. */
export function declarationOf(metadata: Metadata, token: Token): Declaration {
  const { path, simple, assembly } = nameOfType(metadata, token);
  const home = assembly === undefined ? ownName(metadata) : metadata.string("AssemblyRef", assembly, "name");
  const module = path.join("+");
  const name = module === "System.Decimal" ? "decimal" : simple.map((part) => part.replace(/`\d+$/, "")).join(".");
  return { package: FRAMEWORK.test(home) ? LIB : home, module, name };
}
