/**
 * What a manifest exposes. A resolver would pick one target for one set of conditions; we want the targets of every
 * condition, since any of them may be the one that leads back to source.
 */
import path from "node:path";
import { isObject, type JsonObject } from "../disk/json.js";
import { isDeclarationFile, isTypeScriptSource, stemOf } from "../files/file-kinds.js";

const exportMaps = new WeakMap<JsonObject, Map<string, unknown>>();

function exportMap(manifest: JsonObject): Map<string, unknown> | undefined {
  const { exports } = manifest;
  if (exports == null || exportMaps.has(manifest)) return exportMaps.get(manifest);
  const bySubpath = isObject(exports) && Object.keys(exports).some((key) => key.startsWith("."));
  return exportMaps.set(manifest, new Map(bySubpath ? Object.entries(exports) : [[".", exports]])).get(manifest);
}

function leaves(value: unknown, depth = 0): string[] {
  if (typeof value === "string") return [value];
  const children = Array.isArray(value) ? value : isObject(value) ? Object.values(value) : [];
  return depth < 10 ? children.flatMap((child) => leaves(child, depth + 1)) : [];
}

/** What `*` stands for when `text` fits `pattern`. */
export function matchStar(pattern: string, text: string): string | undefined {
  const [prefix = "", suffix] = pattern.split("*");
  if (suffix === undefined || text.length <= prefix.length + suffix.length) return undefined;
  return text.startsWith(prefix) && text.endsWith(suffix)
    ? text.slice(prefix.length, text.length - suffix.length)
    : undefined;
}

function lookUp(map: ReadonlyMap<string, unknown>, subpath: string): string[] {
  if (map.has(subpath)) return leaves(map.get(subpath));
  const patterns = [...map.keys()].sort((a, b) => b.indexOf("*") - a.indexOf("*") || b.length - a.length);
  for (const pattern of patterns) {
    const star = matchStar(pattern, subpath);
    if (star !== undefined) return leaves(map.get(pattern)).map((target) => target.replaceAll("*", () => star));
  }
  return [];
}

/** Package-relative, the most telling first: source, then declarations. */
function ranked(targets: readonly string[]): string[] {
  const rank = (target: string): number => (isTypeScriptSource(target) ? 0 : isDeclarationFile(target) ? 1 : 2);
  return targets
    .map((target) => path.posix.normalize(target).replace(/\/$/, ""))
    .filter((target) => !target.startsWith("../") && !/\.(?:json|css)$/.test(target))
    .sort((a, b) => rank(a) - rank(b));
}

/** The paths that importing a subpath (`.`, `./client`) may lead to. */
export function entryTargets(manifest: JsonObject, subpath: string): string[] {
  const map = exportMap(manifest);
  if (map) return ranked(lookUp(map, subpath));
  if (subpath !== ".") return ranked([subpath]);
  const named = ranked(leaves([manifest.source, manifest.types, manifest.typings, manifest.module, manifest.main]));
  return named.length > 0 ? named : ["index"];
}

/** The top folders, other than `src/`, that the manifest sends consumers to. Each ends in `/`. */
export function shippedFolders({ exports, types, typings, module, main }: JsonObject): string[] {
  const tops = ranked(leaves([exports, types, typings, module, main])).map((file) =>
    file.slice(0, file.indexOf("/") + 1),
  );
  return [...new Set(tops)].filter((top) => top !== "" && top !== "src/");
}

/** The paths that a package's own `#name` import may lead to, and the other packages. */
export function importTargets({ imports }: JsonObject, specifier: string): { paths: string[]; packages: string[] } {
  const targets = isObject(imports) ? lookUp(new Map(Object.entries(imports)), specifier) : [];
  return {
    paths: ranked(targets.filter((target) => target.startsWith("./"))),
    packages: targets.filter((target) => !/^[./#]/.test(target)),
  };
}

/** Every subpath that consumers may import, `.` first. A `*` is tried with each tail of each source's path that may fit it. */
export function entrySubpaths(manifest: JsonObject, sources: readonly string[]): string[] {
  const expand = (key: string, value: unknown): string[] => {
    // In `./dist/locales/*.js` the tail follows `locales`. In `./dist/*.js` it follows the source root, whatever that is.
    const folders = new Set(leaves(value).map((target) => /([^/]*)\/[^/*]*\*/.exec(target)?.[1]));
    const tails = sources.flatMap((file) => {
      const segments = stemOf(file).split("/");
      return segments.flatMap((_, i) => (i < 2 || folders.has(segments[i - 1]) ? segments.slice(i).join("/") : []));
    });
    const [prefix = "", suffix = ""] = /([^/*]*)\*([^.]*)/.exec(leaves(value)[0] ?? "")?.slice(1) ?? [];
    return tails
      .flatMap((tail) => matchStar(`${prefix}*${suffix}`, tail) ?? [])
      .map((star) => key.replace("*", () => star));
  };
  const subpaths = [...(exportMap(manifest) ?? new Map([[".", undefined]]))].flatMap(([key, value]) =>
    key.includes("*") ? expand(key, value) : key,
  );
  return [...new Set(subpaths)].sort();
}
