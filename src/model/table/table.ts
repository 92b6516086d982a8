/** The tables: plain, serializable data, at which analysis, caches, workers, snapshots and the .NET reader all meet. */
import type { AssemblyFacts, ShapeMetadata, TemplateMetadata } from "../clr/assembly.js";
import type { Position, Span } from "../order.js";
import type { Declaration, TypeRef, Types } from "../types/types.js";
import type { Cast, Suppression } from "./casts-and-ignores.js";
import type { Contracts } from "./contracts.js";
import type { Diagnostic } from "./diagnostics.js";
import type { FileCounts } from "./file-counts.js";
import type { WrittenFacts } from "./written-types.js";

/** A literal that is itself an argument of a call. */
export interface Call {
  /** As written, less arguments: `res.render`. */
  readonly callee: string;
  /** The name it is declared under, where an import renames it. */
  readonly declaredName?: string;
  /** From 0. */
  readonly argument: number;
}

/**
 * What an inline type is written for. A `constraint` bounds a type parameter, and a `pattern` is tested by a
 * conditional type: neither describes a value.
 */
export type Role =
  "parameter" | "return" | "member" | "variable" | "alias" | "assertion" | "argument" | "constraint" | "pattern";

export interface Spread {
  readonly member: string;
  readonly declaredBy: string;
}

/** A place that creates an anonymous type. In a .NET assembly it is a `method`, named by `owner`, at line 0. */
export interface Site extends Span {
  readonly kind: "type" | "literal" | "method";
  /** The declarations around it, as in `UserService.find() > options`. */
  readonly owner: string;
  /** Of an inline type: the role of the outermost type expression that it is part of. */
  readonly role?: Role;
  /** What has this type: a parameter, member or variable as `user`, a result as `load()`, their elements as `users[]`. */
  readonly holder?: string;
  /** The literal is passed to `unknown`, `any`, `object`, `{}` or `Record<string, unknown>`. */
  readonly erased?: true;
  /** It is no copy of anything: it defines a schema, is an argument of a query builder, or restates an inherited signature. */
  readonly purpose?: "schema" | "query" | "implementation";
  readonly spreads?: readonly Spread[];
  readonly call?: Call;
  /** `line:column` of the site that this one is nested in. */
  readonly parent?: string;
  /** Equal, within a package, for sites in the overloads, the declaration and the implementation of one function. */
  readonly overloads?: string;
  /** With `overloads`: `line:column` of the one signature that the site is in. */
  readonly signature?: string;
  /** Its file says that a tool wrote it. */
  readonly generated?: true;
  /** Equal, within a file, for sites in the arms of one union, conditional or array. One key per union around it. */
  readonly unions?: readonly string[];
  /** The shortest way for a consumer to reach it, as in `getUser() > return > address`. */
  readonly exportPath?: string;
}

/** An object literal written against a declared type. */
export interface Initializer extends Span {
  readonly owner: string;
  /** The declared type. Of a union, the arm that the literal fits, where only one does. */
  readonly type: TypeRef;
  /** In run-time order, those from spreads included. */
  readonly keys: readonly string[];
  /** It has a spread or a computed key, so its keys at run time may be others. */
  readonly dynamic?: true;
  /** It may have keys that cannot be seen. */
  readonly open?: true;
  /** It is only spread into another literal. */
  readonly fragment?: true;
  readonly generated?: true;
  readonly call?: Call;
}

export interface Template {
  /** ``<>f__AnonymousType0`2`` */
  readonly name: string;
  readonly members: readonly string[];
  readonly metadata?: TemplateMetadata;
}

export interface Shape {
  readonly id: string;
  readonly structuralId: string;
  /** The name of its template. */
  readonly template: string;
  /** An object type: `membersOf(types, shape.type)` gives the members. */
  readonly type: TypeRef;
  /** An incomplete shape has one site and ids of its own, for unknown is never equal. */
  readonly complete: boolean;
  /** Of an incomplete inline type: the same with each missing import identified by its module and name, if all can be. */
  readonly asWritten?: TypeRef;
  readonly open: boolean;
  readonly exported: boolean;
  /** The shortest among its sites. */
  readonly exportPath?: string;
  readonly sites: readonly Site[];
  readonly metadata?: ShapeMetadata;
}

export interface NamedType extends Position {
  readonly declaration: Declaration;
  readonly kind: "interface" | "class" | "enum" | "alias";
  readonly typeParameters: readonly string[];
  /**
   * What is inside, inherited members included: an object type, or for an enum or a recursive alias any type.
   * Its parameter `i` is the i-th of `typeParameters`. Without the `surface` facet only a `record` has one.
   */
  readonly body?: TypeRef;
  /** Small and plain enough for an anonymous shape to be its twin. */
  readonly record?: true;
  /** It has private or protected members, so no other type fits it. */
  readonly nominal?: true;
  /** Who can name it: only the code around it, its file, any file that imports its module, or every file. */
  readonly scope: "local" | "file" | "module" | "global";
}

/** A name that an entry point exports and that refers to a named type. */
export interface ExportedType {
  /** A key of `exports`: `.` or `./client`. */
  readonly entry: string;
  readonly name: string;
  readonly declaration: Declaration;
}

/** Anything that an entry point exports, as the start of an export path. */
export interface ExportedName {
  readonly path: string;
  /** Where the same thing is exported under several names, the one that its exposures start with. */
  readonly as: string;
}

/** An installed package that a package imports. */
export interface Installed {
  readonly name: string;
  readonly version: string;
}

/** Whether consumers read a value of a type, supply one, or both. */
export type Usage = "read" | "supply" | "both";

/** An object type as a consumer meets it at one path. Its position is that of its declaration. */
export interface Exposure extends Position {
  readonly path: string;
  /** The path with parameters by position, so that it outlasts a renaming. Arms of a union and overloads share one. */
  readonly key: string;
  /** The key of the exposure that this one is inside. */
  readonly parent?: string;
  readonly type: TypeRef;
  /** All that can stand at the path, where that is more than `type`: a union that it is an arm of. */
  readonly slot?: TypeRef;
  readonly usage: Usage;
}

export interface PackageTable extends Contracts {
  readonly name: string;
  readonly version: string;
  /** Its folder, or an assembly's file: the key of a package. Like every path here, relative to the target with `/`. */
  readonly path: string;
  /** The names in every dependency field of its manifest. */
  readonly dependencies: readonly string[];
  /** Of an Nx project or a Deno member: the name in the `package.json` around it, which its declarations bear. */
  readonly partOf?: string;
  readonly installed?: readonly Installed[];
  readonly files: FileCounts;
  readonly templates: readonly Template[];
  /** In order of first site. */
  readonly shapes: readonly Shape[];
  readonly initializers: readonly Initializer[];
  readonly written?: WrittenFacts;
  readonly namedTypes: readonly NamedType[];
  readonly exportedTypes: readonly ExportedType[];
  readonly exportedNames?: readonly ExportedName[];
  readonly exposures: readonly Exposure[];
  /** The named types of other packages that this one's types refer to, less those of the standard library. */
  readonly foreignTypes: readonly NamedType[];
  readonly casts: readonly Cast[];
  readonly suppressions: readonly Suppression[];
  readonly types: Types;
  readonly diagnostics: readonly Diagnostic[];
  /** Present for a .NET assembly. */
  readonly assembly?: AssemblyFacts;
}

/** The costly parts of a table, each computed only on request. Inline types are always there. */
export interface Facets {
  /** Literal sites and initializers. */
  readonly literals: boolean;
  /** Without `literals`: the sites of those that have the member names of a written type. Needs `written`. See `name-index.ts`. */
  readonly matchingLiterals?: boolean;
  /** With `matchingLiterals`: also those that a collision which is not minor can hold, initializers among them. */
  readonly collidingLiterals?: boolean;
  /** Without `literals`: the inline types that have one member or none, as the overloads of a function do. */
  readonly loneMembers?: boolean;
  /** `exported` and `exportPath`. */
  readonly exports: boolean;
  /** `written`, and `asWritten` of shapes: what it takes to compare declarations, unions and schemas. */
  readonly written?: boolean;
  /** `exportedNames`, `exposures`, `foreignTypes` and the body of every named type: what it takes to look inside. Implies `exports`. */
  readonly surface: boolean;
  /** The body of every `record`. Without it, only of those that have the member names of a shape in their package. */
  readonly records: boolean;
  /** `casts`. */
  readonly casts: boolean;
  /** `routes`, `mounts` and `calls`. */
  readonly contracts?: boolean;
}

export const LIST_FACETS: Facets = { literals: true, exports: true, surface: false, records: true, casts: false };
export const COLLISION_FACETS: Facets = { ...LIST_FACETS, written: true, contracts: true };
export const NOTABLE_FACETS: Facets = {
  ...COLLISION_FACETS,
  literals: false,
  matchingLiterals: true,
  collidingLiterals: true,
};
export const ALL_FACETS: Facets = {
  written: true,
  literals: true,
  exports: true,
  surface: true,
  records: true,
  casts: true,
  contracts: true,
};

export interface Table {
  /** In code-unit order of their paths. */
  readonly packages: readonly PackageTable[];
  /** With those of packages that have nothing to read, and so no table. */
  readonly files: FileCounts;
  /** All of them: the workspace's, then each package's. */
  readonly diagnostics: readonly Diagnostic[];
}

/** A shape with the package whose `types` it refers to. */
export interface PackagedShape {
  readonly package: PackageTable;
  readonly shape: Shape;
}

export function allShapes(table: Table): PackagedShape[] {
  return table.packages.flatMap((pkg) => pkg.shapes.map((shape) => ({ package: pkg, shape })));
}

/** `file:line:column`, or for a site in an assembly `file: method`. */
export function locate(place: Position & { readonly owner?: string }): string {
  if (place.line !== 0) return `${place.file}:${place.line}:${place.column}`;
  return place.owner ? `${place.file}: ${place.owner}` : place.file;
}
