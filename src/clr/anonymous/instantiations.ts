import { damaged } from "../format/bytes.js";
import { membersNamedBy } from "../format/code.js";
import { ownerOf } from "../format/definitions.js";
import type { Metadata, Token } from "../format/metadata.js";
import { methodArguments, typeAt, typesWithin, type ClassType, type Type } from "../format/signatures.js";
import type { AnonymousType } from "./recognize.js";

/** By the row of their TypeDef. */
export type AnonymousTypes = ReadonlyMap<number, AnonymousType>;

export interface Use {
  readonly template: AnonymousType;
  readonly type: ClassType;
  /** The method that constructs it. Absent where it is only mentioned. */
  readonly method?: number;
}

export function templateOf(templates: AnonymousTypes, type: Type): AnonymousType | undefined {
  if (type.kind !== "class" || type.token.table !== "TypeDef") return undefined;
  const template = templates.get(type.token.row);
  if (!template || type.arguments.length === template.members.length) return template;
  // `typeof(T<,>)` has no arguments at all.
  if (type.arguments.length === 0) return undefined;
  throw damaged(`${template.name} is given ${type.arguments.length} type arguments`);
}

/** Every construction of an anonymous type, in order of the methods, and then every mention of a closed one. */
export function findUses(metadata: Metadata, templates: AnonymousTypes): Use[] {
  if (templates.size === 0) return [];
  const useOf = (type: Type): Use[] => {
    const template = templateOf(templates, type);
    return template && type.kind === "class" ? [{ template, type }] : [];
  };

  const known = new Map<number, Use[]>();
  const constructedBy = (member: Token): Use[] => {
    const table = member.table === "MethodDef" ? "MethodDef" : "MemberRef";
    const key = table === "MethodDef" ? -member.row : member.row;
    let uses = known.get(key);
    if (!uses) {
      const isConstructor = metadata.string(table, member.row, "name") === ".ctor";
      known.set(key, (uses = isConstructor ? useOf(typeAt(metadata, ownerOf(metadata, member))) : []));
    }
    return uses;
  };
  const constructed = metadata
    .rows("MethodDef")
    .flatMap((method) =>
      [...new Set(membersNamedBy(metadata, method).flatMap(constructedBy))].map((use) => ({ ...use, method })),
    );

  // An open type that is only mentioned is the template's own view of itself, or a closure's view of a constructed one.
  const closedWithin = (type: Type): Use[] =>
    typesWithin(type)
      .flatMap(useOf)
      .filter((use) => typesWithin(use.type).every(({ kind }) => kind !== "variable"));
  const mentioned = [
    ...metadata.rows("TypeSpec").flatMap((row) => closedWithin(typeAt(metadata, { table: "TypeSpec", row }))),
    ...metadata.rows("MethodSpec").flatMap((row) => methodArguments(metadata, row).flatMap(closedWithin)),
  ];
  return [...constructed, ...mentioned];
}
