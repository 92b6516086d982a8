/** Finds what the `what` of `show`, `dump` and `extract` names. */
import type { Copies } from "../compare/declared/copy.js";
import { findShapes, type Found } from "../compare/query/find-shape.js";
import { findWritten } from "../compare/query/find-written.js";
import type { Inspection } from "../inspect/inspect.js";
import type { InspectOptions } from "../inspect/options.js";
import { InspectError } from "../model/error.js";
import { realPath } from "../workspace/disk/disk.js";
import { absolute, relative, slash } from "../workspace/disk/paths.js";
import { selectPackages } from "./list.js";

export interface ShowOptions extends InspectOptions {
  /** Look only in these packages. */
  readonly package?: readonly string[];
}

export type FoundAny = Found | { readonly kind: "written"; readonly copies: Copies };

export function findIn(inspection: Inspection, what: string, options: ShowOptions): Found {
  return findShapes(
    { ...inspection, packages: selectPackages(inspection, options.package) },
    what,
    spellingsIn(inspection, options),
  );
}

/** A shape, or else a declaration, schema or union. Where both start on the line that was given, the shape. */
export function findAnyIn(inspection: Inspection, what: string, options: ShowOptions): FoundAny {
  const packages = selectPackages(inspection, options.package);
  const [first, ...rest] = findWritten(inspection, what, spellingsIn(inspection, options)).filter((copy) =>
    packages.includes(copy.package),
  );
  if (!first) return findIn(inspection, what, options);
  const written = { kind: "written", copies: [first, ...rest] } as const;
  if (first.form === "schema" || /:\d+:\d+$/.test(what)) return written;
  try {
    const found = findIn(inspection, what, options);
    const line = found.kind === "shapes" ? found.site?.line : found.initializer.line;
    return line === undefined || line === first.at.line ? found : written;
  } catch (error) {
    if (error instanceof InspectError) return written;
    throw error;
  }
}

/** A file may be named from the target, from the current folder, or by the end of its path. */
export function spellingsIn({ root }: Inspection, { cwd = "." }: ShowOptions): (file: string) => string[] {
  return (file) => [slash(file).replace(/^\.\//, ""), relative(root, realPath(absolute(cwd, file)))];
}
