/** CLR types as nodes of the table, printed as C# writes them. */
import { addType, type MutableTypes } from "../model/type-builder.js";
import { LIB, type TypeNode, type TypeRef } from "../model/types.js";
import { nameOfType } from "./definitions.js";
import { ownName } from "./identity.js";
import { templateOf, type AnonymousTypes } from "./instantiations.js";
import type { Metadata } from "./metadata.js";
import type { ClassType, Type } from "./signatures.js";

/** Each target framework keeps `System.Guid` in another of these, and forwards to it from the rest. */
const FRAMEWORK = /^(?:mscorlib|netstandard|System(?:\..+)?)$/;

/** A named type's `module` is its full name in metadata, as in ``System.Collections.Generic.List`1``. */
export function typeEncoder(
  metadata: Metadata,
  templates: AnonymousTypes,
  types: MutableTypes,
): (type: Type) => TypeRef {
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
        return { kind: "parameter", index: type.index * 2 + Number(type.ofMethod) };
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
    const { path, simple, assembly } = nameOfType(metadata, type.token);
    const home = assembly === undefined ? ownName(metadata) : metadata.string("AssemblyRef", assembly, "name");
    const module = path.join("+");
    const name = module === "System.Decimal" ? "decimal" : simple.map((part) => part.replace(/`\d+$/, "")).join(".");
    return {
      kind: "named",
      declaration: { package: FRAMEWORK.test(home) ? LIB : home, module, name },
      arguments: list,
    };
  }

  return encode;
}
