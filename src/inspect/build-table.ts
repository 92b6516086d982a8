import { joinContracts } from "../model/table/contracts.js";
import type { PackageFacts } from "../model/table/facts.js";
import { countFiles } from "../model/table/file-counts.js";
import { buildShapes } from "../model/table/shapes.js";
import { locate, type PackageTable } from "../model/table/table.js";
import { mergeWritten } from "../model/table/written-types.js";
import type { PackagePlan } from "../workspace/plan.js";
import { fileStatuses } from "./file-statuses.js";

/** Puts the facts of a package's files together. Its paths are relative to the package. */
export function buildTable(plan: PackagePlan, facts: PackageFacts): PackageTable {
  const { name, version, dependencies, tool, partOf } = plan.package;
  const { files, types } = facts;
  const exportPaths = new Map(facts.exportPaths);
  const sites = files
    .flatMap((file) => file.sites)
    .map((typed) => {
      const exportPath = exportPaths.size === 0 ? undefined : exportPaths.get(locate(typed.site));
      return exportPath === undefined ? typed : { ...typed, site: { ...typed.site, exportPath } };
    });
  const written = files.flatMap((file) => file.written ?? []);
  const diagnostics = [...facts.diagnostics, ...files.flatMap((file) => file.diagnostics)];
  return {
    name,
    version,
    path: ".",
    // Projects of Nx and Deno import one another without declaring it.
    dependencies: tool ? [...new Set([...dependencies, ...facts.importedPackages])].sort() : dependencies,
    ...(partOf && { partOf: partOf.name }),
    installed: facts.installed,
    files: countFiles(fileStatuses(plan, facts).values()),
    ...buildShapes(types, sites, partOf?.prefix),
    ...(written.length > 0 && { written: mergeWritten(written) }),
    initializers: files.flatMap((file) => file.initializers),
    namedTypes: files.flatMap((file) => file.namedTypes),
    exportedTypes: facts.exportedTypes,
    exportedNames: facts.exportedNames,
    exposures: facts.exposures,
    foreignTypes: facts.foreignTypes,
    casts: files.flatMap((file) => file.casts),
    ...joinContracts([...files, facts.strayServer ?? {}]),
    suppressions: files.flatMap((file) => file.suppressions),
    types,
    diagnostics,
  };
}
