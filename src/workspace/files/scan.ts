import { InspectError } from "../../model/error.js";
import type { LeftOut, Reason } from "../../model/table/file-counts.js";
import type { Disk, FolderContents } from "../disk/disk.js";
import type { JsonObject } from "../disk/json.js";
import { isWithin } from "../disk/paths.js";
import { orUndefined } from "../disk/read.js";
import { withoutBuildOutput } from "./build-output.js";
import { isSourceFile, isTsconfig } from "./file-kinds.js";
import type { GitView } from "./git/ignore-rules.js";
import { outputJudge } from "./output-evidence.js";

/** Every source file in a package's folder, less those of nested packages. Paths are relative to it. */
export interface Scan {
  readonly sources: readonly string[];
  /** Files whose names say that they are not source. A tsconfig that names one, or an import of it, says otherwise. */
  readonly doubtful: readonly LeftOut[];
  readonly leftOut: readonly LeftOut[];
  readonly tsconfigs: readonly string[];
  readonly nestedPackages: readonly string[];
  /** The package has no source, so `sources` holds what was built from it. */
  readonly built: boolean;
}

export interface ScanOptions {
  readonly git: GitView;
  /** Folders that are packages whatever their manifests hold. */
  readonly packageFolders: ReadonlySet<string>;
  /** The file, among those of a folder, that makes it a package. */
  readonly manifestIn: (folder: string, files: readonly string[]) => string | undefined;
  /** A folder that the user named: no name of it or of a folder above it counts against its files. */
  readonly asked: string;
}

const VENDORED_FOLDER = /^(?:bower_components|jspm_packages|\.yarn|\.pnpm-store)$/;
const VENDORED_FILE = /^\.pnp\.(?:c?js|loader\.mjs)$/;
/** Files that mark a cache or a Python environment. Such a folder can be huge, and nothing in it is anyone's source. */
const CACHE_MARKS = ["CACHEDIR.TAG", "pyvenv.cfg"];

interface Walk {
  readonly visible: string[];
  readonly inDotFolders: string[];
  readonly leftOut: LeftOut[];
  readonly tsconfigs: string[];
  readonly nestedPackages: string[];
}

export function scanPackage(disk: Disk, root: string, manifest: JsonObject, options: ScanOptions): Scan {
  const { visible, inDotFolders, leftOut, tsconfigs, nestedPackages } = walk(disk, root, options);
  const isTracked = (file: string): boolean => options.git.isTracked(`${root}/${file}`);
  const textOf = (file: string): string => orUndefined(() => disk.read(`${root}/${file}`).text) ?? "";
  const { kept, built, isOutput } = withoutBuildOutput(visible.sort(), manifest);
  const sources = new Set(kept);
  const doubtful: LeftOut[] = [];

  const judge = outputJudge({ files: visible, manifest, isTracked, textOf });
  for (const file of visible.filter((file) => !sources.has(file))) {
    const verdict = judge(file);
    if (verdict === "source") sources.add(file);
    else (verdict === "output" ? leftOut : doubtful).push([file, "built"]);
  }
  for (const file of inDotFolders) {
    if (isTracked(file)) sources.add(file);
    else doubtful.push([file, "hidden"]);
  }
  return {
    sources: [...sources].sort(),
    doubtful,
    leftOut,
    tsconfigs: built ? [] : tsconfigs.filter((file) => !isOutput(file)).sort(),
    nestedPackages,
    built,
  };
}

function walk(disk: Disk, root: string, { git, packageFolders, manifestIn, asked }: ScanOptions): Walk {
  const found: Walk = { visible: [], inDotFolders: [], leftOut: [], tsconfigs: [], nestedPackages: [] };
  const visited = new Set<string>();

  /** `mark` is what the names of the folders above say. */
  const visit = (folder: string, prefix: string, mark: "hidden" | "vendored" | undefined): void => {
    if (visited.has(disk.real(folder))) return;
    visited.add(disk.real(folder));
    const isAside = (): boolean => mark !== undefined || git.ignoresFolder(folder);
    const { files, folders, links } = listingOf(disk, folder, isAside);
    const holds = (name: string): boolean =>
      mark === undefined
        ? !git.isIgnored(`${folder}/${name}`)
        : mark === "hidden" && git.isTracked(`${folder}/${name}`);

    const manifest = prefix === "" || prefix.startsWith("dist/") ? undefined : manifestIn(folder, files);
    if (manifest !== undefined && (holds(manifest) || !isAside())) {
      found.nestedPackages.push(prefix.slice(0, -1));
      return;
    }
    const reasonFor = (name: string): Reason | undefined => {
      if (mark === "vendored" || VENDORED_FILE.test(name)) return "vendored";
      return git.isIgnored(`${folder}/${name}`) ? "ignored" : undefined;
    };
    for (const name of files.filter(isSourceFile)) {
      const reason = reasonFor(name);
      if (reason) found.leftOut.push([prefix + name, reason]);
      else (mark === "hidden" ? found.inDotFolders : found.visible).push(prefix + name);
    }
    for (const name of links.filter(isSourceFile)) found.leftOut.push([prefix + name, reasonFor(name) ?? "links"]);
    for (const name of files.filter(isTsconfig).filter(holds)) found.tsconfigs.push(prefix + name);

    for (const name of folders) {
      const child = `${folder}/${name}`;
      if (packageFolders.has(child)) continue;
      const own = VENDORED_FOLDER.test(name) ? "vendored" : name.startsWith(".") ? "hidden" : undefined;
      const inner = isWithin(child, asked) ? undefined : mark === "vendored" ? mark : (own ?? mark);
      // A link out of the workspace, or another repository, is followed only where the project holds it.
      const isElsewhere = disk.real(child) !== `${disk.real(folder)}/${name}` || disk.kind(`${child}/.git`) !== "none";
      if (!isElsewhere || git.isTracked(child) || (inner === undefined && !git.ignoresFolder(child)))
        visit(child, `${prefix}${name}/`, inner);
    }
  };
  visit(root, "", undefined);
  return found;
}

/** A folder that is set aside is listed only for the counts, so one that is a cache or cannot be read is empty. */
function listingOf(disk: Disk, folder: string, isAside: () => boolean): FolderContents {
  try {
    const listing = disk.list(folder);
    if (!(CACHE_MARKS.some((name) => listing.files.includes(name)) && isAside())) return listing;
  } catch (error) {
    if (!(error instanceof InspectError && isAside())) throw error;
  }
  return { files: [], folders: [], links: [] };
}
