import path from "node:path";
import type { PackageTable } from "../model/table/table.js";
import { decode } from "../workspace/disk/decode.js";
import { absolute } from "../workspace/disk/paths.js";
import { readBytes } from "../workspace/disk/read.js";
import type { Inspection } from "./inspect.js";

/** Gives the lines of a file that a package's table names, if the package was read from source. */
export function sourceLines(
  inspection: Inspection,
): (pkg: PackageTable, file: string) => readonly string[] | undefined {
  const files = new Map<string, string[]>();
  return (pkg, file) => {
    const path = sourcePathOf(inspection, pkg, file);
    // TypeScript's line terminators, by which the sites are numbered.
    if (path !== undefined && !files.has(path))
      files.set(path, decode(readBytes(path)).text.split(/\r\n|[\n\r\u2028\u2029]/));
    return files.get(path ?? "");
  };
}

/** The absolute path of a file that a package's table names, if the package was read from source. */
export function sourcePathOf(inspection: Inspection, pkg: PackageTable, file: string): string | undefined {
  const origin = inspection.origins.get(pkg.path);
  return origin?.kind === "source"
    ? absolute(origin.plan.package.folder, path.posix.relative(pkg.path, file))
    : undefined;
}
