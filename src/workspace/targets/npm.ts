/** Packages from the user's registry. `npm pack` applies their settings, and of a published version runs no script. */
import { execFile } from "node:child_process";
import { mkdirSync, readdirSync } from "node:fs";
import { promisify } from "node:util";
import { causeOf, InspectError } from "../../model/error.js";
import { endWithCommand } from "../disk/interruption.js";
import { isObject } from "../disk/json.js";
import { makeScratch, removeScratch } from "../disk/scratch.js";
import { unpackArchive } from "./archive.js";

const NAME = /^(?:@[\w~][\w.~-]*\/)?[\w~][\w.~-]*$/;
/** A version, a range or a tag. npm would take anything else for a path, an address or a repository, and build it. */
const VERSION = /^(?!.*\.(?:tgz|tar|tar\.gz)$)[\w^~<>=*][\w.^~<>=|*+ -]*$/i;
const PATIENCE_MS = 300_000;

export function isPackageName(name: string): boolean {
  return NAME.test(name);
}

export function isRegistrySpec(name: string, version: string): boolean {
  return isPackageName(name) && VERSION.test(version);
}

/** Unpacks `npm:<name>@<version or tag>` into `scratch`, and returns the package's folder. */
export async function unpackRelease(target: string, cwd: string, scratch: string): Promise<string> {
  const [, name = "", version = "latest"] = /^npm:(@?[^@]*)(?:@(.*))?$/s.exec(target) ?? [];
  if (!isRegistrySpec(name, version))
    throw new InspectError(`${target}: expected npm:<name>@<version or tag>, as in npm:zod@3.23.8.`);
  return download(`${name}@${version}`, cwd, scratch).catch((error: unknown) => {
    throw new InspectError(`${target}: ${causeOf(error).replace(/\.?$/, ".")}`, { cause: error });
  });
}

export async function download(spec: string, cwd: string, into: string): Promise<string> {
  const archives = makeScratch();
  try {
    await npm(["pack", spec, "--ignore-scripts", "--json", "--dry-run=false", "--pack-destination", archives], cwd);
    const [archive] = readdirSync(archives);
    if (archive === undefined) throw new Error("npm wrote no archive");
    mkdirSync(into, { recursive: true });
    return unpackArchive(`${archives}/${archive}`, into);
  } finally {
    removeScratch(archives);
  }
}

async function npm(args: readonly string[], cwd: string): Promise<void> {
  // On Windows npm is a script, which only a shell can start.
  const shell = process.platform === "win32";
  const options = { cwd, shell, timeout: PATIENCE_MS, maxBuffer: 1 << 28 };
  const running = promisify(execFile)("npm", shell ? args.map((arg) => `"${arg}"`) : args, options);
  try {
    await running.finally(endWithCommand(running.child.pid));
  } catch (error) {
    throw new Error(failureOf(error as Failure), { cause: error });
  }
}

interface Failure {
  readonly code?: string | number;
  readonly killed?: boolean;
  readonly stdout?: string;
  readonly stderr?: string;
}

function failureOf({ code, killed, stdout = "", stderr = "" }: Failure): string {
  if (code === "ENOENT") return "npm is needed to fetch it, and was not found";
  if (killed) return `npm did not finish in ${PATIENCE_MS / 60_000} minutes`;
  let reported: unknown;
  try {
    reported = (JSON.parse(stdout) as { error?: unknown }).error;
  } catch {
    // Old versions of npm report in text only.
  }
  const lines = stderr.split("\n").map((line) => line.replace(/^npm (?:ERR!|error) ?/, "").trim());
  const summary =
    isObject(reported) && typeof reported.summary === "string"
      ? reported.summary
      : lines.filter(Boolean).slice(0, 2).join(": ");
  return `npm could not fetch it: ${summary.split("\n")[0] ?? ""}`;
}
