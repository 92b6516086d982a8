import { NO_FILES, sumFiles } from "../../dist/model/table/file-counts.js";
import { buildShapes } from "../../dist/model/table/shapes.js";
import { addType } from "../../dist/model/types/type-builder.js";

/**
 * A table made without the compiler, of `packages` packages with `shapes` shapes each. All have `{ pageNo, perPage }`,
 * and each tenth has an `{ id, total, paid }` of its own. Any other shape has a member `only<package>x<shape>`.
 */
export function generatedTable(packages, shapes) {
  const tables = Array.from({ length: packages }, (_, p) => generatedPackage(p, shapes));
  return { packages: tables, files: sumFiles(tables.map(({ files }) => files)), diagnostics: [] };
}

function generatedPackage(p, shapes) {
  const name = `p${String(p).padStart(3, "0")}`;
  const types = {};
  const objectOf = (members) =>
    addType(types, {
      kind: "object",
      members: Object.entries(members).map(([member, primitive]) => ({
        name: member,
        type: addType(types, { kind: "primitive", name: primitive }),
        optional: false,
        readonly: false,
      })),
    });
  const membersAt = (s) => {
    if (s === 0) return { pageNo: "number", perPage: "number" };
    if (s === 1 && p % 10 === 0) return { id: "string", total: p % 20 === 0 ? "number" : "string", paid: "boolean" };
    return { [`only${p}x${s}`]: "string", [`count${s % 97}`]: "number", [`flag${s % 89}`]: "boolean", note: "string" };
  };
  const sites = Array.from({ length: shapes }, (_, s) => {
    const file = `${name}/src/f${String(Math.floor(s / 20)).padStart(4, "0")}.ts`;
    const line = 1 + (s % 20);
    const site = { kind: "type", file, line, column: 10, endLine: line, endColumn: 80, owner: `run${s}() > options` };
    return { site, type: objectOf(membersAt(s)) };
  });
  const lists = ["dependencies", "initializers", "namedTypes", "exportedTypes", "exposures", "foreignTypes", "casts"];
  return {
    ...Object.fromEntries([...lists, "suppressions", "diagnostics"].map((list) => [list, []])),
    name,
    version: "1.0.0",
    path: name,
    files: { ...NO_FILES, read: Math.ceil(shapes / 20) },
    types,
    ...buildShapes(types, sites),
  };
}
