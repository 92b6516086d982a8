/** An unpacked package has nothing installed. This gives it the packages that its declarations import, and no others. */
import { mkdirSync, readdirSync, renameSync, symlinkSync } from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import semver from "semver";
import { decode } from "../disk/decode.js";
import { realPath } from "../disk/disk.js";
import { tryStat } from "../disk/kinds.js";
import { isObject, type JsonObject } from "../disk/json.js";
import { ancestors } from "../disk/paths.js";
import { readBytes } from "../disk/read.js";
import { isDeclarationFile, isTypeScriptSource } from "../files/file-kinds.js";
import { splitSpecifier } from "../packages/manifest.js";
import { manifestAt } from "../packages/workspace.js";
import { download, isPackageName, isRegistrySpec } from "./npm.js";

const MOST_DOWNLOADS = 40;
const AT_ONCE = 4;
const IMPORT = /(?:\bfrom|\bimport|\b(?:import|require)\s*\(|<reference\s+types\s*=)\s*["']([^"'./#][^"'\n]*)["']/g;

export interface Supply {
  /** What is installed for this folder is linked to, so that both versions see the same dependencies. */
  readonly lender?: string;
  /** With it, the rest are fetched with the npm settings of this folder. */
  readonly fetchFrom?: string;
}

function importedBy(folder: string): Set<string> {
  const all = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter(
    (file) => !file.includes("node_modules"),
  );
  const typed = all.some(isDeclarationFile) ? all.filter(isDeclarationFile) : all.filter(isTypeScriptSource);
  const textOf = (file: string): string => {
    try {
      return decode(readBytes(`${folder}/${file}`)).text.replace(/^\s*\/\*[^]*?\*\//gm, "");
    } catch {
      // The analysis reports it, if an entry point leads there.
      return "";
    }
  };
  const specifiers = typed.flatMap((file) => [...textOf(file).matchAll(IMPORT)].map(([, specifier = ""]) => specifier));
  return new Set(specifiers.map((specifier) => (isBuiltin(specifier) ? "node" : splitSpecifier(specifier)[0])));
}

function rangeIn(
  { dependencies, peerDependencies, optionalDependencies }: JsonObject,
  name: string,
): string | undefined {
  const range = [dependencies, peerDependencies, optionalDependencies]
    .filter(isObject)
    .find((field) => Object.hasOwn(field, name))?.[name];
  return typeof range === "string" ? range : undefined;
}

/** A dependency that cannot be had is left out: its imports are then reported as not resolved. */
export async function supplyDependencies(folder: string, { lender, fetchFrom }: Supply): Promise<void> {
  const seen = new Set<string>();
  let downloads = 0;
  const supply = async (name: string, range: string | undefined): Promise<string[]> => {
    const place = `${folder}/node_modules/${name}`;
    if (tryStat(place)) return [];
    const installed = [...(lender === undefined ? [] : ancestors(lender))]
      .map((above) => `${above}/node_modules/${name}`)
      .find((candidate) => tryStat(`${candidate}/package.json`));
    const version = installed === undefined ? undefined : manifestAt(installed)?.version;
    const canFetch =
      fetchFrom !== undefined && range !== undefined && isRegistrySpec(name, range) && downloads < MOST_DOWNLOADS;
    mkdirSync(path.dirname(place), { recursive: true });
    if (installed !== undefined && (!canFetch || (typeof version === "string" && semver.satisfies(version, range))))
      symlinkSync(realPath(installed), place, "junction");
    else if (canFetch) {
      renameSync(
        await download(`${name}@${range}`, fetchFrom, `${folder}/node_modules/.fetched/${downloads++}`),
        place,
      );
      return [place];
    }
    return [];
  };

  const queue = [folder];
  for (const next of queue) {
    const manifest = manifestAt(next) ?? {};
    const names = [...importedBy(next), "node"]
      .flatMap((name) => [...(name === "node" ? [] : [name]), `@types/${name.replace(/^@(.*)\//, "$1__")}`])
      .filter((name) => isPackageName(name) && name !== manifest.name && !seen.has(name) && seen.add(name));
    for (let i = 0; i < names.length; i += AT_ONCE) {
      const fetched = await Promise.all(
        names.slice(i, i + AT_ONCE).map((name) => supply(name, rangeIn(manifest, name)).catch(() => [])),
      );
      queue.push(...fetched.flat());
    }
  }
}
