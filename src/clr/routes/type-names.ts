/** Types under the names that reflection gives them, which is how an attribute stores a `typeof`. */
import { addType } from "../../model/types/type-builder.js";
import type { TypeRef } from "../../model/types/types.js";
import { declarationIn } from "../anonymous/member-types.js";
import type { Module } from "../assemblies.js";
import { ownName } from "../format/identity.js";
import { MOST_NESTING } from "../format/signatures.js";

/** Reads ``List`1[[Shop.Order, Shop]][], System.Collections``. A name that cannot be read is a type that is not known. */
export function typeNamed({ metadata, types, rows }: Module, text: string): TypeRef {
  let at = 0;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const [found] = pattern.exec(text) ?? [];
    at += found?.length ?? 0;
    return found;
  };

  function qualified(depth: number): TypeRef | undefined {
    const name = take(/[^[\],]+/y);
    if (name === undefined || depth > MOST_NESTING) return undefined;
    const list: TypeRef[] = [];
    if (take(/\[(?=\[)/y)) {
      while (take(/,?\[/y)) {
        const argument = qualified(depth + 1);
        if (argument === undefined || !take(/\]/y)) return undefined;
        list.push(argument);
      }
      if (!take(/\]/y)) return undefined;
    }
    const ranks = (take(/(?:\[\]){1,8}/y) ?? "").length / 2;
    // Without an assembly it is the module's own, or the core library's.
    const assembly =
      take(/,[^\]]*/y)
        ?.split(",")[1]
        ?.trim() ?? (rows.has(name) ? ownName(metadata) : "mscorlib");
    const simple = name.slice(name.lastIndexOf(".") + 1).split("+");
    let type = addType(types, { kind: "named", declaration: declarationIn(assembly, name, simple), arguments: list });
    for (let i = 0; i < ranks; i++) type = addType(types, { kind: "array", element: type, readonly: false });
    return type;
  }

  const type = qualified(0);
  return type !== undefined && at === text.length
    ? type
    : addType(types, { kind: "unresolved", text: text.slice(0, 80) });
}
