import type { ErrorObject } from "ajv";
import { nearest } from "../compare/types/spelling.js";
import { InspectError } from "../model/error.js";
import type { Config } from "../model/gate/config.js";
import { tryStat } from "../workspace/disk/disk.js";
import { isObject, readJsonObject } from "../workspace/disk/json.js";
import { ancestors, shown } from "../workspace/disk/paths.js";
import { manifestAt } from "../workspace/packages/workspace.js";

export interface FoundConfig {
  readonly config: Config;
  /** Undefined where there is no configuration. */
  readonly file?: string;
}

/** The nearest configuration, from `folder` up to `last`. */
export async function findConfig(folder: string, last: string): Promise<FoundConfig> {
  for (const above of ancestors(folder, last)) {
    const file = `${above}/anoninspect.json`;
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

async function validated(file: string, config: unknown): Promise<FoundConfig> {
  if (isObject(config) && typeof config.version === "number" && config.version > 1) {
    throw new InspectError(
      `${shown(file)}: the configuration has format version ${config.version}, and this anoninspect reads up to 1. Upgrade anoninspect.`,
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
  if (keyword === "enum")
    return `${place} is ${JSON.stringify(data).slice(0, 60)}, and must be one of ${(params.allowedValues as string[]).join(", ")}.`;
  return `${place || "the configuration"} ${message ?? "is not valid"}.`;
}
