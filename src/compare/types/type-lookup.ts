import type { NamedType, PackageTable, Table } from "../../model/table/table.js";
import { printType } from "../../model/types/print.js";
import {
  declarationKey,
  resolve,
  type Declaration,
  type TypeNode,
  type TypeRef,
  type Types,
} from "../../model/types/types.js";

/** A type, with the package whose `types` it refers to. */
export interface Typed {
  readonly package: PackageTable;
  readonly type: TypeRef;
}

export interface Definition {
  readonly package: PackageTable;
  readonly named: NamedType;
}

/** How one side of a comparison looks inside the named types that it mentions. */
export interface TypeLookup {
  readonly define: (from: PackageTable, declaration: Declaration) => Definition | undefined;
  /** Equal for two definitions only if they are one and the same declaration on disk. */
  readonly originOf?: (definition: Definition) => string | undefined;
}

/** Sees every named type that a package refers to. Needs the `surface` facet. */
export function surfaceLookup(originOf?: TypeLookup["originOf"]): TypeLookup {
  const indexes = new Map<PackageTable, Map<string, NamedType>>();
  return {
    originOf,
    define: (pkg, declaration) => {
      let index = indexes.get(pkg);
      if (!index) {
        index = new Map(
          [...pkg.foreignTypes, ...pkg.namedTypes].map((named) => [declarationKey(named.declaration), named]),
        );
        indexes.set(pkg, index);
      }
      const named = index.get(declarationKey(declaration));
      return named && { package: pkg, named };
    },
  };
}

/** Sees the plain records of a table. Needs the `records` facet. */
export function recordLookup(table: Table): TypeLookup {
  const index = new Map<string, Definition[]>();
  for (const pkg of table.packages) {
    for (const named of pkg.namedTypes.filter(({ record }) => record)) {
      const key = declarationKey(named.declaration);
      index.set(key, [...(index.get(key) ?? []), { package: pkg, named }]);
    }
  }
  return {
    define: (from, declaration) => {
      const all = index.get(declarationKey(declaration));
      return all?.find((definition) => definition.package === from) ?? all?.[0];
    },
  };
}

export interface Opened {
  readonly node: TypeNode;
  readonly definition?: Definition;
  readonly body?: Typed;
  /** Tells two types of one spelling apart. */
  readonly label: string;
  readonly origin?: string;
}

export function open(lookup: TypeLookup, typed: Typed): Opened {
  const node = nodeOf(typed);
  if (node.kind !== "named") return { node, body: typed, label: textOf(typed) };
  const { name, module, package: pkg } = node.declaration;
  const definition = node.value ? undefined : lookup.define(typed.package, node.declaration);
  const type = definition?.named.body;
  return {
    node,
    definition,
    body: definition && type !== undefined ? { package: definition.package, type } : undefined,
    label: `${name} (${module === "" ? `global, ${pkg}` : `${pkg}/${module}`})`,
    origin: definition && lookup.originOf?.(definition),
  };
}

export function nodeOf({ package: pkg, type }: Typed): TypeNode {
  return resolve(pkg.types, type);
}

/** A type that is compared with many others differs from most of them. */
const texts = new WeakMap<Types, Map<TypeRef, string>>();

export function textOf({ package: { types }, type }: Typed): string {
  let known = texts.get(types);
  if (!known) texts.set(types, (known = new Map<TypeRef, string>()));
  let text = known.get(type);
  if (text === undefined) known.set(type, (text = printType(types, type, 160)));
  return text;
}
