/** What git says about the branch that `--since` asks about. */
import { InspectError } from "../../../model/error.js";
import { isWithin } from "../../../workspace/disk/paths.js";
import { changesSince, ignoredPaths, type Changes } from "../../../workspace/git/changes.js";
import { mergeBase } from "../../../workspace/git/refs.js";
import { repositoryAround, type Repository } from "../../../workspace/git/repository.js";
import { isPermanent } from "../../../workspace/targets/target.js";
import type { Setup } from "../setup.js";

export interface Branch extends Changes {
  readonly repository: Repository;
  /** The merge base. */
  readonly commit: string;
  /** What a checkout of the merge base would leave in place: installed packages, and generated code. */
  readonly ignored: readonly string[];
}

export async function openBranch(ref: string, { targets }: Setup): Promise<Branch> {
  const label = `--since ${ref}`;
  const [first] = targets.filter(isPermanent);
  const stored = targets.find((target) => !isPermanent(target));
  if (stored ?? !first)
    throw new InspectError(`${label}: ${stored?.label ?? ""} is not in the work tree. Name a folder.`);
  const repository = await repositoryAround(first.scope.folder, label);
  const outside = targets.filter(isPermanent).find(({ scope }) => !isWithin(repository.folder, scope.folder));
  if (outside) throw new InspectError(`${label}: ${first.label} and ${outside.label} are in different repositories.`);
  const commit = await mergeBase(repository, ref);
  const [changes, ignored] = await Promise.all([changesSince(repository, commit), ignoredPaths(repository)]);
  return { repository, commit, ...changes, ignored };
}
