import { tryStat } from "../disk/kinds.js";
import { absolute, isWithin } from "../disk/paths.js";
import type { TreeEntry } from "./objects.js";
import { askGit, fieldsOf, type Repository } from "./repository.js";

/** The clone of a submodule of `tree` that holds its recorded commit: in the work tree, or kept from an earlier checkout. */
export async function openSubmodule(
  parent: Repository,
  tree: string,
  { id, path }: TreeEntry,
): Promise<Repository | undefined> {
  const checkout = absolute(parent.folder, path);
  const folders = [...(tryStat(`${checkout}/.git`) ? [checkout] : []), ...(await keptClones(parent, tree, path))];
  for (const folder of folders) {
    const repository = { ...parent, folder, bare: folder !== checkout };
    if ((await askGit(repository, ["cat-file", "-e", `${id}^{commit}`])) !== undefined) return repository;
  }
  return undefined;
}

async function keptClones(parent: Repository, tree: string, path: string): Promise<string[]> {
  const [settings = "", modules] = await Promise.all([
    askGit(parent, ["config", "-z", "--blob", `${tree}:.gitmodules`, "--get-regexp", "^submodule\\..*\\.path$"]),
    askGit(parent, ["rev-parse", "--git-path", "modules"]),
  ]);
  if (modules === undefined) return [];
  const home = absolute(parent.folder, modules);
  return fieldsOf(settings)
    .filter((setting) => setting.endsWith(`.path\n${path}`))
    .map((setting) => absolute(home, setting.slice("submodule.".length, setting.indexOf(".path\n"))))
    .filter((folder) => isWithin(home, folder) && tryStat(`${folder}/HEAD`));
}

/** The work tree records the same commit and has not checked it out either, so leaving it out hides no difference. */
export async function isUnusedToday(parent: Repository, { id, path }: TreeEntry): Promise<boolean> {
  if (tryStat(absolute(parent.folder, path, ".git"))) return false;
  return (await askGit(parent, ["rev-parse", "--verify", "--quiet", `:0:${path}`])) === id;
}
