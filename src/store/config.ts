import type { ErrorObject } from "ajv";
import { nearest } from "../compare/types/spelling.js";
import { InspectError } from "../model/error.js";
import type { Config } from "../model/gate/config.js";
import { NEWEST_FORMAT } from "../model/gate/format-version.js";
import { decode } from "../workspace/disk/decode.js";
import { tryStat } from "../workspace/disk/kinds.js";
import { isObject, readJsonObject } from "../workspace/disk/json.js";
import { ancestors, shown } from "../workspace/disk/paths.js";
import { readBytes } from "../workspace/disk/read.js";
import { manifestAt } from "../workspace/packages/workspace.js";

export const CONFIG_FILE = "anoninspect.json";

export interface FoundConfig {
  readonly config: Config;
  /** Undefined where there is no configuration. */
  readonly file?: string;
}

/** The nearest configuration, from `folder` up to `last`. */
export async function findConfig(folder: string, last: string): Promise<FoundConfig> {
  for (const above of ancestors(folder, last)) {
    const file = `${above}/${CONFIG_FILE}`;
    const inManifest = manifestAt(above)?.anoninspect;
    if (tryStat(file) && inManifest !== undefined) {
      throw new InspectError(
        `${shown(file)}: the package.json beside it has an "anoninspect" key too. Keep one of them.`,
      );
    }
    if (tryStat(file)) return readConfig(file);
    if (inManifest !== undefined) return validated(`${above}/package.json`, inManifest);
  }
  return { config: {} };
}

export function readConfig(file: string): Promise<FoundConfig> {
  const content = readJsonObject(file);
  return validated(file, file.endsWith("/package.json") ? content.anoninspect : content);
}

export async function writeNewConfig(file: string, config: Config & { readonly $schema?: string }): Promise<void> {
  const { writeAtomically } = await import("../workspace/disk/write.js");
  const lines = Object.entries(config).map(
    ([key, value]) =>
      `  "${key}": ${Array.isArray(value) ? `[${value.map((item) => JSON.stringify(item)).join(", ")}]` : JSON.stringify(value)}`,
  );
  writeAtomically(file, `{\n${lines.join(",\n")}\n}\n`);
}

/** Sets the newest version, and leaves the comments and the layout as they are. */
export async function upgradeConfig(file: string): Promise<void> {
  const [jsonc, { writeAtomically }] = await Promise.all([
    import("jsonc-parser"),
    import("../workspace/disk/write.js"),
  ]);
  const { text } = decode(readBytes(file));
  const root = jsonc.parseTree(text);
  const config = root && jsonc.findNodeAtLocation(root, file.endsWith("/package.json") ? ["anoninspect"] : []);
  if (!config) throw new InspectError(`${shown(file)}: the configuration changed during the run. Run it again.`);
  const version = jsonc.findNodeAtLocation(config, ["version"]);
  const start = config.offset + 1;
  const gap = /^\s*/.exec(text.slice(start))?.[0] ?? "";
  const edit = version
    ? { offset: version.offset, length: version.length, content: String(NEWEST_FORMAT) }
    : { offset: start, length: 0, content: `${gap}"version": ${NEWEST_FORMAT}${config.children?.length ? "," : ""}` };
  writeAtomically(file, jsonc.applyEdits(text, [edit]));
}

async function validated(file: string, config: unknown): Promise<FoundConfig> {
  if (isObject(config) && typeof config.version === "number" && config.version > NEWEST_FORMAT) {
    throw new InspectError(
      `${shown(file)}: the configuration has format version ${config.version}, and this anoninspect reads up to ${NEWEST_FORMAT}. Upgrade anoninspect.`,
    );
  }
  const [error] = (await import("./schema.js")).schemaErrors("config", config);
  if (error) throw new InspectError(`${shown(file)}: ${explain(error)}`);
  return { config: config as Config, file };
}

function explain({ keyword, instancePath, params, parentSchema, message, data }: ErrorObject): string {
  const place = instancePath
    .slice(1)
    .replace(/\/(\d+)(?=\/|$)/g, "[$1]")
    .replaceAll("/", ".");
  if (keyword === "additionalProperties") {
    const key = String(params.additionalProperty);
    const suggestion = nearest(key, Object.keys((parentSchema as { properties?: object }).properties ?? {}));
    const what = /(?:^|\.)rules$/.test(place)
      ? `unknown rule "${key}"`
      : `unknown key "${key}"${place === "" ? "" : ` in ${place}`}`;
    return `${what}.${suggestion === undefined ? " This rule has no options." : ` Did you mean "${suggestion}"?`}`;
  }
  if (keyword === "enum") {
    const hint = isObject(data) && /(?:^|\.)rules\.[^.[]+$/.test(place) ? ' Give options as ["error", { … }].' : "";
    return `${place} is ${JSON.stringify(data).slice(0, 60)}, and must be one of ${(params.allowedValues as string[]).join(", ")}.${hint}`;
  }
  return `${place || "the configuration"} ${message ?? "is not valid"}.`;
}
