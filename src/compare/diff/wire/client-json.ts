/** The types of a TypeScript package's table as JSON types, which model/table/contracts.ts defines. */
import { instantiate } from "../../../model/clr/generics.js";
import { JSON_DEPTH } from "../../../model/table/contracts.js";
import type { PackageTable } from "../../../model/table/table.js";
import { printType } from "../../../model/types/print.js";
import { addType, type MutableTypes } from "../../../model/types/type-builder.js";
import { LIB, membersOf, resolve, type Member, type TypeNode, type TypeRef } from "../../../model/types/types.js";
import { surfaceLookup } from "../../types/type-lookup.js";

type Named = Extract<TypeNode, { kind: "named" }>;

/** Ends an alias that holds itself with no object between. */
const MOST_NESTING = 100;

/** The function adds to `types`, which starts as a copy of the package's own. Needs the `surface` facet. */
export function clientJson(pkg: PackageTable, types: MutableTypes): (type: TypeRef) => TypeRef {
  const { define } = surfaceLookup();
  const done = new Map<string, TypeRef>();
  let nesting = 0;
  const add = (node: TypeNode): TypeRef => addType(types, node);
  const string = add({ kind: "primitive", name: "string" });

  function json(ref: TypeRef, depth: number): TypeRef {
    if (nesting >= MOST_NESTING) return add({ kind: "cut", text: "…" });
    const key = `${ref} ${depth}`;
    nesting++;
    const result = done.get(key) ?? convert(ref, depth) ?? add({ kind: "unresolved", text: printType(types, ref, 80) });
    nesting--;
    done.set(key, result);
    return result;
  }

  function convert(ref: TypeRef, depth: number): TypeRef | undefined {
    const node = resolve(types, ref);
    const inner = (type: TypeRef): TypeRef => json(type, depth);
    switch (node.kind) {
      case "primitive":
      case "literal":
        return ref;
      case "array":
        return add({ kind: "array", element: inner(node.element), readonly: false });
      case "tuple":
        return add({ ...node, elements: node.elements.map((item) => ({ ...item, type: inner(item.type) })) });
      case "union":
        return add({ kind: "union", types: node.types.map(inner) });
      case "intersection":
        return intersectionOf(node.types.map(inner));
      case "object":
        return objectOf(node.members, depth);
      case "named":
        return node.declaration.package === LIB ? standardType(node, depth) : declaredType(node, depth);
      case "operator":
        return node.text[0]?.startsWith("`") ? string : undefined;
      default:
        return undefined;
    }
  }

  function objectOf(members: readonly Member[], depth: number): TypeRef {
    if (depth >= JSON_DEPTH) return add({ kind: "cut", text: "…" });
    const data = members.filter(
      ({ kind, type }) =>
        (kind === undefined || kind === "index" || kind === "spread") && resolve(types, type).kind !== "function",
    );
    return add({
      kind: "object",
      members: data.map((member) => ({ ...member, type: json(member.type, depth + 1), readonly: false })),
    });
  }

  /** A brand is no part of a string or a number. */
  function intersectionOf(parts: readonly TypeRef[]): TypeRef | undefined {
    if (parts.some((part) => resolve(types, part).kind !== "object"))
      return parts.find((part) => part === "string" || part === "number");
    const members = new Map(parts.flatMap((part) => membersOf(types, part)).map((member) => [member.name, member]));
    return add({ kind: "object", members: [...members.values()] });
  }

  function standardType(
    { declaration: { name }, arguments: [first, second] }: Named,
    depth: number,
  ): TypeRef | undefined {
    if (name === "Date") return string;
    if (first === undefined) return undefined;
    if (name === "Readonly") return json(first, depth);
    if (name === "Record" && second !== undefined) {
      const values = { name: "[string]", type: second, optional: false, readonly: false };
      return objectOf([{ ...values, kind: "index", key: string }], depth);
    }
    const whole = resolve(types, json(first, depth));
    if (whole.kind !== "object") return undefined;
    if (name === "Partial" || name === "Required")
      return add({ ...whole, members: whole.members.map((member) => ({ ...member, optional: name === "Partial" })) });
    if ((name !== "Pick" && name !== "Omit") || second === undefined) return undefined;
    const keys = resolve(types, second);
    const listed = (keys.kind === "union" ? keys.types : [second]).map((key) => resolve(types, key));
    const names = listed.flatMap((key) => (key.kind === "literal" ? key.text : []));
    if (names.length < listed.length) return undefined;
    const isKept = (member: Member): boolean => names.includes(JSON.stringify(member.name)) === (name === "Pick");
    return add({ ...whole, members: whole.members.filter(isKept) });
  }

  function declaredType(
    { declaration, arguments: list, value, enumMember }: Named,
    depth: number,
  ): TypeRef | undefined {
    const name = enumMember ? declaration.name.replace(/\.[^.]*$/, "") : declaration.name;
    const named = value ? undefined : define(pkg, { ...declaration, name })?.named;
    if (named?.body === undefined) return undefined;
    const body = instantiate(types, named.body, list);
    if (named.kind === "enum") return enumValues(body);
    if (named.kind !== "class") return json(body, depth);
    // The table does not tell a class's getters, which no JSON holds, from its readonly fields.
    const members = membersOf(types, body).map((member) => ({
      ...member,
      optional: member.optional || member.readonly,
    }));
    return objectOf(members, depth);
  }

  /** The table spells each member of an enum as `Name = value`. */
  function enumValues(body: TypeRef): TypeRef | undefined {
    const node = resolve(types, body);
    const members = (node.kind === "union" ? node.types : [body]).map((member) => resolve(types, member));
    const values = members.flatMap(
      (member) => (member.kind === "literal" && /^.*? = (".*"|-?\d.*)$/s.exec(member.text)?.[1]) || [],
    );
    if (values.length < members.length) return undefined;
    return add({ kind: "union", types: values.map((text) => add({ kind: "literal", text })) });
  }

  return (type) => json(type, 0);
}
