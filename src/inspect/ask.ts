import path from "node:path";
import type { SourcePackage } from "../analysis/joint-program.js";
import { surfaceScope, type Scope } from "../compare/scope.js";
import { NOT_KNOWN, type Assignable, type Handle, type Question } from "../model/question.js";
import type { PackageTable } from "../model/table.js";
import { absolute } from "../workspace/paths.js";
import type { Inspection } from "./inspect.js";

/** The package of a handle is its path in the inspection of its side. */
export async function askCompiler(
  left: Inspection,
  right: Inspection,
  questions: readonly Question[],
): Promise<Assignable[]> {
  const packages = new Map<string, SourcePackage>();
  const place = (handle: Handle, side: Inspection): Handle | undefined => {
    const origin = side.origins.get(handle.package);
    if (origin?.kind !== "source") return undefined;
    const { folder } = origin.plan.package;
    packages.set(folder, origin);
    if (handle.kind === "exposure") return { ...handle, package: folder };
    return {
      ...handle,
      package: folder,
      at: { ...handle.at, file: path.posix.relative(handle.package, handle.at.file) },
    };
  };
  const placed = questions.map((question) => {
    const [a, b] = [place(question.left, left), place(question.right, right)];
    return a && b && { ...question, left: a, right: b };
  });
  const askable = placed.filter((question) => question !== undefined);
  const answers = askable.length === 0 ? [] : (await import("../analysis/assignability.js")).answer(packages, askable);
  const next = answers.values();
  return placed.map((question) => (question && next.next().value) ?? NOT_KNOWN);
}

/** The absolute path of a file that a package's table names, if the package was read from source. */
export function sourcePathOf(inspection: Inspection, pkg: PackageTable, file: string): string | undefined {
  const origin = inspection.origins.get(pkg.path);
  return origin?.kind === "source"
    ? absolute(origin.plan.package.folder, path.posix.relative(pkg.path, file))
    : undefined;
}

/** Looks inside named types, and knows when two are one declaration on disk. */
export function scopeOf(side: Inspection): Scope {
  return surfaceScope(({ package: pkg, named }) => {
    const file = sourcePathOf(side, pkg, named.file);
    return file === undefined ? undefined : `${file}:${named.line}:${named.column}`;
  });
}
