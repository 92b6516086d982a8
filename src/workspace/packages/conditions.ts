/** What a manifest gives to one kind of consumer: by the conditions of `exports`, by `typesVersions`, or by `main`. */
import path from "node:path";
import semver from "semver";
import { isObject, stringsIn, type JsonObject } from "../disk/json.js";

export interface Audience {
  readonly mode: "import" | "require";
  /** One more condition that the consumer sets, such as `node` or `browser`. */
  readonly condition?: string;
  /** The version of its compiler. */
  readonly typescript: string;
  /** It resolves as `node10` does, and never reads `exports`. */
  readonly legacy?: boolean;
}

const IMPLIED = /^(?:import|require|default|types(?:@.*)?)$/;
const MOST_NESTING = 10;

function subpathMap({ exports }: JsonObject): JsonObject | undefined {
  if (exports == null) return undefined;
  return isObject(exports) && Object.keys(exports).some((key) => key.startsWith(".")) ? exports : { ".": exports };
}

function conditionsIn(value: unknown, depth = 0): string[] {
  if (typeof value !== "object" || value === null || depth > MOST_NESTING) return [];
  const own = Array.isArray(value) ? [] : Object.keys(value).filter((key) => !key.startsWith("."));
  return [...own, ...Object.values(value).flatMap((inner) => conditionsIn(inner, depth + 1))];
}

/** Every kind of consumer that one of the manifests tells apart, the most usual first. */
export function audiencesOf(manifests: readonly JsonObject[], typescript: string): Audience[] {
  const named = [...new Set(manifests.flatMap(({ exports }) => conditionsIn(exports)))];
  const ranges = [
    ...named.flatMap((name) => /^types@(.+)/.exec(name)?.[1] ?? []),
    ...manifests.flatMap(({ typesVersions }) => (isObject(typesVersions) ? Object.keys(typesVersions) : [])),
  ];
  const compilers = [...new Set([typescript, ...ranges.flatMap((range) => versionIn(range, typescript) ?? [])])];
  const conditions = [undefined, ...named.filter((name) => !IMPLIED.test(name))];
  return compilers.flatMap((version): Audience[] => [
    ...conditions.flatMap((condition) =>
      (["import", "require"] as const).map((mode) => ({ mode, condition, typescript: version })),
    ),
    { mode: "import", typescript: version, legacy: true },
  ]);
}

/** The newest compiler that a range takes in. */
function versionIn(range: string, newest: string): string | undefined {
  const releases = Array.from({ length: 10 * semver.major(newest) }, (_, i) => `${Math.floor(i / 10)}.${i % 10}.0`);
  return semver.maxSatisfying([...releases, newest], range) ?? undefined;
}

/** The value whose key fits best, and what its `*` stands for. */
function bestMatch(map: JsonObject, text: string): { value: unknown; star: string } | undefined {
  if (Object.hasOwn(map, text)) return { value: map[text], star: "*" };
  const patterns = Object.keys(map).sort((a, b) => b.indexOf("*") - a.indexOf("*") || b.length - a.length);
  for (const pattern of patterns) {
    const star = starOf(pattern, text);
    if (star !== undefined) return { value: map[pattern], star };
  }
  return undefined;
}

export function starOf(pattern: string, text: string): string | undefined {
  const [prefix = "", suffix] = pattern.split("*");
  const fits = suffix !== undefined && text.length > prefix.length + suffix.length;
  return fits && text.startsWith(prefix) && text.endsWith(suffix)
    ? text.slice(prefix.length, text.length - suffix.length)
    : undefined;
}

/** In order. `null` closes the subpath to whoever gets that far. */
function matching(value: unknown, audience: Audience, depth = 0): (string | null)[] {
  if (typeof value === "string" || value === null) return [value];
  if (typeof value !== "object" || depth > MOST_NESTING) return [];
  const applies = (name: string): boolean =>
    Array.isArray(value) ||
    ["types", "default", audience.mode, audience.condition].includes(name) ||
    (name.startsWith("types@") && semver.satisfies(audience.typescript, name.slice("types@".length)));
  return Object.entries(value).flatMap(([name, inner]) => (applies(name) ? matching(inner, audience, depth + 1) : []));
}

function typesVersionOf({ typesVersions }: JsonObject, { typescript }: Audience): JsonObject {
  const found = Object.entries(isObject(typesVersions) ? typesVersions : {}).find(([range]) =>
    semver.satisfies(typescript, range),
  );
  return isObject(found?.[1]) ? found[1] : {};
}

/** The paths, relative to the package, that the compiler tries in turn for a subpath. */
export function targetsFor(manifest: JsonObject, subpath: string, audience: Audience): string[] {
  const map = audience.legacy ? undefined : subpathMap(manifest);
  const inside = (targets: readonly string[], star: string): string[] =>
    targets
      .map((target) => path.posix.normalize(target.replaceAll("*", () => star)).replace(/\/$/, ""))
      .filter((target) => !target.startsWith("../") && !path.posix.isAbsolute(target));
  if (map) {
    const { value, star = "*" } = bestMatch(map, subpath) ?? {};
    const all = matching(value, audience);
    return inside(stringsIn(all.includes(null) ? all.slice(0, all.indexOf(null)) : all), star);
  }
  const named =
    subpath === "." ? [...stringsIn([manifest.types, manifest.typings, manifest.main]), "index"] : [subpath];
  return inside(named, "*").flatMap((target) => {
    const redirected = bestMatch(typesVersionOf(manifest, audience), target);
    return [...inside(stringsIn(redirected?.value), redirected?.star ?? "*"), target];
  });
}

/** The subpaths that a manifest offers to an audience. Some hold a `*`. */
export function subpathsFor(manifest: JsonObject, audience: Audience): string[] {
  const map = audience.legacy ? undefined : subpathMap(manifest);
  if (map) return Object.keys(map);
  const isFile = (key: string): boolean => key === "*" || key === "." || /\.[cm]?[jt]s$/.test(key);
  return [".", ...Object.keys(typesVersionOf(manifest, audience)).flatMap((key) => (isFile(key) ? [] : `./${key}`))];
}

export function hasExports(manifest: JsonObject): boolean {
  return subpathMap(manifest) !== undefined;
}
