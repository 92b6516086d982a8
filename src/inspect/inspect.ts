import path from "node:path";
import { InspectError } from "../model/error.js";
import { compareText } from "../model/order.js";
import type { Diagnostic } from "../model/table/diagnostics.js";
import type { PackageFacts } from "../model/table/facts.js";
import { countFiles, describeLeftOut, sumFiles, type FileCounts, type FileStatus } from "../model/table/file-counts.js";
import { rebase } from "../model/table/rebase-paths.js";
import type { Facets, PackageTable, Table } from "../model/table/table.js";
import { withoutFiles } from "../model/table/without-files.js";
import { absolute, commonFolder, relative } from "../workspace/disk/paths.js";
import { globMatcher } from "../workspace/files/globs.js";
import type { Workspace } from "../workspace/packages/workspace.js";
import type { PackagePlan } from "../workspace/plan.js";
import { withTargets, type Target } from "../workspace/targets/target.js";
import { buildTable } from "./build-table.js";
import { isUncached } from "./cache-folder.js";
import { fileStatuses } from "./file-statuses.js";
import { cachedAt, gatherFacts, type KnownFacts } from "./gather-facts.js";
import type { InspectOptions } from "./options.js";
import { planTargets, type PlannedTarget } from "./plan-targets.js";
import { withPool, type Pool } from "./pool/pool.js";
import { readStored } from "./read-stored.js";

/** Where a package's table came from. Only source can answer a question that needs the compiler. */
export type Origin =
  | {
      readonly kind: "source";
      readonly workspace: Workspace;
      readonly plan: PackagePlan;
      /** Unpacked from an archive or a commit: the files last only as long as the targets. */
      readonly temporary: boolean;
      /** The files that were analysed, relative to the package. */
      readonly read: readonly string[];
      /** With `exports`: also those of the literals that were not typed. */
      readonly exportPaths: PackageFacts["exportPaths"];
      readonly cacheFile?: string;
    }
  | { readonly kind: "snapshot" | "assembly"; readonly file: string };

export interface Inspection extends Table {
  /** The absolute folder that paths are relative to. */
  readonly root: string;
  /** By the path of the package. */
  readonly origins: ReadonlyMap<string, Origin>;
}

/** What is known before anything is analysed. */
export interface Prospect {
  readonly sourceFiles: number;
  /** When every package was last cached with these facets, or else 0. */
  readonly cachedAt: (facets: Facets) => number;
}

export interface Needs {
  /** A function is told how many packages there are. */
  readonly facets: Facets | ((packages: number, prospect: Prospect) => Facets);
  /** Paths relative to the workspace, and not to the target. */
  readonly fromWorkspace?: boolean;
  readonly known?: KnownFacts;
  readonly onFacts?: (plan: PackagePlan, facts: PackageFacts) => void;
  /** Told what became of each source file. With it, a target may have nothing to read. */
  readonly onFile?: (file: string, status: FileStatus) => void;
}

/** Resolves what the user typed; no target is the current folder. */
export function openTargets<T>(
  labels: readonly string[],
  options: InspectOptions,
  use: (targets: Target[]) => Promise<T>,
): Promise<T> {
  return withTargets(labels.length > 0 ? labels : ["."], absolute(options.cwd ?? "."), use);
}

export function inspectLabels(labels: readonly string[], options: InspectOptions, needs: Needs): Promise<Inspection> {
  return openTargets(labels, options, (targets) => inspectTargets(targets, options, needs));
}

export function inspectTargets(targets: readonly Target[], options: InspectOptions, needs: Needs): Promise<Inspection> {
  return withPool(options, (pool) => {
    if (targets.some((target) => isUncached(target, options))) pool.prepare();
    return inspectWith(pool, targets, options, needs);
  });
}

async function inspectWith(
  pool: Pool,
  targets: readonly Target[],
  options: InspectOptions,
  needs: Needs,
): Promise<Inspection> {
  const planned = planTargets(targets, options);
  const stored = await Promise.all(
    targets
      .filter((target) => target.kind !== "source")
      .map(async (target) => ({ target, table: await readStored(target) })),
  );
  const sizes = planned.flatMap(({ plan }) => plan.packages).map(({ files }) => files.length);
  const count = sizes.filter((size) => size > 0).length + stored.flatMap(({ table }) => table.packages).length;
  const prospect: Prospect = {
    sourceFiles: sizes.reduce((sum, size) => sum + size, 0),
    cachedAt: (facets) => cachedAt(planned, facets, options),
  };
  const asked = typeof needs.facets === "function" ? needs.facets(count, prospect) : needs.facets;
  // The types of a snapshot are in no index of names, and any literal may match one.
  const isOpen = asked.matchingLiterals && stored.some(({ target }) => target.kind === "snapshot");
  const facets = isOpen ? { ...asked, literals: true, matchingLiterals: false } : asked;
  const gathered = await gatherFacts(planned, facets, options, pool, needs.known);

  const baseOf = ({ plan }: PlannedTarget): string => (needs.fromWorkspace ? plan.workspace.root : plan.folder);
  const [first, ...others] = planned.filter(({ temporary }) => !temporary || targets.length === 1).map(baseOf);
  const root = first === undefined ? absolute(options.cwd ?? ".") : commonFolder([first, ...others]);
  const packages: PackageTable[] = [];
  const origins = new Map<string, Origin>();
  const diagnostics: Diagnostic[] = [];
  const counts: FileCounts[] = [];
  const add = (pkg: PackageTable, origin: Origin): void => {
    packages.push(pkg);
    origins.set(pkg.path, origin);
  };

  for (const target of planned) {
    const {
      label,
      temporary,
      plan: { workspace },
    } = target;
    const move = (file: string): string =>
      temporary && targets.length > 1 ? path.posix.join(label, relative(baseOf(target), file)) : relative(root, file);
    const own = target.plan.packages.map((plan) => {
      const { facts, analysed, needsProgram = false, cacheFile } = gathered.get(plan) ?? {};
      const place = (file: string): string => move(path.posix.join(plan.package.folder, file));
      if (needs.onFile) for (const [file, status] of fileStatuses(plan, facts)) needs.onFile(place(file), status);
      if (!facts) return countFiles(fileStatuses(plan).values());
      needs.onFacts?.(plan, facts);
      const pkg = rebase(buildTable(plan, facts), place);
      const read = facts.files.map(({ file }) => file);
      if (read.length > 0)
        add(pkg, { kind: "source", workspace, plan, temporary, read, exportPaths: facts.exportPaths, cacheFile });
      options.onPackage?.({ path: pkg.path, files: facts.files.length, analysed, needsProgram });
      return pkg.files;
    });
    const files = sumFiles(own);
    if (files.read === 0 && !target.shared && !needs.onFile)
      throw noSources(
        label,
        files,
        packages.flatMap((pkg) => pkg.diagnostics),
      );
    counts.push(files);
    diagnostics.push(...target.plan.diagnostics.map((diagnostic) => ({ ...diagnostic, file: move(diagnostic.file) })));
  }

  const isLeftOut = globMatcher([...(options.exclude ?? []), ...(options.ignore?.globs ?? [])]);
  for (const { target, table } of stored) {
    // Two versions of one package have one path.
    const clashes = table.packages.some((pkg) => origins.has(pkg.path));
    for (const pkg of table.packages.map((whole) => withoutFiles(whole, isLeftOut))) {
      const placed = clashes ? rebase(pkg, (file) => path.posix.join(target.label, file)) : pkg;
      add(placed, { kind: target.kind, file: target.file });
    }
    counts.push(table.files);
    diagnostics.push(...table.diagnostics.filter(({ file }) => !isLeftOut(file)));
  }

  packages.sort((a, b) => compareText(a.path, b.path));
  const all = [...diagnostics, ...packages.flatMap((pkg) => pkg.diagnostics)];
  // Packages that share a tsconfig each report what is wrong with it.
  const distinct = new Map(all.map((diagnostic) => [JSON.stringify(diagnostic), diagnostic]));
  return { root, packages, files: sumFiles(counts), diagnostics: [...distinct.values()], origins };
}

function noSources(label: string, files: FileCounts, diagnostics: readonly Diagnostic[]): InspectError {
  const unreadable = diagnostics.find(({ code }) => code === "unreadable");
  if (unreadable) return new InspectError(`${unreadable.file}: ${unreadable.message}`);
  const leftOut = describeLeftOut(files);
  return new InspectError(`${label}: no source files to read.${leftOut === "" ? "" : ` ${leftOut}`}`);
}
