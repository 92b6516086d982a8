/** One file per package and set of options. Nothing here can fail a run: a cache that does not work costs only time. */
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { hash } from "../model/hash.js";
import type { Earlier, PackageFacts } from "../model/table/facts.js";
import type { NameIndex } from "../model/table/name-index.js";
import type { Facets } from "../model/table/table.js";
import { VERSION } from "../version.js";
import type { Disk } from "../workspace/disk/disk.js";
import { uninterrupted } from "../workspace/disk/interruption.js";
import { stillHolds, type Observation } from "../workspace/disk/observer.js";
import { absolute, ancestors, relative } from "../workspace/disk/paths.js";
import type { Workspace } from "../workspace/packages/workspace.js";
import { shippedDeclarations, type PackagePlan } from "../workspace/plan.js";

const FORMAT = "anoninspect-cache 2";
const ENTRY = /^[0-9a-f]{16}\.entry(?:\.\d+)?$/;
const KEEP_DAYS = 30;

/** What it takes to tell whether an entry still holds, and to plan the work if it does not. */
export interface EntryHead {
  /** The hash of all that was decided before the analysis began. */
  readonly inputs: string;
  readonly observations: readonly Observation[];
  /** With `matchingLiterals`. */
  readonly names?: NameIndex;
}

/** An `Earlier` as JSON, which crosses threads faster than an object graph does. */
export type EarlierJson = Readonly<Record<keyof Earlier, string>>;

/** Its larger parts are parsed only by whoever needs them. */
export interface CacheEntry extends EarlierJson {
  readonly head: string;
}

export interface CacheSlot {
  readonly file: string;
  readonly inputs: string;
}

/** In `node_modules/.cache` by convention. A project that is not installed is left as it is. */
export function defaultCacheFolder(root: string, temporary: boolean): string {
  const { ANONINSPECT_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (ANONINSPECT_CACHE_DIR) return absolute(ANONINSPECT_CACHE_DIR);
  if (!temporary && !root.includes("/node_modules/") && existsSync(`${root}/node_modules`))
    return `${root}/node_modules/.cache/anoninspect`;
  return absolute([XDG_CACHE_HOME, LOCALAPPDATA].find(Boolean) ?? `${homedir()}/.cache`, "anoninspect");
}

/** Gives the slot of each package of a workspace. No absolute path goes into one, so the folder may move. */
export function cacheSlots(
  folder: string,
  workspace: Workspace,
  facets: Facets,
  variant: unknown,
): (plan: PackagePlan, part: string) => CacheSlot {
  const { root, packages } = workspace;
  // Look-ups climb past the root. After a move there may be more folders to climb through than were asked about.
  const above = [...ancestors(root)]
    .slice(1)
    .flatMap((path) => [`${path}/node_modules`, `${path}/package.json`])
    .filter((path) => existsSync(path));
  const layout = hash(
    JSON.stringify([
      packages.map((pkg) => [relative(root, pkg.folder), pkg.name, pkg.tool]),
      above.map((path) => relative(root, path)),
    ]),
  );
  return (
    { package: pkg, files, asked, askedFolders, context, tsconfigs, onlyTsconfigs, doubtful, leftOut },
    part,
  ) => ({
    file: `${folder}/${hash(JSON.stringify([buildStamp(), packages[0]?.name, relative(root, pkg.folder), pkg.name, pkg.version, facets, variant, part]))}.entry`,
    inputs: hash(
      JSON.stringify([
        layout,
        files,
        asked,
        askedFolders,
        context,
        tsconfigs,
        onlyTsconfigs,
        doubtful,
        shippedDeclarations(leftOut),
      ]),
    ),
  });
}

export function readEntry(file: string): CacheEntry | undefined {
  const [head, facts, programs] = readLines(file);
  return head && facts && programs ? { head, facts, programs } : undefined;
}

export function headOf({ head }: CacheEntry): EntryHead {
  return JSON.parse(head) as EntryHead;
}

export function parseFacts({ facts }: Pick<EarlierJson, "facts">): PackageFacts {
  return JSON.parse(facts) as PackageFacts;
}

export function readCached(file: string): unknown {
  const [json] = readLines(file);
  return json && JSON.parse(json);
}

/** None if the file is missing or damaged. */
function readLines(file: string): string[] {
  try {
    const bytes = readFileSync(file);
    const body = bytes.subarray(bytes.indexOf("\n") + 1);
    const header = bytes.toString("latin1", 0, bytes.length - body.length);
    return header === `${FORMAT} ${hash(body)}\n` ? body.toString().split("\n") : [];
  } catch {
    return [];
  }
}

export function isCurrent({ inputs, observations }: EntryHead, slot: CacheSlot, disk: Disk): boolean {
  return inputs === slot.inputs && observations.every((observation) => stillHolds(disk, observation));
}

export function writeEntry(file: string, head: EntryHead, { facts, programs }: EarlierJson): void {
  writeLines(file, [JSON.stringify(head), facts, programs]);
}

export function writeCached(file: string, entry: object): void {
  writeLines(file, [JSON.stringify(entry)]);
}

/** Renamed into place, so a reader sees one whole entry or another. The checksum covers a write that a crash cut short. */
function writeLines(file: string, lines: readonly string[]): void {
  const body = lines.join("\n");
  const draft = `${file}.${process.pid}`;
  try {
    uninterrupted(() => {
      writeFileSync(draft, `${FORMAT} ${hash(body)}\n${body}`);
      renameSync(draft, file);
    });
  } catch {
    // Read-only or full.
  }
}

/** Before any analysis, which would otherwise see the folder appear. Also drops what has not been written for a month. */
export function prepareCacheFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    const names = readdirSync(folder);
    if (names.length === 0) writeFileSync(`${folder}/.gitignore`, "*\n");
    const oldest = Date.now() - KEEP_DAYS * 24 * 60 * 60 * 1000;
    for (const file of names.filter((name) => ENTRY.test(name)).map((name) => `${folder}/${name}`)) {
      if (statSync(file).mtimeMs < oldest) rmSync(file);
    }
  } catch {
    // Read-only, or another run was quicker.
  }
}

/** Our version, the compiler's, and the code that makes entries: two builds of one version need not agree. */
export function buildStamp(): string {
  return stampOf("analysis", "model", "workspace");
}

const stamps = new Map<string, string>();

/** The same for the code in these folders of the build. */
export function stampOf(...folders: readonly string[]): string {
  let stamp = stamps.get(folders.join());
  if (stamp !== undefined) return stamp;
  const code = folders.flatMap((name) => {
    const folder = new URL(`../${name}/`, import.meta.url);
    return readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((file) => file.endsWith(".js"))
      .sort()
      .map((file) => readFileSync(new URL(file, folder), "utf8"));
  });
  const compiler = createRequire(import.meta.url)("@ts-morph/common/package.json") as { version: string };
  stamps.set(folders.join(), (stamp = hash([VERSION, compiler.version, ...code].join("\0"))));
  return stamp;
}
