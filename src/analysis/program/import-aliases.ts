/** The other specifiers that an import stands for, by rules that the compiler does not know. */
import path from "node:path";
import { isObject, type JsonObject } from "../../workspace/disk/json.js";
import { absolute, ancestors, isWithin } from "../../workspace/disk/paths.js";
import { orUndefined } from "../../workspace/disk/read.js";
import { importTargets } from "../../workspace/packages/entry-points.js";
import type { PackageIndex } from "./package-index.js";

/** Each is an absolute path, or the name of a package with a subpath. */
export function aliasesOf(packageIndex: PackageIndex, specifier: string, from: string): string[] {
  const owner = packageIndex.ofFile(from);
  if (!owner || owner.installed) return [];
  const folders = [...ancestors(path.dirname(from), packageIndex.workspace.root)];
  const mapped = folders.map((folder) => throughDenoConfig(packageIndex, folder, specifier, from)).find(Boolean);
  return [
    ...(specifier.startsWith("#") ? importTargets(owner.manifest, specifier).packages : []),
    withoutRegistry(mapped ?? specifier),
    ...frameworkAliases(packageIndex, folders, specifier),
    ...svelteAliases(packageIndex, folders, specifier),
  ].filter((alias) => alias !== specifier);
}

/** `jsr:@scope/name@^1/sub` as `@scope/name/sub`. */
function withoutRegistry(specifier: string): string {
  return specifier.replace(/^(?:npm|jsr):\/?((?:@[^/]+\/)?[^/@]+)(?:@[^/]*)?/, "$1");
}

function throughDenoConfig(
  packageIndex: PackageIndex,
  folder: string,
  specifier: string,
  from: string,
): string | undefined {
  const config = packageIndex.denoConfigAt(folder);
  if (!config) return undefined;
  const file = typeof config.importMap === "string" ? absolute(folder, config.importMap) : undefined;
  const { imports, scopes } = (file === undefined ? config : packageIndex.jsonAt(file)) ?? {};
  const base = file === undefined ? folder : path.dirname(file);
  const scoped = Object.entries(isObject(scopes) ? scopes : {})
    .filter(([scope]) => from.startsWith(locate(base, scope)))
    .sort(([a], [b]) => b.length - a.length);
  const maps = [...scoped.map(([, map]) => map), imports].filter(isObject);
  const target = maps.map((map) => lookUp(map, specifier)).find(Boolean);
  return target === undefined ? undefined : locate(base, target);
}

function locate(base: string, target: string): string {
  return target.startsWith(".") ? path.posix.join(base, target) : target;
}

/** The longest key wins. One that ends in `/`, or that leads to a package, also matches what lies beneath it. */
function lookUp(map: JsonObject, specifier: string): string | undefined {
  for (const [key, target] of Object.entries(map).sort(([a], [b]) => b.length - a.length)) {
    if (typeof target !== "string") continue;
    const prefix = /^(?:npm|jsr):/.test(target) && !key.endsWith("/") ? `${key}/` : key;
    if (specifier === key || (prefix.endsWith("/") && specifier.startsWith(prefix)))
      return target + specifier.slice(key.length);
  }
  return undefined;
}

/** SvelteKit and Nuxt write these into a tsconfig that they generate, which a fresh clone does not have. */
const FRAMEWORK_ALIASES = [
  { alias: /^\$lib(?=\/|$)/, config: "svelte.config", folders: ["src/lib"] },
  { alias: /^[~@](?=\/)/, config: "nuxt.config", folders: ["app", "."] },
  { alias: /^(?:~~|@@)(?=\/)/, config: "nuxt.config", folders: ["."] },
  { alias: /^#shared(?=\/|$)/, config: "nuxt.config", folders: ["shared"] },
];

function frameworkAliases({ observer }: PackageIndex, above: readonly string[], specifier: string): string[] {
  return FRAMEWORK_ALIASES.filter(({ alias }) => alias.test(specifier)).flatMap(({ alias, config, folders }) => {
    const home = above.find((folder) => ["js", "ts"].some((type) => observer.isFile(`${folder}/${config}.${type}`)));
    return home === undefined ? [] : folders.map((folder) => absolute(home, folder) + specifier.replace(alias, ""));
  });
}

/** Those of `kit.alias` that are plain strings. The configuration is not run. */
function svelteAliases({ observer }: PackageIndex, above: readonly string[], specifier: string): string[] {
  const config = above.map((folder) => `${folder}/svelte.config.js`).find(observer.isFile);
  if (config === undefined) return [];
  const [, table = ""] = /\balias:\s*\{([^}]*)/.exec(orUndefined(() => observer.read(config).text) ?? "") ?? [];
  return [...table.matchAll(/([\w$@~#/*.-]+)["']?\s*:\s*["']([^"']+)["']/g)].flatMap(([, key = "", target = ""]) => {
    const [alias, folder] = [key.replace(/\/\*$/, ""), target.replace(/\/\*$/, "")];
    return isWithin(alias, specifier) ? absolute(config, "..", folder) + specifier.slice(alias.length) : [];
  });
}
