/** The folders that a workspace's patterns match, by the rules of its package manager. */
import { createRequire } from "node:module";
import path from "node:path";
import type * as Glob from "tinyglobby";
import { realPath } from "../disk/disk.js";
import { nameMatcher } from "../files/globs.js";

export interface Patterns {
  readonly globs: readonly string[];
  /** For npm, a pattern cancels each negation before it that matches it. For pnpm, a negation always holds. */
  readonly ordered: boolean;
}

/** The matched folders that hold one of `manifests`, less the root. */
export function matchingFolders(root: string, { globs, ordered }: Patterns, manifests: readonly string[]): string[] {
  const wanted: string[] = [];
  let negated: string[] = [];
  for (const written of globs) {
    const bare = written.replace(/^!+(?!\()/, "");
    const glob = path.posix.normalize(`./${bare.replaceAll("\\", "/")}`).replace(/\/+$/, "");
    if ((written.length - bare.length) % 2 === 1) negated.push(glob);
    else {
      wanted.push(glob);
      if (ordered) negated = negated.filter((negation) => !nameMatcher([negation])(glob));
    }
  }
  const inside = (folders: readonly string[]): string[] =>
    folders.flatMap((folder) => manifests.map((name) => `${folder}/${name}`));
  const { globSync } = createRequire(import.meta.url)("tinyglobby") as typeof Glob;
  const found = globSync(inside(wanted), {
    cwd: root,
    ignore: [...inside(negated), "**/node_modules/**"],
    expandDirectories: false,
  });
  const folders = found.map((file) => realPath(path.posix.dirname(`${root}/${file}`)));
  return [...new Set(folders)].filter((folder) => folder !== root);
}
