import { isBuiltin } from "node:module";
import path from "node:path";
import type { Diagnostic } from "../../model/table/diagnostics.js";
import { ancestors } from "../../workspace/disk/paths.js";
import { orUndefined } from "../../workspace/disk/read.js";
import { dependenciesIn, splitSpecifier } from "../../workspace/packages/manifest.js";
import type { PackageIndex } from "./package-index.js";

const ASSET = /\?|\.(?:css|s[ac]ss|less|svg|png|jpe?g|gif|webp|avif|ico|woff2?|ttf|wasm|html|md|txt)$/;

const remedies = new WeakMap<PackageIndex, Map<string, Diagnostic["remedy"]>>();

/** What would give an unresolved import its types. An install helps only with a dependency that is declared and missing. */
export function remedyFor(packageIndex: PackageIndex, specifier: string, from: string): Diagnostic["remedy"] {
  const folder = path.dirname(from);
  const known = remedies.get(packageIndex) ?? new Map<string, Diagnostic["remedy"]>();
  remedies.set(packageIndex, known);
  const key = `${folder}\0${specifier}`;
  if (!known.has(key)) known.set(key, findRemedy(packageIndex, specifier, folder));
  return known.get(key);
}

function findRemedy(packageIndex: PackageIndex, specifier: string, from: string): Diagnostic["remedy"] {
  const { observer, workspace } = packageIndex;
  const [name, subpath] = splitSpecifier(specifier);
  if (ASSET.test(subpath) || workspace.packages.some((pkg) => pkg.name === name && pkg.tool !== "nx")) return undefined;
  const suppliers = isBuiltin(specifier) ? ["@types/node"] : [name, `@types/${name.replace(/^@(.*)\//, "$1__")}`];
  const folders = [...ancestors(from)];
  const declared = [...ancestors(from, workspace.root)].flatMap((folder) =>
    dependenciesIn(packageIndex.jsonAt(`${folder}/package.json`) ?? {}),
  );
  const isMissing = (supplier: string): boolean =>
    declared.includes(supplier) && !folders.some((folder) => observer.isFolder(`${folder}/node_modules/${supplier}`));
  if (!suppliers.some(isMissing)) return undefined;
  return usesPlugAndPlay(packageIndex) ? "node-modules-linker" : "install";
}

/** It is the default since Yarn 2, whose settings are in `.yarnrc.yml`. */
function usesPlugAndPlay({ observer, workspace: { root } }: PackageIndex): boolean {
  const file = `${root}/.yarnrc.yml`;
  if (!observer.isFile(file)) return [".pnp.cjs", ".pnp.js"].some((name) => observer.isFile(`${root}/${name}`));
  return !/^nodeLinker:\s*["']?(?:node-modules|pnpm)/m.test(orUndefined(() => observer.read(file).text) ?? "");
}
