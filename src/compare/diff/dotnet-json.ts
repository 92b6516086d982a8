/** An assembly's table with its shapes, classes and routes as their values travel in JSON. */
import { WEB_DEFAULTS } from "../../model/clr/json-facts.js";
import { NAMING } from "../../model/clr/json-names.js";
import { serializerOf } from "../../model/clr/serializer.js";
import { identifyShape } from "../../model/clr/shape-ids.js";
import type { Payload } from "../../model/table/contracts.js";
import type { PackageTable } from "../../model/table/table.js";
import { addType, type MutableTypes } from "../../model/types/type-builder.js";
import type { Declaration, TypeRef } from "../../model/types/types.js";

export interface WireOptions {
  /** False keeps members' names as they are declared, whatever the assembly's settings. */
  readonly camelCase: boolean;
}

export interface WireClass {
  readonly declaration: Declaration;
  readonly written: TypeRef;
  readonly read: TypeRef;
}

export interface WirePackage extends PackageTable {
  readonly classes: readonly WireClass[];
}

/** Names, sites and metadata stay the assembly's own. A type that cannot be mapped makes its shape incomplete. */
export function onTheWire(pkg: PackageTable, { camelCase }: WireOptions): WirePackage {
  const { settings, definitions } = pkg.assembly?.json ?? { settings: WEB_DEFAULTS, definitions: [] };
  const naming = camelCase ? settings.naming : "declared";
  const types: MutableTypes = { ...pkg.types };
  const { write, read, reply } = serializerOf(types, { settings: { ...settings, naming }, definitions });
  const again = (payload: Payload, serialize: (type: TypeRef) => TypeRef): Payload =>
    camelCase || payload.declared === undefined ? payload : { ...payload, type: serialize(payload.declared) };
  return {
    ...pkg,
    templates: pkg.templates.map((template) => ({
      ...template,
      members: template.members.map(NAMING[naming === "unknown" ? "declared" : naming]),
    })),
    shapes: pkg.shapes.map((shape) => ({
      ...shape,
      ...identifyShape(types, write(shape.type), shape.metadata?.signature ?? shape.id),
    })),
    classes: definitions.flatMap(({ kind, declaration }) => {
      if (kind !== "class") return [];
      const type = addType(types, { kind: "named", declaration, arguments: [] });
      return { declaration, written: write(type), read: read(type) };
    }),
    routes: pkg.routes?.map((route) => ({
      ...route,
      replies: route.replies.map((payload) => again(payload, reply)),
      body: route.body && again(route.body, read),
    })),
    namedTypes: [],
    foreignTypes: [],
    types,
  };
}
