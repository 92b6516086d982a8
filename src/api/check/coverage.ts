/** How much of the project a run has read, and so what it can say about findings that it did not make. */
import path from "node:path";
import type { Inspection, Origin } from "../../inspect/inspect.js";
import type { Diagnostic } from "../../model/table/diagnostics.js";
import type { PackageTable } from "../../model/table/table.js";
import type { Reach } from "../../rules/rule.js";
import { tryStat } from "../../workspace/disk/kinds.js";
import { absolute, isWithin } from "../../workspace/disk/paths.js";
import { orUndefined } from "../../workspace/disk/read.js";
import type { Package } from "../../workspace/packages/manifest.js";
import { planPaths } from "../../workspace/plan.js";
import type { CheckOptions } from "./options.js";
import type { Setup } from "./setup.js";

/** Paths are those of the inspection. */
export interface Coverage extends Reach {
  /** Within its targets, the run left out nothing that a plain run reads. */
  readonly wholeTargets: boolean;
  /** Some package of the workspace lies outside the targets altogether. */
  readonly missesPackages: () => boolean;
  readonly wasRead: (file: string) => boolean;
  /** Never true of a snapshot or an archive, which may have been made from any part of the project. */
  readonly isGone: (file: string) => boolean;
  readonly inTargets: (file: string) => boolean;
}

/** What kept a file from being read as it is written. */
export function isFault({ code }: Diagnostic): boolean {
  return code === "syntax" || code === "unreadable";
}

export function coverageOf(inspection: Inspection, setup: Setup, options: CheckOptions): Coverage {
  const { places, workspace } = setup;
  const root = setup.rootOf(inspection);
  const faulty = new Set(inspection.diagnostics.filter(isFault).map(({ file }) => file));
  const sourceOf = (pkg: PackageTable): Extract<Origin, { kind: "source" }> | undefined => {
    const origin = inspection.origins.get(pkg.path);
    return places && origin?.kind === "source" ? origin : undefined;
  };
  const read = new Set(
    inspection.packages.flatMap(
      (pkg) => sourceOf(pkg)?.read.map((file) => path.posix.join(pkg.path, file)) ?? filesMentionedIn(pkg),
    ),
  );

  const covers = (file: string): boolean => places?.some((place) => isWithin(place, file)) ?? false;
  const tableOf = ({ folder }: Package): PackageTable | undefined =>
    inspection.packages.find((pkg) => absolute(root, pkg.path) === folder);
  const isInTargets = (pkg: Package): boolean => {
    const table = tableOf(pkg);
    return covers(pkg.folder) || (table !== undefined && sourceOf(table)?.plan.context.length === 0);
  };
  const isNarrowed =
    (Boolean(options.exclude?.length) && inspection.files.excluded > 0) ||
    (setup.config.includeTests === true && options.includeTests === false) ||
    setup.targets.some((target) => target.kind === "source" && target.scope.tsconfig !== undefined);
  const wholeTargets = places !== undefined && faulty.size === 0 && !isNarrowed;
  // Some packages are found only by a scan, which a run on a part should seldom have to pay for.
  let scanned: readonly Package[] | undefined;
  const top = isWithin(setup.configFolder, workspace.root) ? setup.configFolder : workspace.root;
  const allPackages = (): readonly Package[] =>
    (scanned ??=
      orUndefined(() => planPaths({ folder: top }, setup.selection).workspace.packages) ?? workspace.packages);
  const inWorkspace = (reference: string): Package[] =>
    allPackages().filter(
      ({ name, folder }) => name === reference || folder === absolute(setup.configFolder, reference),
    );
  const members = workspace.packages.filter(({ folder }) => folder !== workspace.root);

  return {
    wholeTargets,
    whole: wholeTargets && workspace.packages.every(isInTargets),
    wholeFromSnapshots:
      setup.targets.every(({ kind }) => kind === "snapshot") &&
      faulty.size === 0 &&
      !isNarrowed &&
      members.length > 0 &&
      members.every((member) => inspection.packages.some(({ name }) => name === member.name)),
    missesPackages: () =>
      allPackages().some((pkg) => !places?.some((place) => isWithin(pkg.folder, place)) && !covers(pkg.folder)),
    wasRead: (file) => read.has(file) && !faulty.has(file),
    isGone: (file) => places !== undefined && !tryStat(absolute(inspection.root, file)),
    inTargets: (file) => covers(absolute(root, file)),
    packagesNamed: (reference) => {
      const named = inspection.packages.filter((pkg) => pkg.name === reference || pkg.path === reference);
      return named.length > 0 ? named : inWorkspace(reference).flatMap((pkg) => tableOf(pkg) ?? []);
    },
    isLeftOut: (reference) =>
      faulty.size > 0 ||
      inWorkspace(reference).some((pkg) =>
        places ? isNarrowed || !isInTargets(pkg) : !inspection.packages.some(({ name }) => name === pkg.name),
      ),
  };
}

function filesMentionedIn(pkg: PackageTable): string[] {
  const sites = pkg.shapes.flatMap((shape) => shape.sites);
  return [sites, pkg.initializers, pkg.namedTypes, pkg.written?.types ?? [], pkg.suppressions].flatMap((items) =>
    items.map(({ file }) => file),
  );
}
