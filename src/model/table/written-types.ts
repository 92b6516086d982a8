/** What a table holds with the `written` facet: all that people spell out beside inline object types, and what ties copies. */
import type { Position, Span } from "../order.js";
import type { Declaration, TypeRef } from "../types/types.js";

/** A declaration, a schema or an inline union of literals. It starts at its name, or without one at its first token. */
export interface WrittenType extends Span {
  readonly form: "interface" | "alias" | "enum" | "schema" | "union";
  /** What it is declared as. An inline union, and a schema that is not a constant of its own, have none. */
  readonly declaration?: Declaration;
  readonly scope?: "local" | "file" | "module" | "global";
  /** The declarations around it, as for a site. */
  readonly owner: string;
  /** Of one without a name: as `Site.holder`. */
  readonly holder?: string;
  /** An enum is an object type of its members' values, and a schema is the type of what it accepts. */
  readonly type: TypeRef;
  /** It takes members from another type or schema, or the compiler holds it to one, so it cannot drift from that one. */
  readonly derived?: true;
  /** Others may add to it, or it describes code that is not ours: it stands in `declare global` or `declare module`. */
  readonly ambient?: true;
  /** Of an inline union: as `Site.overloads`. */
  readonly overloads?: string;
  readonly generated?: true;
}

/** A value of the type that is written at `from` becomes one of the type that is written at `to`. */
export interface Flow {
  /** `passed` as it is, or `converted` by a literal or a function that builds the one from the other. */
  readonly how: "passed" | "converted";
  readonly from: Position;
  readonly to: Position;
}

export interface WrittenFacts {
  readonly types: readonly WrittenType[];
  readonly flows: readonly Flow[];
  /** How many interfaces and inline types have a member of each name. */
  readonly memberNames: readonly (readonly [name: string, count: number])[];
  /** The identifiers that start with a capital, which a new type must not be called. */
  readonly takenNames: readonly string[];
}

export function mergeWritten(files: readonly WrittenFacts[]): WrittenFacts {
  const counts = new Map<string, number>();
  for (const [name, count] of files.flatMap((file) => file.memberNames))
    counts.set(name, count + (counts.get(name) ?? 0));
  return {
    types: files.flatMap((file) => file.types),
    flows: files.flatMap((file) => file.flows),
    memberNames: [...counts],
    takenNames: [...new Set(files.flatMap((file) => file.takenNames))],
  };
}

/** Marks the module of a type that is known only by the import that names it. No file's path starts like this. */
export const NOT_INSTALLED = "?";
