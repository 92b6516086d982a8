/** Whether what was found in part of a table is what the whole would give, where a literal may be found instead. */
import type { FoundShapes } from "../../compare/query/find-shape.js";
import { parsePlace, type Place } from "../../compare/query/place.js";
import type { Inspection } from "../../inspect/inspect.js";
import type { Position } from "../../model/order.js";
import { allShapes, type Facets, type PackagedShape } from "../../model/table/table.js";
import { membersOf } from "../../model/types/types.js";
import { decode } from "../../workspace/disk/decode.js";
import { absolute, relative } from "../../workspace/disk/paths.js";
import { orUndefined, readBytes } from "../../workspace/disk/read.js";
import { spellingsIn, type FoundAny, type ShowOptions } from "../find.js";

export interface Search {
  readonly inspection: Inspection;
  readonly facets: Facets;
  readonly what: string;
  readonly options: ShowOptions;
}

/** A shorter one may be the start of a literal's id too. */
export function isId(what: string): boolean {
  return /^[0-9a-f]{8,16}$/i.test(what);
}

/** It could be declared, and is neither the start of an id nor a synthesized name. */
export function isTypeName(what: string): boolean {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(what) && !/^[0-9a-f]+$|AnonymousType/i.test(what);
}

export function isCertain(search: Search, found: FoundAny): boolean {
  const { inspection, facets, what } = search;
  if (found.kind === "initializer") return false;
  if (found.kind === "shapes" && !found.shapes.every(hasSeveralNames)) return false;
  if (isId(what)) return found.kind === "written" || facets.written === true || !hasUnresolvedKin(inspection, found);
  const place = parsePlace(what);
  if (found.kind === "shapes") return place !== undefined && isFirstAt(search, place, found);
  const [{ form, family, at }] = found.copies;
  if (form === "schema" || place?.column !== undefined) return true;
  if (place) return !mayStartShape(lineAt(inspection.root, at), form === "enum" || family === "members");
  const isExportPath = [...inspection.origins.values()].some(
    (origin) => origin.kind === "source" && origin.exportPaths.some(([, path]) => path === what),
  );
  return isTypeName(what) && facets.exports && !isExportPath;
}

/** Inline types with fewer are read only with the literals. */
function hasSeveralNames({ package: pkg, shape }: PackagedShape): boolean {
  return membersOf(pkg.types, shape.type).filter(({ kind }) => kind === undefined).length > 1;
}

/** A shape that lacks an import is compared as it is written, which takes the `written` facet. */
function hasUnresolvedKin(inspection: Inspection, { shapes }: FoundShapes): boolean {
  const namesOf = ({ package: pkg, shape }: PackagedShape): string =>
    membersOf(pkg.types, shape.type)
      .map(({ name }) => name)
      .sort()
      .join();
  const names = new Set(shapes.map(namesOf));
  return allShapes(inspection).some((item) => !item.shape.complete && names.has(namesOf(item)));
}

/** The site starts where it was looked for, and no other file can be meant. */
function isFirstAt(search: Search, place: Place, { site }: FoundShapes): boolean {
  const { root } = search.inspection;
  const spellings = spellingsIn(search.inspection, search.options)(place.file);
  const namesakes = namesakesOf(search, place);
  if (site?.line !== place.line || (namesakes.length > 1 && site.file !== spellings[0])) return false;
  return site.column === (place.column ?? (lineAt(root, site)?.indexOf("{") ?? -1) + 1);
}

/** The files that a place may be in, with absolute paths. */
export function namesakesOf({ inspection, options }: Search, place: Place): string[] {
  const spellings = spellingsIn(inspection, options)(place.file);
  return [...inspection.origins.values()]
    .flatMap((origin) =>
      origin.kind === "source" ? origin.read.map((file) => absolute(origin.plan.package.folder, file)) : [],
    )
    .filter((file) => spellings.some((given) => `/${relative(inspection.root, file)}`.endsWith(`/${given}`)));
}

/** It has a brace other than that of a declaration's body, or it could not be read. */
export function mayStartShape(line: string | undefined, mayHaveBody: boolean): boolean {
  const opensBody =
    /^\s*(?:(?:export|declare|const)\s+)*(?:interface|enum|type)\s+[\w$]+(?:<[^{]*>)?(?:\s+extends\s[\w$., ]+|\s*=)?\s*\{/;
  return (mayHaveBody ? line?.replace(opensBody, "") : line)?.includes("{") ?? true;
}

export function lineAt(root: string, { file, line }: Omit<Position, "column">): string | undefined {
  return orUndefined(() => decode(readBytes(absolute(root, file))).text)?.split(/\r\n|[\n\r\u2028\u2029]/)[line - 1];
}
