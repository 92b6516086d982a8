import { createRequire } from "node:module";
import type Picomatch from "picomatch";

function matcher(patterns: string[]): (text: string) => boolean {
  if (patterns.length === 0) return () => false;
  const matches = (createRequire(import.meta.url)("picomatch") as typeof Picomatch)(patterns, { dot: true });
  return (text) => matches(text);
}

function tidy(glob: string): string {
  return glob.replace(/^\.?\//, "").replace(/\/+$/, "");
}

/** As in `.gitignore`: a glob also matches all beneath a folder, one without a `/` matches at any depth, and `!` takes back. */
export function globMatcher(globs: readonly string[]): (file: string) => boolean {
  const expand = (glob: string): string[] => {
    const anchored = glob.replace(/\/+$/, "").includes("/") ? tidy(glob) : `**/${tidy(glob)}`;
    return tidy(glob) === "" ? [] : [anchored, `${anchored}/**`];
  };
  const matches = matcher(globs.filter((glob) => !glob.startsWith("!")).flatMap(expand));
  const spared = matcher(globs.filter((glob) => glob.startsWith("!")).flatMap((glob) => expand(glob.slice(1))));
  return (file) => matches(file) && !spared(file);
}

/** For the names and folders of packages, which must match whole. */
export function nameMatcher(globs: readonly string[]): (name: string) => boolean {
  const patterns = globs.map((glob) => tidy(glob) || ".");
  const matches = matcher(patterns);
  return (name) => patterns.includes(name) || matches(name);
}
