/** How the work tree differs from a commit. The user's index and object store are left as they are. */
import { copyFileSync, mkdirSync } from "node:fs";
import { tryStat } from "../disk/kinds.js";
import { absolute } from "../disk/paths.js";
import { makeScratch, removeScratch } from "../disk/scratch.js";
import { isNeededFile } from "../files/file-kinds.js";
import { fieldsOf, git, type Repository } from "./repository.js";

/** Paths are from the root of the repository. */
export interface Changes {
  /** The files of the commit that are elsewhere today, or, with undefined, nowhere. */
  readonly moved: ReadonlyMap<string, string | undefined>;
  /** Every file that differs, under either of its names. A submodule is one path. */
  readonly touched: ReadonlySet<string>;
}

const WHAT = "git could not compare the work tree with the commit";
/** Git compares each deleted file with each added one, up to so many of both. Unedited moves are found past that. */
const MOST_RENAMES = 5_000;

export async function changesSince(repository: Repository, commit: string): Promise<Changes> {
  const [tracked, others] = await Promise.all([
    compare(repository, commit),
    git(repository, ["ls-files", "-z", "--others", "--exclude-standard"], WHAT),
  ]);
  const untracked = fieldsOf(others).filter(isNeededFile);
  const deleted = [...tracked.moved].some(([file, now]) => now === undefined && isNeededFile(file));
  if (!deleted || untracked.length === 0) return { ...tracked, touched: new Set([...tracked.touched, ...untracked]) };

  // Git finds a rename only between files of its index, so a copy of the index is told of the untracked ones.
  const places = await git(repository, ["rev-parse", "--git-path", "index", "--git-path", "objects"], WHAT);
  const [index = "", objects = ""] = places
    .toString()
    .split("\n")
    .map((place) => absolute(repository.folder, place));
  const scratch = makeScratch();
  try {
    if (tryStat(index)) copyFileSync(index, `${scratch}/index`);
    mkdirSync(`${scratch}/objects`);
    const env = { GIT_INDEX_FILE: `${scratch}/index` };
    await git(
      repository,
      [
        "--literal-pathspecs",
        "-c",
        "core.splitIndex=false",
        "-c",
        `core.hooksPath=${scratch}`,
        "add",
        "--intent-to-add",
        "--pathspec-from-file=-",
        "--pathspec-file-nul",
      ],
      WHAT,
      {
        input: untracked.join("\0"),
        env: {
          ...env,
          GIT_OBJECT_DIRECTORY: `${scratch}/objects`,
          GIT_ALTERNATE_OBJECT_DIRECTORIES: JSON.stringify(objects),
        },
      },
    );
    return await compare(repository, commit, env);
  } finally {
    removeScratch(scratch);
  }
}

/** Finding renames reads both files, so it is done only among those that matter. A partial clone may lack the others. */
async function compare(repository: Repository, commit: string, env?: Record<string, string>): Promise<Changes> {
  const plain = await listChanges(repository, ["--no-renames", commit, "--"], env);
  const deleted = [...plain.moved.keys()].filter(isNeededFile);
  if (deleted.length === 0) return plain;
  const patterns = new Set(
    [...plain.touched].filter(isNeededFile).map((file) => `*${/\.[^.]*$/.exec(file)?.[0] ?? ""}`),
  );
  const { moved } = await listChanges(
    repository,
    ["--find-renames", `-l${MOST_RENAMES}`, commit, "--", ...patterns],
    env,
  );
  return { moved: new Map([...plain.moved, ...moved]), touched: plain.touched };
}

async function listChanges(repository: Repository, more: string[], env?: Record<string, string>): Promise<Changes> {
  // Unlike `git diff`, this never writes the index. A file that was only touched may be listed, which does no harm.
  const args = ["diff-index", "-z", "--name-status", "--ignore-submodules=none", ...more];
  const fields = fieldsOf(await git(repository, args, WHAT, { env })).values();
  const moved = new Map<string, string | undefined>();
  const touched = new Set<string>();
  for (const status of fields) {
    const file = fields.next().value ?? "";
    const now = status.startsWith("R") ? fields.next().value : undefined;
    // After `git rm --cached` the file is still there.
    if (now !== undefined || (status === "D" && !tryStat(absolute(repository.folder, file)))) moved.set(file, now);
    touched.add(file).add(now ?? file);
  }
  return { moved, touched };
}

/** The outermost ignored folders, and the ignored files that an analysis could read. */
export async function ignoredPaths(repository: Repository): Promise<string[]> {
  const args = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
  return fieldsOf(await git(repository, args, "git could not list the ignored files"))
    .filter((file) => file.endsWith("/") || isNeededFile(file))
    .map((file) => file.replace(/\/$/, ""));
}
