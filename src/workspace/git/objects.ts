/** Reads trees and blobs from the object store. No checkout, index, filter or hook is involved. */
import { LIMITS, mebibytes } from "../../model/limits.js";
import { askGit, failure, fieldsOf, git, type Repository } from "./repository.js";

export interface TreeEntry {
  readonly kind: "file" | "link" | "submodule";
  readonly id: string;
  /** From the root of the repository. */
  readonly path: string;
}

const KINDS: Readonly<Record<string, TreeEntry["kind"]>> = { "120000": "link", "160000": "submodule" };

/** Without sizes, for each of which a partial clone would fetch a file. */
export async function listTree(repository: Repository, tree: string): Promise<TreeEntry[]> {
  const listing = await git(repository, ["ls-tree", "-r", "-z", "--full-tree", tree], "git could not list the commit");
  return fieldsOf(listing).flatMap((line) => {
    const [, mode = "", id, path] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(line) ?? [];
    return id && path ? { kind: KINDS[mode] ?? "file", id, path } : [];
  });
}

/** The contents of entries of `tree`. They are refused unread if they are larger than `limit` together. */
export async function readBlobs(
  repository: Repository,
  tree: string,
  entries: readonly TreeEntry[],
  limit: number,
): Promise<Map<TreeEntry, Buffer>> {
  if (entries.length === 0) return new Map();
  await fetchMissing(repository, tree, entries);
  const input = entries.map(({ id }) => `${id}\n`).join("");
  const ask = (mode: string): Promise<Buffer> =>
    git(repository, ["cat-file", mode, "--buffer"], "git could not read the commit", { input });

  const sizes = (await ask("--batch-check=%(objectsize)")).toString().trimEnd().split("\n").map(Number);
  const lost = entries[sizes.findIndex(Number.isNaN)];
  if (lost) throw failure(repository, `git does not have the content of '${lost.path}'`);
  if (sizes.reduce((total, size) => total + size, 0) > limit)
    throw failure(repository, `its sources are larger than the limit of ${mebibytes(LIMITS.archiveBytes)}`);

  const contents = await ask("--batch");
  let offset = 0;
  return new Map(
    entries.map((entry, index) => {
      const start = contents.indexOf("\n", offset) + 1;
      const end = start + (sizes[index] ?? 0);
      offset = end + 1;
      return [entry, contents.subarray(start, end)];
    }),
  );
}

/** A partial clone would fetch each missing file on its own. This makes the same request, once for all. */
async function fetchMissing(repository: Repository, tree: string, entries: readonly TreeEntry[]): Promise<void> {
  if (/^(?:1|true|yes|on)$/i.test(process.env.GIT_NO_LAZY_FETCH ?? "")) return;
  const settings = await askGit(repository, [
    "config",
    "--get-regexp",
    "^(remote\\..*\\.promisor|extensions\\.partialclone)$",
  ]);
  const [, promisor, extension] =
    /^remote\.(.*)\.promisor true$|^extensions\.partialclone (.*)$/m.exec(settings ?? "") ?? [];
  const remote = promisor ?? extension;
  if (remote === undefined) return;

  const listing = await git(
    repository,
    ["rev-list", "--objects", "--quiet", "--missing=print", `${tree}^{tree}`],
    "git could not list the commit",
  );
  const wanted = new Set(entries.map(({ id }) => `?${id}`));
  const missing = listing
    .toString()
    .split("\n")
    .filter((line) => wanted.has(line));
  if (missing.length === 0) return;
  await git(
    repository,
    [
      ...["-c", "fetch.negotiationAlgorithm=noop", "fetch", "--quiet", "--no-tags", "--no-write-fetch-head"],
      ...["--no-auto-gc", "--recurse-submodules=no", "--filter=blob:none", "--stdin", "--", remote],
    ],
    "this partial clone lacks files of the commit, and they could not be fetched",
    { input: missing.map((line) => `${line.slice(1)}\n`).join("") },
  );
}
