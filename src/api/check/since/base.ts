/** Reads the targets as they were at the merge base. */
import path from "node:path";
import { cacheLocation } from "../../../inspect/cache-folder.js";
import { inspectTargets, type Inspection } from "../../../inspect/inspect.js";
import type { PackageWork } from "../../../inspect/options.js";
import { InspectError } from "../../../model/error.js";
import { NO_FILES } from "../../../model/table/file-counts.js";
import { rebase } from "../../../model/table/rebase-paths.js";
import type { Facets, Table } from "../../../model/table/table.js";
import type { Base } from "../../../rules/rule.js";
import { cachedBase } from "../../../store/base-cache.js";
import { tryStat } from "../../../workspace/disk/kinds.js";
import { absolute, isWithin, relative } from "../../../workspace/disk/paths.js";
import { makeScratch, removeScratch } from "../../../workspace/disk/scratch.js";
import { borrow, unpackCommit } from "../../../workspace/git/unpack-commit.js";
import { isPermanent, pathsOf, type SourceTarget, type Target } from "../../../workspace/targets/target.js";
import type { CheckOptions } from "../options.js";
import type { Setup } from "../setup.js";
import type { Branch } from "./branch.js";
import { unchangedPackages } from "./unchanged-packages.js";

export interface BaseRequest {
  readonly branch: Branch;
  readonly today: Inspection;
  readonly facets: Facets;
  readonly setup: Setup;
  readonly options: CheckOptions;
}

export async function readBase(request: BaseRequest): Promise<Base> {
  const { branch, today, facets, setup, options } = request;
  const top = branch.repository.folder;
  const scopes = setup.targets
    .filter(isPermanent)
    .map(({ scope }) => relative(top, scope.file ?? scope.tsconfig ?? scope.folder));
  const variant = [setup.workspace.packages[0]?.name, scopes, facets, setup.selection.includeTests, options.exclude];
  const installed = new Set(
    today.packages.flatMap((pkg) => pkg.installed ?? []).map(({ name, version }) => `${name}@${version}`),
  );
  const ignore = [relative(top, setup.configFolder), setup.config.ignore];
  const table = await cachedBase(
    options.cache === false ? undefined : cacheFolderOf(request),
    variant,
    [branch.commit, ignore, borrowedPaths(request), [...installed].sort()],
    () =>
      withBase(request, ({ packages, files, diagnostics }): Promise<Table> =>
        Promise.resolve({ packages, files, diagnostics }),
      ),
  );
  return {
    table,
    pathNow: (file) => {
      const before = relative(top, absolute(today.root, file));
      if (!branch.moved.has(before)) return file;
      const now = branch.moved.get(before);
      return now === undefined ? undefined : relative(today.root, absolute(top, now));
    },
  };
}

/** Unpacks and inspects the merge base. Its paths start at today's root, and its files last as long as `use` does. */
export async function withBase<T>(request: BaseRequest, use: (base: Inspection) => Promise<T>): Promise<T> {
  const { branch, today, facets, setup, options } = request;
  const { repository, commit } = branch;
  const scratch = makeScratch();
  const copyOf = (file: string): string => absolute(scratch, relative(repository.folder, file));
  try {
    await unpackCommit(repository, commit, scratch);
    const borrowed = borrowedPaths(request).filter((file) => !tryStat(absolute(scratch, file)));
    borrow(repository, borrowed, scratch);
    const folder = copyOf(setup.configFolder);
    const literally = (file: string): string =>
      `/${relative(folder, absolute(scratch, file)).replace(/[^\w/.-]/gu, "\\$&")}`;
    const selection = {
      ...options,
      ...setup.selection,
      ignore: { folder, globs: [...(setup.config.ignore ?? []), ...borrowed.map(literally)] },
      onPackage: (work: PackageWork) => options.onPackage?.({ ...work, path: `${work.path} at the merge base` }),
      // Apart from the entries of the work tree, which these would evict.
      cacheDir: `${cacheFolderOf(request)}/base`,
    };
    const targets = setup.targets.filter(isPermanent).flatMap((target) => targetAtBase(target, branch, scratch));
    const root = copyOf(today.root);
    if (targets.length === 0)
      return await use({ root, packages: [], files: NO_FILES, diagnostics: [], origins: new Map() });
    // With `onFile`, a target that had no source yet is no error.
    const needs = { facets, known: unchangedPackages(today, branch, scratch), onFile: () => undefined };
    return await use(movedTo(root, await inspectTargets(targets, selection, needs)));
  } catch (error) {
    if (!(error instanceof InspectError)) throw error;
    const cause = error.message.replace(`${repository.label}: `, "").replaceAll(`${scratch}/`, "");
    throw new InspectError(`${repository.label}: at the merge base ${commit.slice(0, 12)}: ${cause}`, { cause: error });
  } finally {
    removeScratch(scratch);
  }
}

function cacheFolderOf({ setup, options }: BaseRequest): string {
  return cacheLocation(options, setup.workspace.root, false);
}

function borrowedPaths(request: BaseRequest): string[] {
  const { repository, ignored } = request.branch;
  return ignored.filter(
    (file) =>
      path.basename(file) !== "node_modules" && !isWithin(cacheFolderOf(request), absolute(repository.folder, file)),
  );
}

/** Where a file or folder was at the merge base: under its own name, or else where its files came from. */
function placeAtBase(place: string, { repository, moved }: Branch, scratch: string): string | undefined {
  const now = relative(repository.folder, place);
  const origins = [...moved].flatMap(([from, to]) => {
    const rest = to !== undefined && isWithin(now, to) ? to.slice(now.length) : undefined;
    return rest !== undefined && from.endsWith(rest) ? from.slice(0, from.length - rest.length) : [];
  });
  const isGone = (origin: string): boolean => !tryStat(absolute(repository.folder, origin));
  return [now, ...origins.filter(isGone)].map((name) => absolute(scratch, name)).find((copy) => tryStat(copy));
}

function targetAtBase({ label, scope }: SourceTarget, branch: Branch, scratch: string): Target[] {
  const place = placeAtBase(scope.file ?? scope.tsconfig ?? scope.folder, branch, scratch);
  if (place === undefined) return [];
  const paths = { ...pathsOf(place, label), ceiling: scratch, committed: true };
  return [{ kind: "source", label, scope: paths }];
}

function movedTo(root: string, base: Inspection): Inspection {
  if (base.root === root) return base;
  const move = (file: string): string => relative(root, absolute(base.root, file));
  return {
    ...base,
    root,
    packages: base.packages.map((pkg) => rebase(pkg, move)),
    diagnostics: base.diagnostics.map((diagnostic) => ({ ...diagnostic, file: move(diagnostic.file) })),
    origins: new Map([...base.origins].map(([file, origin]) => [move(file), origin])),
  };
}
