/** What a repository says about its files. It is read from `.git`, so git need not be installed and no hook can run. */
import { absolute } from "../../disk/paths.js";
import { configuredPath, gitSettings, isTrue, textOrNothing, userFile } from "./config.js";
import { trackedPaths } from "./index-file.js";

export interface Repository {
  /** The top of the work tree. */
  readonly folder: string;
  /** Relative to `folder`. */
  readonly paths: readonly string[];
  readonly tracks: (path: string) => boolean;
  readonly ignoreCase: boolean;
  /** The patterns that hold beneath every `.gitignore`: the user's, then those of `info/exclude`. */
  readonly excludes: string;
}

export function readRepository(folder: string): Repository {
  // In a submodule or a linked work tree, `.git` is a file that says where the folder is.
  const gitFolder = absolute(folder, /^gitdir: (.*)/.exec(textOrNothing(`${folder}/.git`))?.[1] ?? ".git");
  const common = absolute(gitFolder, textOrNothing(`${gitFolder}/commondir`).trim());
  const settings = gitSettings(gitFolder, common);
  const ignoreCase = isTrue(settings.get("core.ignorecase"));
  const fold = (path: string): string => (ignoreCase ? path.normalize().toLowerCase() : path);
  const paths = trackedPaths(gitFolder, settings.get("extensions.objectformat") === "sha256" ? 32 : 20);
  const tracked = new Set(paths.map(fold));
  const excludesFile = configuredPath(folder, settings.get("core.excludesfile") ?? userFile("ignore"));
  return {
    folder,
    paths,
    tracks: (path) => tracked.has(fold(path)),
    ignoreCase,
    excludes: `${textOrNothing(excludesFile)}\n${textOrNothing(`${common}/info/exclude`)}`,
  };
}
