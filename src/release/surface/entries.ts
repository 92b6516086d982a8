/** The files that each kind of consumer gets for each subpath, in both versions. */
import path from "node:path";
import { ts } from "ts-morph";
import { entryFilesOf } from "../../analysis/surface/exports.js";
import { compareText, groupBy } from "../../model/order.js";
import { ancestors } from "../../workspace/disk/paths.js";
import { isDeclarationFile, isTest, isTypeScriptSource, stemOf } from "../../workspace/files/file-kinds.js";
import {
  audiencesOf,
  hasExports,
  starOf,
  subpathsFor,
  targetsFor,
  type Audience,
} from "../../workspace/packages/conditions.js";
import { entrySubpaths } from "../../workspace/packages/entry-points.js";
import type { Both } from "../compare/comparison.js";
import type { Version } from "./version.js";

export interface EntryFile {
  readonly file: string;
  /** JavaScript that no declarations describe. */
  readonly untyped: boolean;
  /** The manifest leads to an ES module. */
  readonly isModule: boolean;
}

export interface Entry extends Both<EntryFile | undefined> {
  readonly subpath: string;
  /** `name/sub/path` */
  readonly specifier: string;
  /** The new manifest still names it, so a build may well make what was not found in the source. */
  readonly unbuilt: boolean;
  /** All who get these two files. */
  readonly audiences: readonly [Audience, ...Audience[]];
}

const MOST_FOLDER_DEPTH = 12;

function codeTargets({ owner }: Version, subpath: string, audience: Audience): string[] {
  return targetsFor(owner.manifest, subpath, audience).filter(
    (target) => /(?:^|\/)[^./]*$|\.(?:[cm]?[jt]s|[jt]sx)$/.test(target) || !hasExports(owner.manifest),
  );
}

/** What a manifest offers and no entry stands for, because its source was not found. */
export function subpathsWithoutFile(version: Version, entries: readonly Entry[]): string[] {
  const audiences = audiencesOf([version.owner.manifest], ts.version).filter(({ legacy }) => !legacy);
  if (version.published || !hasExports(version.owner.manifest)) return [];
  return entrySubpaths(version.owner.manifest, []).filter(
    (subpath) =>
      !entries.some((entry) => entry.subpath === subpath) &&
      audiences.some(
        (audience) =>
          codeTargets(version, subpath, audience).length > 0 && !new EntryFinder(version).find(subpath, audience),
      ),
  );
}

class EntryFinder {
  private listed: string[] | undefined;
  private sources: Map<string, string> | undefined;

  constructor(private readonly version: Version) {}

  subpaths(audience: Audience): string[] {
    const { owner, index, plan, published } = this.version;
    const offered = subpathsFor(owner.manifest, audience);
    const expand = (key: string): string[] =>
      targetsFor(owner.manifest, key, audience).flatMap((pattern) =>
        (this.listed ??= this.filesIn("", 0)).flatMap((file) => {
          const emitted = file.replace(/(?:\.d)?\.([cm]?)tsx?$/, ".$1js");
          const star = starOf(pattern, emitted) ?? starOf(pattern, file);
          return star === undefined ? [] : key.replace("*", () => (audience.legacy ? stemOf(star) : star));
        }),
      );
    if (!offered.some((key) => key.includes("*"))) return offered;
    // What a build would put behind a `*` is a guess, which holds only where the output's path mirrors a source's.
    const isMirrored = (subpath: string): boolean =>
      !/(?:^|\/)(?:src|source)\//.test(subpath) &&
      targetsFor(owner.manifest, subpath, audience).some(
        (target) => index.sourceOf(`${owner.folder}/${target}`) !== undefined,
      );
    const unbuilt =
      published || audience.legacy
        ? []
        : entrySubpaths(owner.manifest, [...plan.files, ...plan.context]).filter(isMirrored);
    return [...offered.flatMap((key) => (key.includes("*") ? expand(key) : key)), ...unbuilt];
  }

  find(subpath: string, audience: Audience): EntryFile | undefined {
    const { owner, index, plan, published } = this.version;
    const targets = codeTargets(this.version, subpath, audience);
    const entry = (file: string, target: string): EntryFile => ({
      file,
      untyped: !isDeclarationFile(file) && !isTypeScriptSource(file),
      isModule: this.isModule(target),
    });
    const sourceFor = (target: string): string | undefined => (published ? undefined : index.fileFor(owner, [target]));
    const typed = (file: string | undefined): string | undefined =>
      file !== undefined && isTypeScriptSource(file) ? file : undefined;
    const attempts = [
      (target: string) => typed(sourceFor(target)) ?? this.existing(target, "ts"),
      // A bundle may have a name that no source has.
      (target: string) =>
        sourceFor(target) ??
        (published || audience.legacy ? undefined : (this.sources ??= entryFilesOf(index, plan)).get(subpath)),
      (target: string) => this.existing(target, "js"),
    ];
    for (const attempt of attempts) {
      for (const target of targets) {
        const file = attempt(target);
        if (file !== undefined) return entry(file, target);
      }
    }
    return undefined;
  }

  /** The file that the compiler takes for a target: its types, or its JavaScript. */
  private existing(target: string, language: "ts" | "js"): string | undefined {
    const { owner, observer } = this.version;
    const format = /\.([cm]?)[jt]sx?$/.exec(target)?.[1];
    const stems = format === undefined ? [target, `${target}/index`] : [stemOf(target)];
    const extensions =
      language === "js" ? [`.${format ?? ""}js`] : [`.${format ?? ""}ts`, ".tsx", `.d.${format ?? ""}ts`];
    const exact = language === "ts" && isDeclarationFile(target) ? [target] : [];
    return [...exact, ...stems.flatMap((stem) => extensions.map((extension) => stem + extension))]
      .map((file) => path.posix.join(owner.folder, file))
      .find(observer.isFile);
  }

  private isModule(target: string): boolean {
    const format = /\.([cm])[jt]s$/.exec(target)?.[1];
    if (format !== undefined) return format === "m";
    const { owner, observer } = this.version;
    const nearest = [...ancestors(path.posix.dirname(`${owner.folder}/${target}`), owner.folder)]
      .map((folder) => `${folder}/package.json`)
      .find(observer.isFile);
    return nearest !== undefined && nearest !== `${owner.folder}/package.json`
      ? /"type"\s*:\s*"module"/.test(observer.read(nearest).text)
      : owner.manifest.type === "module";
  }

  private filesIn(prefix: string, depth: number): string[] {
    const { owner, observer, published } = this.version;
    const { files, folders } = observer.sourcesIn(`${owner.folder}/${prefix}`.replace(/\/$/, ""));
    const inner = depth < MOST_FOLDER_DEPTH ? folders.filter((name) => !name.startsWith(".")) : [];
    const typed = files
      .map((name) => prefix + name)
      .filter((file) => (isDeclarationFile(file) || isTypeScriptSource(file)) && (published || !isTest(file)));
    return [...typed, ...inner.flatMap((name) => this.filesIn(`${prefix}${name}/`, depth + 1))];
  }
}

/** Audiences that get the same two files share an entry. Without a new version, every entry is gone. */
export function entriesOf(before: Version, after: Version | undefined): Entry[] {
  const manifests = [before, after ?? before].map(({ owner }) => owner.manifest);
  const [ours, theirs] = [new EntryFinder(before), after && new EntryFinder(after)];
  const excluded = new Set(
    before.plan.leftOut.flatMap(([file, reason]) => (reason === "excluded" ? `${before.owner.folder}/${file}` : [])),
  );
  const isExcluded = (entry: EntryFile | undefined): boolean => entry !== undefined && excluded.has(entry.file);
  const isUnbuilt = (subpath: string, audience: Audience): boolean =>
    before.published &&
    after?.published === false &&
    entrySubpaths(after.owner.manifest, []).includes(subpath) &&
    codeTargets(after, subpath, audience).length > 0;
  const all = audiencesOf(manifests, ts.version).flatMap((audience) => {
    if (audience.legacy && !manifests.some(hasExports)) return [];
    return [...new Set([...ours.subpaths(audience), ...(theirs?.subpaths(audience) ?? [])])].flatMap((subpath) => {
      const files = { before: ours.find(subpath, audience), after: theirs?.find(subpath, audience) };
      // Beside `exports`, `main` and `typesVersions` are a courtesy: they are compared while both versions have them.
      const counts = audience.legacy
        ? files.before?.untyped === false && files.after?.untyped === false
        : (files.before ?? files.after);
      return counts && !isExcluded(files.before)
        ? { subpath, audience, unbuilt: !files.after && isUnbuilt(subpath, audience), ...files }
        : [];
    });
  });
  const groups = groupBy(all, (item) => JSON.stringify([item.subpath, item.before, item.after]));
  return [...groups.values()]
    .map(([{ audience, ...first }, ...rest]): Entry => ({
      ...first,
      specifier: before.owner.name + first.subpath.slice(1),
      audiences: [audience, ...rest.map((item) => item.audience)],
    }))
    .sort((a, b) => compareText(a.subpath, b.subpath));
}

/** Leaves out copies, such as a `.d.cts` that repeats the `.d.ts` beside it, and published JavaScript that has no types. */
export function entriesToRead(entries: readonly Entry[], before: Version, after: Version): Entry[] {
  const hasTypes = before.published && entries.some((entry) => entry.before?.untyped === false);
  const typed = entries.filter((entry) => !hasTypes || (entry.before ?? entry.after)?.untyped === false);
  const contentOf = ({ observer }: Version, entry: EntryFile | undefined): unknown =>
    entry && [path.posix.dirname(entry.file), observer.contentHash(entry.file)];
  const groups = groupBy(typed, (entry) =>
    JSON.stringify([entry.subpath, contentOf(before, entry.before), contentOf(after, entry.after)]),
  );
  return [...groups.values()].map(([first]) => first);
}

/** What sets an audience apart, as its conditions. */
export function conditionsOf({ mode, condition, typescript, legacy }: Audience): string[] {
  const compiler = typescript === ts.version ? [] : [`TypeScript ${typescript.replace(/\.0$/, "")}`];
  return [
    ...(legacy
      ? ["node10"]
      : (condition ?? mode) === "import"
        ? ["import"]
        : [...(condition === undefined ? [] : [condition]), ...(mode === "require" ? [mode] : [])]),
    ...compiler,
  ];
}
