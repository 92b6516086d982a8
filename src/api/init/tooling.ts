/** Finds out how a repository installs its tools, and where its CI runs. */
import type { CiStep, PackageManager } from "../../results/init.js";
import { tryStat } from "../../workspace/disk/kinds.js";
import { ancestors } from "../../workspace/disk/paths.js";
import { askGit } from "../../workspace/git/repository.js";
import { dependenciesIn } from "../../workspace/packages/manifest.js";
import { manifestAt, repositoryOf } from "../../workspace/packages/workspace.js";
import type { Setup } from "../check/setup.js";

export interface Tooling {
  readonly repository: string;
  readonly system: CiStep["system"];
  readonly manager: PackageManager;
  /** Where the package manager installs. */
  readonly installRoot: string;
  readonly hasLockFile: boolean;
  /** The folder whose manifest lists anoninspect, or should. */
  readonly folder: string;
  readonly hasManifest: boolean;
  readonly isDependency: boolean;
  /** pnpm and Yarn 1 must be told that a dependency is meant for the root of a workspace. */
  readonly guardsRoot: boolean;
}

const LOCK_FILES: readonly (readonly [file: string, manager: PackageManager])[] = [
  ["pnpm-lock.yaml", "pnpm"],
  ["yarn.lock", "yarn"],
  ["bun.lock", "bun"],
  ["bun.lockb", "bun"],
  ["package-lock.json", "npm"],
  ["npm-shrinkwrap.json", "npm"],
];

export async function toolingAround({ targetFolder, workspace: { root, declared } }: Setup): Promise<Tooling> {
  const repository = repositoryOf(targetFolder) ?? root;
  const has = (file: string): boolean => tryStat(`${root}/${file}`) !== undefined;
  const listing = [...ancestors(targetFolder, root)].find((above) =>
    dependenciesIn(manifestAt(above) ?? {}).includes("anoninspect"),
  );
  const { packageManager } = manifestAt(root) ?? {};
  const pinned = typeof packageManager === "string" ? packageManager : "";
  const locked = LOCK_FILES.filter(([file]) => has(file)).map(([, manager]) => manager);
  const manager =
    LOCK_FILES.find(([, name]) => pinned.startsWith(`${name}@`))?.[1] ??
    locked[0] ??
    (has("pnpm-workspace.yaml") ? "pnpm" : "npm");
  const isYarn1 = manager === "yarn" && (pinned === "" ? !has(".yarnrc.yml") : pinned.startsWith("yarn@1."));
  return {
    repository,
    system: await systemOf(repository),
    manager,
    installRoot: root,
    hasLockFile: locked.includes(manager),
    folder: listing ?? root,
    hasManifest: listing !== undefined || has("package.json"),
    isDependency: listing !== undefined,
    guardsRoot: declared && (manager === "pnpm" || isYarn1),
  };
}

/** The CI that the repository has, and failing that the one of its host. */
async function systemOf(folder: string): Promise<CiStep["system"]> {
  if (tryStat(`${folder}/.gitlab-ci.yml`)) return "gitlab";
  if (tryStat(`${folder}/.github/workflows`)) return "github";
  const url = await askGit({ folder, label: "init" }, ["config", "remote.origin.url"]).catch(() => undefined);
  const host = /^(?:\w+:\/\/)?(?:[^@/]*@)?([^:/]+)/.exec(url ?? "")?.[1] ?? "";
  if (host.includes("gitlab")) return "gitlab";
  return host.includes("github") || tryStat(`${folder}/.github`) ? "github" : "shell";
}
