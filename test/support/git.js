import { execFileSync } from "node:child_process";

/** Runs git in a folder, whatever the configuration of the user who runs the tests. */
export function git(cwd, ...args) {
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  return execFileSync("git", [...settings.flatMap((setting) => ["-c", setting]), ...args], {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
  });
}

/** Makes the folder a repository that tracks the given paths, ignored or not. */
export function track(folder, ...paths) {
  git(folder, "init", "-q");
  if (paths.length > 0) git(folder, "--literal-pathspecs", "add", "-f", "--", ...paths);
  return folder;
}
