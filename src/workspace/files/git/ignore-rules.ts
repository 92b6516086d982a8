import path from "node:path";
import ignore, { type Ignore } from "ignore";
import type { Disk } from "../../disk/disk.js";
import { ancestors, relative } from "../../disk/paths.js";
import { readRepository, type Repository } from "./repository.js";

/** Git's view of the files of a workspace. Paths are absolute. */
export interface GitView {
  readonly isTracked: (file: string) => boolean;
  /** A tracked file is never ignored. */
  readonly isIgnored: (file: string) => boolean;
  /** Whether the patterns ignore a folder. It may still hold tracked files. */
  readonly ignoresFolder: (folder: string) => boolean;
  /** The tracked files inside `node_modules` folders, which no scan enters. */
  readonly trackedInstalls: () => string[];
}

/** The view of unpacked files: none is ignored, and those of a commit are all tracked. */
export function unpackedView(isCommit: boolean): GitView {
  return { isTracked: () => isCommit, isIgnored: () => false, ignoresFolder: () => false, trackedInstalls: () => [] };
}

/** The pattern lists in force in a folder, the nearest first. */
type Rules = readonly (readonly [folder: string, patterns: Ignore])[];

/** Outside a repository, the `.gitignore` files of the workspace still hold. A folder that `isWanted` is never ignored. */
export function workTreeView(disk: Disk, isWanted: (folder: string) => boolean): GitView {
  const repositories = new Map<string, Repository | undefined>();
  const rulesByFolder = new Map<string, Rules | "ignored">();

  const repositoryAt = (folder: string): Repository | undefined => {
    if (!repositories.has(folder)) {
      const above = path.dirname(folder);
      if (disk.kind(`${folder}/.git`) !== "none") repositories.set(folder, readRepository(folder));
      else repositories.set(folder, above === folder ? undefined : repositoryAt(above));
    }
    return repositories.get(folder);
  };
  const newPatterns = (folder: string): Ignore => ignore({ ignorecase: repositoryAt(folder)?.ignoreCase ?? false });

  const inherited = (folder: string): Rules | "ignored" => {
    const repository = repositoryAt(folder);
    const own: Rules = repository?.folder === folder ? [[folder, newPatterns(folder).add(repository.excludes)]] : [];
    const isTop = repository ? repository.folder === folder : [...ancestors(disk.root)].includes(folder);
    if (isTop && (isWanted(folder) || !repository)) return own;
    const above = rulesIn(path.dirname(folder));
    if (above === "ignored" || matches(above, `${folder}/`)) return isWanted(folder) ? [] : "ignored";
    if (isTop) return own;
    // A nearer list may have taken the folder back. Git then judges its files by their own names alone.
    return above.map(([base, patterns]) => {
      const name = `${relative(base, folder)}/`;
      const takenBack = `!/${name.replace(/[\\*?[\]]/g, "\\$&")}`;
      return [base, verdictOf(patterns, name) ? newPatterns(base).add(patterns).add(takenBack) : patterns];
    });
  };
  const rulesIn = (folder: string): Rules | "ignored" => {
    let rules = rulesByFolder.get(folder);
    if (!rules) {
      rules = inherited(folder);
      const file = `${folder}/.gitignore`;
      if (rules !== "ignored" && disk.kind(file) === "file")
        rules = [[folder, newPatterns(folder).add(disk.read(file).text)], ...rules];
      rulesByFolder.set(folder, rules);
    }
    return rules;
  };
  const isTracked = (file: string): boolean => {
    const repository = repositoryAt(path.dirname(file));
    return repository?.tracks(relative(repository.folder, file)) === true;
  };

  return {
    isTracked,
    isIgnored: (file) => {
      if (isTracked(file)) return false;
      const rules = rulesIn(path.dirname(file));
      return rules === "ignored" || matches(rules, file);
    },
    ignoresFolder: (folder) => rulesIn(folder) === "ignored",
    trackedInstalls: () => {
      const { folder = "", paths = [] } = repositoryAt(disk.root) ?? {};
      return paths.filter((file) => /(?:^|\/)node_modules\//.test(file)).map((file) => `${folder}/${file}`);
    },
  };
}

/** The path of a folder ends in `/`. */
function matches(rules: Rules, file: string): boolean {
  for (const [folder, patterns] of rules) {
    const verdict = verdictOf(patterns, relative(folder, file));
    if (verdict !== undefined) return verdict;
  }
  return false;
}

function verdictOf(patterns: Ignore, name: string): boolean | undefined {
  if (!ignore.isPathValid(name)) return undefined;
  const { ignored, unignored } = patterns.test(name);
  return ignored || unignored ? ignored : undefined;
}
