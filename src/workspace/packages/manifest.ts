import { isObject, stringsIn, type JsonObject } from "../disk/json.js";

/** A folder with a `package.json`, an Nx project, a member of a Deno workspace, or a folder of sources that is none of these. */
export interface Package {
  readonly folder: string;
  readonly name: string;
  readonly version: string;
  readonly dependencies: readonly string[];
  /**
   * The tool that makes it a package, where no package manager does. Its declarations are named as those of the
   * `package.json` around it, so that ids do not depend on how a tool divides the code.
   */
  readonly tool?: "nx" | "deno";
  /** With `tool`: the name in that `package.json`, and the path from it to the folder, which ends in `/` or is empty. */
  readonly partOf?: { readonly name: string; readonly prefix: string };
}

/** The name of a root package that has none. The folder's name would make ids depend on where the code is. */
export const UNNAMED = "unnamed";

export function nameIn(manifest: JsonObject): string | undefined {
  return typeof manifest.name === "string" && manifest.name !== "" ? manifest.name : undefined;
}

/** The names in every dependency field. */
export function dependenciesIn(manifest: JsonObject): string[] {
  const fields = [
    manifest.dependencies,
    manifest.devDependencies,
    manifest.peerDependencies,
    manifest.optionalDependencies,
  ];
  return [...new Set(fields.filter(isObject).flatMap((field) => Object.keys(field)))].sort();
}

export function describePackage(folder: string, manifest: JsonObject, fallbackName: string): Package {
  return {
    folder,
    name: nameIn(manifest) ?? fallbackName,
    version: typeof manifest.version === "string" ? manifest.version : "0.0.0",
    dependencies: dependenciesIn(manifest),
  };
}

const MARKER_FIELDS = new Set(["type", "main", "module", "types", "typings", "browser", "es2015", "sideEffects"]);

/** A nameless manifest that only tells tools how to load a folder, such as `{ "type": "module" }`, starts no package. */
export function isMarker(manifest: JsonObject): boolean {
  const fields = Object.keys(manifest);
  return fields.length > 0 && fields.every((field) => MARKER_FIELDS.has(field));
}

/** The `workspaces` of npm, yarn and bun. */
export function workspacePatternsIn({ workspaces }: JsonObject): string[] | undefined {
  if (Array.isArray(workspaces)) return stringsIn(workspaces);
  return isObject(workspaces) && "packages" in workspaces ? stringsIn(workspaces.packages) : undefined;
}

/** `@scope/name/deep/path` as `["@scope/name", "./deep/path"]`. */
export function splitSpecifier(specifier: string): [name: string, subpath: string] {
  const parts = specifier.split("/");
  const length = specifier.startsWith("@") ? 2 : 1;
  return [parts.slice(0, length).join("/"), [".", ...parts.slice(length)].join("/")];
}
