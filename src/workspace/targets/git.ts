import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { causeOf, InspectError } from "../../model/error.js";
import { LIMITS, mebibytes } from "../../model/limits.js";
import { realPath, tryStat } from "../disk/disk.js";
import { absolute, isWithin, relative } from "../disk/paths.js";
import { isNeededFile } from "../files/file-kinds.js";

interface Blob {
  readonly id: string;
  readonly size: number;
  readonly file: string;
}

/**
 * Copies the sources of a commit into `scratch`, and returns where the path of `git:<ref>:<path>` is in the copy.
 * Only the object store is read: no checkout, index, filter or hook is involved.
 */
export function unpackCommit(target: string, cwd: string, scratch: string): string {
  const fail = (cause: string): InspectError => new InspectError(`${target}: ${cause}.`);
  const git = (args: string[], failure: string, input?: string): Buffer => {
    const run = spawnSync("git", args, { cwd, input, maxBuffer: 2 * LIMITS.archiveBytes });
    if (run.error) throw fail(`git could not be run: ${causeOf(run.error)}`);
    if (run.status !== 0) throw fail(failure);
    return run.stdout;
  };

  const [, ref = "", inside = ""] = /^git:([^:]*):?(.*)$/s.exec(target) ?? [];
  if (ref === "" || ref.startsWith("-")) throw fail("expected git:<ref>:<path>, as in git:main:packages/api");
  const top = realPath(
    git(["rev-parse", "--show-toplevel"], "the current folder is not in a git repository").toString().trim(),
  );
  const tree = git(
    ["rev-parse", "--verify", "--quiet", `${ref}^{tree}`],
    `git knows no ref '${ref}'. In a shallow clone, fetch it first`,
  );

  const blobs = parseTree(
    git(["ls-tree", "-r", "-l", "-z", "--full-tree", tree.toString().trim()], "git could not list the commit"),
  );
  if (blobs.reduce((total, blob) => total + blob.size, 0) > LIMITS.archiveBytes) {
    throw fail(`its sources are larger than the limit of ${mebibytes(LIMITS.archiveBytes)}`);
  }
  const contents = git(
    ["cat-file", "--batch"],
    "git could not read the commit",
    blobs.map(({ id }) => `${id}\n`).join(""),
  );
  let offset = 0;
  for (const { file, size } of blobs) {
    const start = contents.indexOf("\n", offset) + 1;
    offset = start + size + 1;
    const copy = absolute(scratch, file);
    if (!isWithin(scratch, copy)) throw fail(`the path '${file}' leaves the repository`);
    mkdirSync(path.dirname(copy), { recursive: true });
    writeFileSync(copy, contents.subarray(start, start + size));
  }
  // Only now, so that nothing is written through a link.
  for (const { file } of blobs)
    if (path.basename(file) === "package.json") linkInstalled(path.dirname(file), top, scratch);

  // Like any other target the path starts at the current folder; failing that, as for git, at the repository's root.
  const found = [absolute(scratch, relative(top, realPath(cwd)), inside), absolute(scratch, inside)].find(
    (candidate) => isWithin(scratch, candidate) && tryStat(candidate),
  );
  if (found === undefined) throw fail(`'${inside}' holds no source files at ${ref}`);
  return found;
}

function parseTree(listing: Buffer): Blob[] {
  return listing
    .toString()
    .split("\0")
    .flatMap((line) => {
      const [, id, size, file] = /^100\d+ blob (\w+) +(\d+)\t(.*)$/s.exec(line) ?? [];
      return id && file && isNeededFile(file) ? { id, size: Number(size), file } : [];
    });
}

/** A commit has no dependencies installed, so it borrows those of the work tree. */
function linkInstalled(folder: string, from: string, to: string): void {
  const installed = absolute(from, folder, "node_modules");
  const link = absolute(to, folder, "node_modules");
  if (tryStat(installed)?.isDirectory() && !tryStat(link)) symlinkSync(installed, link, "junction");
}
