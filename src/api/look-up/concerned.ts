/** Which packages must be read whole for `show`: a shape is numbered in its own, and has equals only where its names occur. */
import { isUnjudged } from "../../compare/query/comparable-shapes.js";
import { parsePlace } from "../../compare/query/place.js";
import type { Typed } from "../../compare/types/type-lookup.js";
import type { PackageFacts } from "../../model/table/facts.js";
import { fingerprintsOfType, LEAST_COLLIDING_MEMBERS, nameIndexOf } from "../../model/table/name-index.js";
import { resolve } from "../../model/types/types.js";
import { absolute } from "../../workspace/disk/paths.js";
import type { FoundAny } from "../find.js";
import { isCertain, isId, namesakesOf, type Search } from "./certainty.js";

/** The facts of each package, by its folder, from a run with `matchingLiterals`. */
export type Index = ReadonlyMap<string, PackageFacts>;

/** Their folders. Undefined where the index cannot tell. */
export function packagesConcerned(search: Search, index: Index, found: FoundAny | undefined): string[] | undefined {
  const place = parsePlace(search.what);
  if (!place && !(found && (isId(search.what) || isCertain(search, found)))) return undefined;
  const files = new Set(place ? namesakesOf(search, place) : []);
  const holders = [...index].filter(([folder, facts]) =>
    facts.files.some(({ file }) => files.has(absolute(folder, file))),
  );
  const users = found ? usersOfNames(found, index) : [];
  return users && [...holders.map(([folder]) => folder), ...users];
}

function usersOfNames(found: FoundAny, index: Index): string[] | undefined {
  const types = typesOf(found);
  // Every declaration is in the index already, and an incomplete shape has no equals.
  if (found.kind === "initializer" && resolve(found.package.types, found.initializer.type).kind !== "object") return [];
  if (found.kind === "shapes" && found.site && found.shapes.every(isUnjudged)) return [];
  const fingerprints = types.map(({ package: pkg, type }) =>
    fingerprintsOfType(pkg.types, type, LEAST_COLLIDING_MEMBERS),
  );
  // The index has no small types. No literal is compared with a small declaration, but one may equal a small shape.
  if (found.kind !== "written" && fingerprints.some(({ length }) => length === 0)) return undefined;
  const wanted = new Set(fingerprints.flat());
  return [...index].flatMap(([folder, facts]) => {
    const { written, literals } = nameIndexOf(facts, LEAST_COLLIDING_MEMBERS);
    return [...written, ...literals].some((fingerprint) => wanted.has(fingerprint)) ? folder : [];
  });
}

function typesOf(found: FoundAny): readonly Typed[] {
  if (found.kind === "written") return found.copies;
  if (found.kind === "initializer") return [{ package: found.package, type: found.initializer.type }];
  return found.shapes.map(({ package: pkg, shape }) => ({ package: pkg, type: shape.type }));
}
