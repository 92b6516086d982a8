import { surfaceLookup, type TypeLookup } from "../compare/types/type-lookup.js";
import type { Inspection } from "./inspect.js";
import { sourcePathOf } from "./source-files.js";

/** Looks inside named types, and knows when two are one declaration on disk. */
export function typeLookupOf(side: Inspection): TypeLookup {
  return surfaceLookup(({ package: pkg, named }) => {
    const file = sourcePathOf(side, pkg, named.file);
    return file === undefined ? undefined : `${file}:${named.line}:${named.column}`;
  });
}
