/** Reads git's configuration files, as git-config(1) describes them. */
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { tryStat } from "../../disk/kinds.js";
import { absolute } from "../../disk/paths.js";
import { nameMatcher } from "../globs.js";

const MOST_INCLUDE_DEPTH = 10;

/** By `section.key`, in lower case. The last value wins. */
export function gitSettings(gitFolder: string, commonFolder: string): ReadonlyMap<string, string> {
  const { GIT_CONFIG_NOSYSTEM, GIT_CONFIG_SYSTEM = "/etc/gitconfig", GIT_CONFIG_GLOBAL } = process.env;
  const files = [
    ...(isTrue(GIT_CONFIG_NOSYSTEM) ? [] : [GIT_CONFIG_SYSTEM]),
    ...(GIT_CONFIG_GLOBAL === undefined ? [userFile("config"), `${home()}/.gitconfig`] : [GIT_CONFIG_GLOBAL]),
    `${commonFolder}/config`,
    `${gitFolder}/config.worktree`,
  ];
  return new Map(files.flatMap((file) => settingsIn(file, gitFolder, 0)));
}

export function isTrue(value: string | undefined): boolean {
  return /^(?:true|yes|on|[1-9]\d*)$/i.test(value ?? "");
}

/** A file in the user's own folder for git. */
export function userFile(name: string): string {
  return absolute([process.env.XDG_CONFIG_HOME].find(Boolean) ?? `${home()}/.config`, "git", name);
}

export function configuredPath(from: string, value: string): string {
  return value.startsWith("~/") ? absolute(home(), value.slice(2)) : absolute(from, value);
}

/** Git passes over a file that it cannot read. */
export function textOrNothing(file: string): string {
  try {
    return tryStat(file)?.isFile() ? readFileSync(file, "utf8").replace(/^\uFEFF/, "") : "";
  } catch {
    return "";
  }
}

function home(): string {
  return process.env.HOME ?? homedir();
}

function settingsIn(file: string, gitFolder: string, depth: number): [string, string][] {
  let section = "";
  let subsection: string | undefined;
  const lines = textOrNothing(file)
    .replace(/\\\r?\n/g, "")
    .split(/\r?\n/);
  return lines.flatMap((line): [string, string][] => {
    const header = /^\s*\[([\w.-]+)(?:\s+"(.*?)")?\]/.exec(line);
    if (header) [section, subsection] = [header[1]?.toLowerCase() ?? "", header[2]];
    const [, key, written = "true"] = /^\s*([a-z][\w-]*)\s*(?:=(.*))?/i.exec(line.slice(header?.[0].length)) ?? [];
    if (key === undefined) return [];
    const name = `${section}.${key.toLowerCase()}`;
    const includes = name === "include.path" || (name === "includeif.path" && holds(subsection ?? "", file, gitFolder));
    if (includes && depth < MOST_INCLUDE_DEPTH)
      return settingsIn(configuredPath(path.dirname(file), valueOf(written)), gitFolder, depth + 1);
    return subsection === undefined ? [[name, valueOf(written)]] : [];
  });
}

/** Without its comment, quotes and escapes. */
function valueOf(written: string): string {
  const [value = ""] = /^(?:\\.|"(?:\\.|[^"\\])*"|[^"\\#;])*/.exec(written) ?? [];
  return value.trim().replace(/\\(.)|"/g, "$1");
}

/** Of the conditions of `includeIf`, those on where the repository is. */
function holds(condition: string, file: string, gitFolder: string): boolean {
  const [, anyCase, written] = /^gitdir(\/i)?:(.+)$/.exec(condition) ?? [];
  if (written === undefined) return false;
  const anchored = /^[~.]?\//.test(written) ? configuredPath(path.dirname(file), written) : `**/${written}`;
  const pattern = written.endsWith("/") ? `${anchored.replace(/\/$/, "")}/**` : anchored;
  const fold = (text: string): string => (anyCase ? text.toLowerCase() : text);
  return nameMatcher([fold(pattern)])(fold(gitFolder).replace(/^\//, ""));
}
