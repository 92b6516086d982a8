import { identifyShape } from "../model/clr/shape-ids.js";
import { groupBy } from "../model/order.js";
import { NO_FILES } from "../model/table/file-counts.js";
import { standalone } from "../model/table/shapes.js";
import type { PackageTable, Shape, Site } from "../model/table/table.js";
import { printType } from "../model/types/print.js";
import type { MutableTypes } from "../model/types/type-builder.js";
import { declareClass, declareManifest } from "./anonymous/declarations.js";
import { findUses, type AnonymousTypes } from "./anonymous/instantiations.js";
import { typeEncoder, type TypeEncoder } from "./anonymous/member-types.js";
import { namedTypesOf } from "./anonymous/named-types.js";
import { findAnonymousTypes } from "./anonymous/recognize.js";
import { byNumber, ilType, reflectionNamer, type VariableNamer } from "./anonymous/spelling.js";
import { fullName, ownerOf } from "./format/definitions.js";
import { displayName, friendsOf, identityOf, isNetmodule, ownName } from "./format/identity.js";
import type { Metadata } from "./format/metadata.js";
import { readMethodSignature } from "./format/signatures.js";

/** The table of one assembly or netmodule. `file` is its path, and that of its sites. */
export function assemblyTable(metadata: Metadata, file: string): PackageTable {
  const found = findAnonymousTypes(metadata);
  const identity = isNetmodule(metadata) ? undefined : identityOf(metadata);
  const templates = new Map(found.map((template) => [template.row, template]));
  const types: MutableTypes = {};
  const encoder = typeEncoder(metadata, templates, types);
  const shapes = shapesOf(metadata, templates, encoder, types, file);
  return {
    name: ownName(metadata),
    version: identity?.version ?? "0.0.0.0",
    path: file,
    dependencies: metadata.rows("AssemblyRef").map((row) => metadata.string("AssemblyRef", row, "name")),
    files: { ...NO_FILES, read: 1 },
    templates: found.map(({ row, name, members, evidence }) => ({
      name,
      members: members.map((member) => member.name),
      metadata: { evidence, declaration: declareClass(metadata, row) },
    })),
    shapes,
    initializers: [],
    namedTypes: namedTypesOf(metadata, encoder, types, file),
    exportedTypes: [],
    exposures: [],
    foreignTypes: [],
    casts: [],
    suppressions: [],
    types,
    diagnostics: [],
    assembly: {
      fullName: identity ? displayName(identity) : ownName(metadata),
      internalsVisibleTo: friendsOf(metadata),
      manifest: declareManifest(metadata),
    },
  };
}

/** In the order of their templates, and within one in the order of their first sites. */
function shapesOf(
  metadata: Metadata,
  templates: AnonymousTypes,
  { encode }: TypeEncoder,
  types: MutableTypes,
  file: string,
): Shape[] {
  const uses = findUses(metadata, templates).sort((a, b) => a.template.row - b.template.row);
  const qualifiedName = reflectionNamer(metadata);
  const nameOfMethod = methodNamer(metadata, templates);
  const siteIn = (method: number): Site => {
    return { kind: "method", file, line: 0, column: 0, endLine: 0, endColumn: 0, owner: nameOfMethod(method) };
  };
  const bySignature = groupBy(uses, ({ type }) => ilType(metadata, type, byFirstUse("!T")));
  return [...bySignature].map(([signature, group]) => {
    const [{ template, type }] = group;
    return {
      ...identifyShape(types, standalone(encode(type)), signature),
      template: template.name,
      open: false,
      exported: false,
      sites: [...new Set(group.flatMap(({ method }) => method ?? []))].map(siteIn),
      metadata: { assemblyQualifiedName: qualifiedName(type, byFirstUse("T")), signature },
    };
  });
}

/** Numbers type parameters as the table does, so that a generic method and its closure construct one shape. */
function byFirstUse(prefix: string): VariableNamer {
  const names = new Map<string, string>();
  return (variable) => {
    const name = names.get(byNumber(variable)) ?? `${prefix}${names.size}`;
    names.set(byNumber(variable), name);
    return name;
  };
}

/** `Namespace.Type::Method`, with its parameters if it is overloaded. */
function methodNamer(metadata: Metadata, templates: AnonymousTypes): (method: number) => string {
  const scratch: MutableTypes = {};
  const { encode } = typeEncoder(metadata, templates, scratch);
  const nameOf = (method: number): string => metadata.string("MethodDef", method, "name");
  const methodsByType = new Map<number, ReadonlyMap<string, readonly number[]>>();
  return (method) => {
    const owner = ownerOf(metadata, { table: "MethodDef", row: method });
    const siblings = methodsByType.get(owner.row) ?? groupBy(metadata.list("TypeDef", owner.row, "methods"), nameOf);
    methodsByType.set(owner.row, siblings);
    const name = `${fullName(metadata, owner)}::${nameOf(method)}`;
    if (siblings.get(nameOf(method))?.length === 1) return name;
    const { parameters } = readMethodSignature(metadata.blob("MethodDef", method, "signature"));
    return `${name}(${parameters.map((type) => printType(scratch, standalone(encode(type)), 80)).join(", ")})`;
  };
}
