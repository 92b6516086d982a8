import ignore, { type Ignore } from "ignore";
import type { Disk } from "../disk/disk.js";
import { ancestors, relative } from "../disk/paths.js";
import { repositoryOf } from "../packages/workspace.js";

/** The `.gitignore` files in force in a folder, the nearest first. */
export type IgnoreRules = readonly (readonly [folder: string, rules: Ignore])[];

export function withRulesOf(disk: Disk, folder: string, inherited: IgnoreRules): IgnoreRules {
  const file = `${folder}/.gitignore`;
  if (disk.kind(file) !== "file") return inherited;
  return [[folder, ignore({ ignorecase: false }).add(disk.read(file).text)], ...inherited];
}

/** The rules that a folder inherits from its repository or workspace. None if they ignore the folder itself. */
export function rulesAbove(disk: Disk, folder: string): IgnoreRules {
  const top = repositoryOf(folder) ?? disk.root;
  const rules = [...ancestors(folder, top)]
    .slice(1)
    .reduceRight<IgnoreRules>((inherited, above) => withRulesOf(disk, above, inherited), []);
  return isIgnored(rules, folder, true) ? [] : rules;
}

export function isIgnored(rules: IgnoreRules, path: string, isFolder: boolean): boolean {
  for (const [folder, patterns] of rules) {
    const name = relative(folder, path) + (isFolder ? "/" : "");
    if (!ignore.isPathValid(name)) continue;
    const { ignored, unignored } = patterns.test(name);
    if (ignored || unignored) return ignored;
  }
  return false;
}
