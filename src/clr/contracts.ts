/** What an assembly puts on the wire: how its types travel, and the routes that it serves. */
import { rootsOfDefinition, type JsonFacts } from "../model/clr/json-facts.js";
import { serializerOf } from "../model/clr/serializer.js";
import { rootsOfContracts, type Payload, type Route } from "../model/table/contracts.js";
import type { PackageTable } from "../model/table/table.js";
import { printType } from "../model/types/print.js";
import { reachableTypes, type TypeRef } from "../model/types/types.js";
import { Assemblies, type Neighbours } from "./assemblies.js";
import type { Metadata } from "./format/metadata.js";
import { definitionsFrom } from "./json/definitions.js";
import { settingsOf } from "./json/settings.js";
import { actionRoutesOf } from "./routes/controllers.js";

export interface Surroundings {
  readonly neighbours: Neighbours;
  /** The names of the application's assemblies, any of which may set the options of all. */
  readonly application: readonly string[];
}

export function withContracts(pkg: PackageTable, metadata: Metadata, around: Surroundings): PackageTable {
  const assemblies = new Assemblies(metadata, around.neighbours);
  const types = Object.assign(assemblies.types, pkg.types);
  const actions = actionRoutesOf(assemblies);
  const declared = actions.flatMap(({ replies, body }) => [...replies, ...(body === undefined ? [] : [body])]);
  const json: JsonFacts = {
    settings: settingsOf(assemblies, around.application),
    definitions: definitionsFrom(assemblies, [...declared, ...pkg.shapes.map(({ type }) => type)]),
  };

  const { reply, read } = serializerOf(types, json);
  const place = { file: pkg.path, line: 0, column: 0 };
  const payload = (type: TypeRef, serialize: (type: TypeRef) => TypeRef): Payload => ({
    ...place,
    type: serialize(type),
    name: printType(types, type, 80).replaceAll("readonly ", ""),
    declared: type,
  });
  const routes = actions.map(({ replies, body, ...action }): Route => ({
    ...place,
    framework: "ASP.NET Core",
    ...action,
    replies: replies.map((type) => payload(type, reply)),
    ...(body !== undefined && { body: payload(body, read) }),
    ignoresCase: true,
  }));
  const roots = [...json.definitions.flatMap(rootsOfDefinition), ...rootsOfContracts({ routes })];
  return {
    ...pkg,
    ...(routes.length > 0 && { routes }),
    types: { ...pkg.types, ...reachableTypes(types, roots) },
    diagnostics: assemblies.diagnostics,
    assembly: pkg.assembly && { ...pkg.assembly, json },
  };
}
