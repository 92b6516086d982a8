/** Pairs the packages of two targets, and has each new version judged against its old one. */
import { areVersions, matchPackages } from "../compare/diff/versions.js";
import type { Judged } from "../release/judge.js";
import type { VersionRequest } from "../release/surface/version.js";
import { cachedAnswer } from "../store/answers.js";
import type { JsonObject } from "../workspace/disk/json.js";
import { absolute, relative, shown } from "../workspace/disk/paths.js";
import { UNNAMED } from "../workspace/packages/manifest.js";
import { manifestAt } from "../workspace/packages/workspace.js";
import type { Target } from "../workspace/targets/target.js";
import { cacheFolderFor } from "./cache-folder.js";
import type { InspectOptions } from "./options.js";
import { planTargets } from "./plan-targets.js";
import type { Pool } from "./pool/pool.js";

type SourceTarget = Extract<Target, { kind: "source" }>;

export interface PackageVersion extends VersionRequest {
  readonly name: string;
  readonly version: string;
  /** Relative to its target. */
  readonly path: string;
  readonly manifest: JsonObject;
  readonly temporary: boolean;
}

export interface JudgedPackage extends Judged {
  readonly before: PackageVersion;
  /** Undefined for a package that is gone. */
  readonly after: PackageVersion | undefined;
}

export interface Releases {
  readonly packages: readonly [left: readonly PackageVersion[], right: readonly PackageVersion[]];
  readonly judged: readonly JudgedPackage[];
}

function isArchive({ scratch, label }: SourceTarget): boolean {
  return scratch !== undefined && !label.startsWith("git:");
}

/** Before anything reads them: an archive or a release from npm gets the packages that its declarations import. */
export async function supplyArchives(targets: readonly Target[], options: InspectOptions): Promise<void> {
  const sources = targets.filter((target) => target.kind === "source");
  let lender = sources.find((target) => !isArchive(target))?.scope.folder;
  for (const { label, scope } of sources.filter(isArchive)) {
    const fetchFrom = label.startsWith("npm:") ? absolute(options.cwd ?? ".") : undefined;
    if (lender === undefined && fetchFrom === undefined) continue;
    await (
      await import("../workspace/targets/dependencies.js")
    ).supplyDependencies(scope.folder, { lender, fetchFrom });
    lender ??= scope.folder;
  }
}

function packagesOf(target: SourceTarget, options: InspectOptions): PackageVersion[] {
  return planTargets([target], options).flatMap(({ plan: { workspace, folder, packages }, temporary }) =>
    packages.flatMap((plan) => {
      const { name, version, folder: own } = plan.package;
      const isLeftOut =
        plan.files.length === 0 && plan.leftOut.some(([, reason]) => reason === "excluded" || reason === "tests");
      if (isLeftOut && own !== workspace.root) return [];
      const { file } = target.scope;
      return {
        workspace,
        plan,
        name,
        version,
        temporary,
        path: relative(folder, own),
        manifest: manifestAt(own) ?? {},
        published: isArchive(target) || own.includes("/node_modules/"),
        entry: file === undefined ? undefined : relative(own, file),
      };
    }),
  );
}

/** Undefined unless both targets are source, and hold versions of one package at least. */
export async function judgeReleases(
  pool: Pool,
  [left, right]: readonly Target[],
  options: InspectOptions & { readonly strict?: boolean },
): Promise<Releases | undefined> {
  if (left?.kind !== "source" || right?.kind !== "source") return undefined;
  const [ours, theirs] = [packagesOf(left, options), packagesOf(right, options)];
  const namesake = ({ name, version, plan, workspace }: PackageVersion): Parameters<typeof areVersions>[0] => ({
    version,
    unnamed: name === UNNAMED,
    folder: plan.package.folder,
    workspaceRoot: workspace.root,
  });
  const couples = matchPackages(ours, theirs).filter(([a, b]) => areVersions(namesake(a), namesake(b)));
  // Two folders of one package have one set of entry points.
  const areParts = couples.some(
    ([a, b]) =>
      a.plan.package.folder === b.plan.package.folder &&
      a.entry === undefined &&
      a.path !== "." &&
      left.scope.folder !== right.scope.folder,
  );
  if (couples.length === 0 || areParts) return undefined;

  // A package is missed only where both targets are the folder that held it, and nobody installs a private one.
  const hasSameRoot =
    couples.some(([a, b]) => a.path === "." && b.path === ".") || (ours.length > 1 && theirs.length > 1);
  const gone = ours.filter(
    ({ name, manifest }) =>
      hasSameRoot &&
      typeof manifest.name === "string" &&
      manifest.private !== true &&
      !("workspaces" in manifest) &&
      !theirs.some((other) => other.name === name),
  );

  const judged: JudgedPackage[] = [];
  const strict = options.strict === true;
  const work = [...couples, ...gone.map((before) => [before, undefined] as const)];
  for (const [before, after] of work) {
    options.onProgress?.({ package: before.name, done: judged.length, total: work.length });
    const request = ({ workspace, plan, published, entry }: PackageVersion): VersionRequest => ({
      workspace,
      plan,
      published,
      entry,
    });
    const packages = after ? [before, after] : [before];
    const { workspace, temporary } = after ?? before;
    const what = `${before.name} (${shown(before.plan.package.folder)}): comparing the two versions`;
    const answer = await cachedAnswer(
      cacheFolderFor(options, workspace.root, temporary),
      { task: "release", packages, details: [strict, packages.map(({ published, entry }) => [published, entry])] },
      () => pool.run("release", { before: request(before), after: after && request(after), strict }, what),
    );
    judged.push({ ...answer, before, after });
  }
  return { packages: [ours, theirs], judged };
}
