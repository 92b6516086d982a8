import { execFileSync } from "node:child_process";
import { write } from "./project.js";
import { tool } from "./tools.js";

export const hasGit = Boolean(tool("git"));

const SETTINGS = [
  "user.name=test",
  "user.email=test@example.com",
  "init.defaultBranch=main",
  "commit.gpgSign=false",
  "protocol.file.allow=always",
];

export function git(cwd, ...args) {
  const settings = SETTINGS.flatMap((setting) => ["-c", setting]);
  return execFileSync("git", [...settings, ...args], { cwd, encoding: "utf8", stdio: "pipe" });
}

/** Writes the files and commits everything. The first commit makes the folder a repository, on `main`. */
export function commit(cwd, files = {}) {
  write(cwd, files);
  git(cwd, "init");
  git(cwd, "add", "--all");
  git(cwd, "commit", "--allow-empty", "--message", "change");
  return cwd;
}
