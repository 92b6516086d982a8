/** Tells the output of a .NET build from a folder of source. */
import { InspectError } from "../../model/error.js";
import { someOf } from "../../model/text.js";
import { Disk } from "../disk/disk.js";
import { shown } from "../disk/paths.js";
import { isSourceFile, isTsconfig } from "../files/file-kinds.js";

/** Static files that a server sends, and the compiler's working copies. */
const NOT_OUTPUT = /^(?:wwwroot|obj|ref|refint|\..*)$/;

/** The one folder of assemblies at or below `folder`, such as `bin/Release/net8.0`. None where there is source. */
export function findBuildFolder(folder: string): string | undefined {
  const disk = new Disk(folder);
  const builds: string[] = [];
  const pending = [folder];
  // The list grows by the subfolders of each, and the first sign of source ends the search.
  for (const current of pending) {
    const { files, folders } = disk.list(current);
    const hasAssemblies = files.some((name) => /\.(?:dll|exe)$/i.test(name));
    // A published application may carry scripts and a package.json.
    const isApplication = hasAssemblies && files.some((name) => name.endsWith(".deps.json"));
    if (!isApplication && files.some(isOfSource)) return undefined;
    if (hasAssemblies && !builds.some((build) => current.startsWith(`${build}/`))) builds.push(current);
    if (isApplication) continue;
    for (const name of folders) if (!NOT_OUTPUT.test(name)) pending.push(`${current}/${name}`);
  }
  if (builds.length <= 1) return builds[0];
  throw new InspectError(`${shown(folder)}: it holds several builds. Name one of: ${someOf(builds.map(shown), 5)}.`);
}

function isOfSource(name: string): boolean {
  return name === "package.json" || isTsconfig(name) || isSourceFile(name);
}
