import { git } from "./git.js";

/** Makes the folder a repository that tracks the given paths, ignored or not. */
export function track(folder, ...paths) {
  git(folder, "init", "-q");
  if (paths.length > 0) git(folder, "--literal-pathspecs", "add", "-f", "--", ...paths);
  return folder;
}
