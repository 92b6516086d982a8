/** The object types of a .NET server and of a TypeScript client, in one form. */
import type { Position } from "../../../model/order.js";
import type { PackagedShape, PackageTable } from "../../../model/table/table.js";
import { addType, type MutableTypes } from "../../../model/types/type-builder.js";
import {
  childrenOf,
  declarationKey,
  keyOf,
  membersOf,
  resolve,
  type TypeRef,
  type Types,
} from "../../../model/types/types.js";
import type { JsonSide } from "../../contracts/judge-json.js";
import type { WirePackage } from "../dotnet-json.js";
import { clientJson } from "./client-json.js";

/** One side of a pair. */
export interface WireType extends JsonSide {
  /** In an assembly, `owner` is the class or the method. */
  readonly at: Position & { readonly owner?: string };
  /** What its author calls it. */
  readonly name?: string;
  readonly shape?: PackagedShape;
}

export interface ObjectType extends WireType {
  /** Its members' names, folded, so that two spellings of one name meet. */
  readonly members: ReadonlySet<string>;
}

export interface ServerType extends ObjectType {
  /** What the server accepts for it in a request's body. */
  readonly read: JsonSide;
  /** How the server's routes use it. Absent where it has none. */
  readonly use?: "reply" | "body" | "neither";
}

export interface ClientType extends ObjectType {
  /** It is only ever an object literal: a value, and not a claim. */
  readonly isValue: boolean;
}

/** Entity Framework describes each table by an anonymous type of column builders, which has the names of real data. */
const MIGRATIONS = "Microsoft.EntityFrameworkCore.Migrations.";

export function fold(name: string): string {
  return name.toLowerCase().replace(/[_-]/g, "");
}

/** Equal for two objects with the same member names, whatever the depth at which each was opened. */
export function signatureOf(types: Types, ref: TypeRef): string {
  return JSON.stringify(namesOf(types, ref).sort());
}

/** Those of every object in the types, at any depth. */
export function signaturesWithin(sides: readonly JsonSide[]): Set<string> {
  const signatures = new Set<string>();
  const seen = new Set<string>();
  const visit = (types: Types, ref: TypeRef): void => {
    if (seen.has(keyOf(ref))) return;
    seen.add(keyOf(ref));
    const node = resolve(types, ref);
    if (node.kind === "object") signatures.add(signatureOf(types, ref));
    for (const child of childrenOf(node)) visit(types, child);
  };
  for (const { types, refs } of sides) for (const ref of refs) visit(types, ref);
  return signatures;
}

export function serverTypes(packages: readonly WirePackage[]): ServerType[] {
  const usedIn = (use: "replies" | "body"): Set<string> =>
    signaturesWithin(
      packages.map(({ types, routes = [] }) => ({
        types,
        refs: routes.flatMap((route) => route[use] ?? []).map(({ type }) => type),
      })),
    );
  const [replies, bodies] = [usedIn("replies"), usedIn("body")];
  const hasRoutes = packages.some(({ routes }) => routes);
  const describe = ({ types }: WirePackage, written: TypeRef, read: TypeRef): Omit<ServerType, "at"> => ({
    ...objectType(types, written),
    read: { types, refs: [read] },
    ...(hasRoutes && {
      use: replies.has(signatureOf(types, written))
        ? "reply"
        : bodies.has(signatureOf(types, read))
          ? "body"
          : "neither",
    }),
  });
  const shapes = packages.flatMap((pkg) =>
    pkg.shapes
      .filter(({ metadata }) => !metadata?.signature.includes(MIGRATIONS))
      .map((shape) => ({
        ...describe(pkg, shape.type, shape.type),
        at: shape.sites[0] ?? { file: pkg.path, line: 0, column: 0, owner: shape.template },
        shape: { package: pkg, shape },
      })),
  );
  const classes = new Map<string, ServerType>();
  for (const pkg of packages) {
    for (const { declaration, written, read } of pkg.classes) {
      const key = declarationKey(declaration);
      const file = declaration.package === pkg.name ? pkg.path : `${declaration.package}.dll`;
      const at = { file, line: 0, column: 0, owner: declaration.module };
      if (!classes.has(key)) classes.set(key, { ...describe(pkg, written, read), at, name: declaration.name });
    }
  }
  return [...shapes, ...classes.values()].filter(({ members }) => members.size > 0);
}

export function clientTypes(packages: readonly PackageTable[]): ClientType[] {
  const all = packages.flatMap((pkg): ClientType[] => {
    const types: MutableTypes = { ...pkg.types };
    const json = clientJson(pkg, types);
    const shapes = pkg.shapes.map((shape) => {
      const inline = shape.sites.find(({ kind }) => kind === "type");
      const { file, line, column } = inline ?? shape.sites[0] ?? { file: pkg.path, line: 0, column: 0 };
      return {
        ...objectType(types, json(shape.type)),
        at: { file, line, column },
        shape: { package: pkg, shape },
        isValue: !inline,
      };
    });
    const named = pkg.namedTypes
      .filter(({ nominal }) => !nominal)
      .map(({ declaration, file, line, column }) => ({
        ...objectType(types, json(addType(types, { kind: "named", declaration, arguments: [] }))),
        at: { file, line, column },
        name: declaration.name,
        isValue: false,
      }));
    return [...shapes, ...named];
  });
  return all.filter(({ members }) => members.size > 0);
}

function objectType(types: Types, ref: TypeRef): Omit<ObjectType, "at"> {
  return { types, refs: [ref], members: new Set(namesOf(types, ref).map(fold)) };
}

function namesOf(types: Types, ref: TypeRef): string[] {
  return membersOf(types, ref).flatMap(({ name, kind }) => (kind === undefined ? name : []));
}
