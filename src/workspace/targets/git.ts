import { InspectError } from "../../model/error.js";
import type { Diagnostic } from "../../model/table/diagnostics.js";
import { shellWord } from "../../model/text.js";
import { realPath } from "../disk/disk.js";
import { tryStat } from "../disk/kinds.js";
import { absolute, isWithin, relative } from "../disk/paths.js";
import { resolveRef } from "../git/refs.js";
import { failure, repositoryAround } from "../git/repository.js";
import { unpackCommit, type AbsentSubmodule } from "../git/unpack-commit.js";

export interface UnpackedTarget {
  /** Where the target's path is in the copy. */
  readonly copy: string;
  /** The root of the repository's work tree. */
  readonly workTree: string;
  readonly diagnostics: readonly Diagnostic[];
}

/** Copies the commit of `git:<ref>:<path>` into `scratch`. */
export async function unpackGitTarget(label: string, cwd: string, scratch: string): Promise<UnpackedTarget> {
  const [, ref = "", inside = ""] = /^git:([^:]*):?(.*)$/s.exec(label) ?? [];
  if (ref === "" || ref.startsWith("-"))
    throw new InspectError(`${label}: expected git:<ref>:<path>, as in git:main:packages/api.`);
  const repository = await repositoryAround(cwd, label);
  const absent = await unpackCommit(repository, await resolveRef(repository, ref, "tree"), scratch);

  // Like any other target the path starts at the current folder; failing that, as for git, at the repository's root.
  const places = [absolute(scratch, relative(repository.folder, realPath(cwd)), inside), absolute(scratch, inside)];
  const found = places.find(
    (place) => isWithin(scratch, place) && tryStat(place) && isWithin(scratch, realPath(place)),
  );
  const needed = absent.find(({ path, unusedToday }) => {
    const folder = absolute(scratch, path);
    return found === undefined
      ? places.some((place) => isWithin(folder, place) || isWithin(place, folder))
      : isWithin(found, folder) && !unusedToday;
  });
  if (needed)
    throw failure(repository, describeAbsence(needed, absolute(repository.folder, needed.path), realPath(cwd)));
  if (found === undefined) throw failure(repository, `'${inside}' holds no source files at ${ref}`);
  const diagnostics = absent
    .map(({ path }): Diagnostic => ({
      code: "config",
      file: absolute(scratch, path),
      message: "This submodule is not checked out, so it was not read.",
    }))
    .filter(({ file }) => isWithin(found, file));
  return { copy: realPath(found), workTree: repository.folder, diagnostics };
}

function describeAbsence({ path, commit }: AbsentSubmodule, folder: string, cwd: string): string {
  const cause = `the submodule ${path} is at commit ${commit.slice(0, 12)} there, which this clone does not have`;
  const word = shellWord(relative(cwd, folder));
  if (tryStat(`${folder}/.git`)) return `${cause}. Run 'git -C ${word} fetch origin ${commit}'`;
  if (tryStat(folder)) return `${cause}. Run 'git submodule update --init -- ${word}'`;
  return `${cause}. Check that ref out once with its submodules, or name a path outside the submodule`;
}
