import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { Pool } from "../../dist/index.js";

export const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = path.join(REPOSITORY, "bin/anoninspect.js");

/** One warm compiler for all the tests of a file. */
export const pool = new Pool();

/** Options for library calls. */
export const fast = { pool, cache: false };

const projects = [];

/** Writes files into a new temporary folder. A value that is neither text nor bytes is written as JSON. */
export function project(files = {}) {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), "anoninspect-test-")));
  projects.push(folder);
  write(folder, files);
  return folder;
}

export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  }
}

export function removeProjects() {
  for (const folder of projects.splice(0)) rmSync(folder, { recursive: true, force: true });
}

/** Without the DOM, which takes longer to load than most tests take. */
export const TSCONFIG = {
  compilerOptions: { strict: true, target: "es2022", lib: ["es2022"], module: "preserve", types: [], allowJs: true },
};

/** One package with the given files. */
export function onePackage(files, manifest = {}) {
  return project({
    "package.json": { name: "pkg", version: "1.0.0", ...manifest },
    "tsconfig.json": TSCONFIG,
    ...files,
  });
}

/** A workspace of `packages/<name>`, each with `main: "index.ts"`. A package's `manifest` adds to its package.json. */
export function monorepo(packages, rootFiles = {}) {
  const files = {
    "package.json": { name: "root", workspaces: ["packages/*"] },
    "tsconfig.json": TSCONFIG,
    ...rootFiles,
  };
  for (const [name, { manifest, ...own }] of Object.entries(packages)) {
    files[`packages/${name}/package.json`] = { name, version: "1.0.0", main: "index.ts", ...manifest };
    for (const [file, content] of Object.entries(own)) files[`packages/${name}/${file}`] = content;
  }
  return project(files);
}

/** Runs the command line. */
export function run(args, { cwd, env } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    cwd,
    env: { ...process.env, FORCE_COLOR: "0", NO_COLOR: "", COLUMNS: "120", ...env },
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  return { status, stdout, stderr };
}
