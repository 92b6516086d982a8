/** What an assembly puts on the wire: how its types travel, and the routes that it serves. */
import { rootsOfDefinition, type JsonFacts, type JsonSettings } from "../model/clr/json-facts.js";
import { serializerOf } from "../model/clr/serializer.js";
import { rootsOfContracts, type Payload, type Route } from "../model/table/contracts.js";
import type { PackageTable } from "../model/table/table.js";
import { printType } from "../model/types/print.js";
import { isComplete, reachableTypes, type TypeRef } from "../model/types/types.js";
import { Assemblies } from "./assemblies.js";
import { definitionsFrom } from "./json/definitions.js";
import { actionRoutesOf } from "./routes/controllers.js";

export function withContracts(pkg: PackageTable, assemblies: Assemblies, settings: JsonSettings): PackageTable {
  const types = Object.assign(assemblies.types, pkg.types);
  const actions = actionRoutesOf(assemblies);
  const declared = actions.flatMap(({ replies, body }) => [...replies, ...(body === undefined ? [] : [body])]);
  const json: JsonFacts = {
    settings,
    definitions: definitionsFrom(assemblies, [...declared, ...pkg.shapes.map(({ type }) => type)]),
  };

  const { reply, read } = serializerOf(types, json);
  const place = { file: pkg.path, line: 0, column: 0 };
  const payload = (type: TypeRef, serialize: (type: TypeRef) => TypeRef): Payload => {
    const name = printType(types, type, 80);
    // An anonymous type has no name, and reads best as its JSON.
    const isNamed = isComplete(types, type) && !name.includes("{");
    return { ...place, type: serialize(type), ...(isNamed && { name }), declared: type };
  };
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
