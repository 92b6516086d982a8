/** The commands that are measured: ours, an earlier build's, and those of other tools. */
import { appendFileSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { node, type Case } from "./measure.js";

export const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));
export const SCRATCH = path.join(tmpdir(), "anoninspect-bench");

export function binOf(build: string): string {
  return path.join(build, "bin/anoninspect.js");
}

/** One for each command and build, so that a cold case leaves the cache that a warm one after it finds. */
export function cacheOf(build: string, command: string): string {
  return path.join(SCRATCH, `cache-${build === REPOSITORY ? "" : "earlier-"}${command}`);
}

export function warm([command = "", ...args]: readonly string[], build = REPOSITORY): Case {
  return { commands: [node(binOf(build), command, ...args, "--cache-dir", cacheOf(build, command))], codes: [0, 1] };
}

export function cold(args: readonly string[], build = REPOSITORY): Case {
  return {
    ...warm(args, build),
    before: () => rmSync(cacheOf(build, args[0] ?? ""), { recursive: true, force: true }),
  };
}

let edits = 0;

export function edit(file: string): void {
  appendFileSync(file, `\nexport declare const edit${++edits}: { added${edits}: string; by: number };\n`);
}

/** Without their dependencies projects have errors, which the compilers report by their exit code. */
const COMPILED = [0, 1, 2];

/** One run for each list of arguments. */
export function tsc6(...runs: readonly string[][]): Case {
  const bin = path.join(REPOSITORY, "node_modules/typescript/lib/tsc.js");
  return { commands: runs.map((args) => node(bin, ...args)), codes: COMPILED };
}

export function tsc7(peers: string, ...runs: readonly string[][]): Case {
  return {
    commands: runs.map((args) => [process.execPath, peerBin(peers, "typescript", "tsc"), ...args]),
    codes: COMPILED,
  };
}

export function jscpd(peers: string, folder: string): Case {
  const formats = ["--format", "typescript,tsx"];
  return {
    commands: [[process.execPath, peerBin(peers, "jscpd", "jscpd"), "--silent", ...formats, folder]],
    codes: [0],
  };
}

function peerBin(peers: string, name: string, command: string): string {
  const manifest = readFileSync(path.join(peers, name, "package.json"), "utf8");
  return path.join(peers, name, (JSON.parse(manifest) as { bin: Record<string, string> }).bin[command] ?? "");
}
