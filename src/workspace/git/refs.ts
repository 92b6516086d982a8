import { shellWord } from "../../model/text.js";
import { askGit, failure, type Repository } from "./repository.js";

const FULL_HISTORY = "Run 'git fetch --unshallow', or give actions/checkout 'fetch-depth: 0'";

/** The id of the object that a ref names. A CI clone has `origin/main` and no `main`, so a remote's branch will do. */
export async function resolveRef(repository: Repository, ref: string, kind: "commit" | "tree"): Promise<string> {
  if (ref === "" || ref.startsWith("-")) throw failure(repository, "expected a branch, a tag or a commit");
  const idOf = (name: string): Promise<string | undefined> =>
    askGit(repository, ["rev-parse", "--verify", "--quiet", `${name}^{${kind}}`]);
  const own = await idOf(ref);
  if (own !== undefined) return own;

  const remotes = ((await askGit(repository, ["remote"])) ?? "").split("\n").filter(Boolean);
  const found = new Map<string, string>();
  for (const remote of remotes) {
    const id = await idOf(`refs/remotes/${remote}/${ref}`);
    if (id !== undefined) found.set(remote, id);
  }
  const [only, other] = new Set(found.values());
  const id = found.get("origin") ?? (other === undefined ? only : undefined);
  if (id !== undefined) return id;
  const names = [...found.keys()].map((remote) => `${remote}/${ref}`);
  throw failure(
    repository,
    names.length > 0
      ? `several remotes have '${ref}'. Name one of ${names.join(", ")}`
      : `git knows no ref '${ref}'${await fetchAdvice(repository, ref, remotes)}`,
  );
}

async function fetchAdvice(repository: Repository, ref: string, remotes: readonly string[]): Promise<string> {
  const named = remotes.find((remote) => ref.startsWith(`${remote}/`));
  const remote = named ?? (remotes.includes("origin") ? "origin" : remotes[0]);
  if (remote === undefined) return "";
  if (/[~^]|^[0-9a-f]{7,}$/.test(ref))
    return (await isShallow(repository)) ? ` in this shallow clone. ${FULL_HISTORY}` : "";
  const name = named === undefined ? ref : ref.slice(named.length + 1);
  // A clone of one branch keeps no other unless it is told where.
  const words = [remote, `${name}:refs/remotes/${remote}/${name}`].map(shellWord);
  return `. If the remote has it, run 'git fetch ${words.join(" ")}'`;
}

async function isShallow(repository: Repository): Promise<boolean> {
  return (await askGit(repository, ["rev-parse", "--is-shallow-repository"])) === "true";
}

/** The commit at which the checked-out branch left `ref`. */
export async function mergeBase(repository: Repository, ref: string): Promise<string> {
  const commit = await resolveRef(repository, ref, "commit");
  const base = await askGit(repository, ["merge-base", commit, "HEAD"]);
  if (base !== undefined) return base;
  throw failure(
    repository,
    (await isShallow(repository))
      ? `this shallow clone does not reach back to where the branch left '${ref}'. ${FULL_HISTORY}`
      : `HEAD and '${ref}' have no commit in common`,
  );
}
