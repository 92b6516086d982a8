import { execSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { extract } from "tar";

const TSCONFIG = {
  compilerOptions: {
    strict: true,
    target: "esnext",
    module: "esnext",
    moduleResolution: "bundler",
    allowImportingTsExtensions: true,
    noEmit: true,
    skipLibCheck: true,
    types: [],
  },
  include: ["src"],
};

export function write(file: string, content: string | object): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, typeof content === "string" ? content : JSON.stringify(content));
}

/** A fresh copy of a package from npm. */
export function unpackAsPublished(scratch: string, name: string, version: string): string {
  const file = path.join(scratch, `${name}-${version}.tgz`);
  if (!existsSync(file)) execSync(`npm pack --silent ${name}@${version}`, { cwd: scratch });
  const folder = path.join(scratch, `${name}-${version}`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  extract({ file, cwd: folder, strip: 1, sync: true });
  return folder;
}

/** The same, with the tsconfig that every tool is given. */
export function unpack(scratch: string, name: string, version: string): string {
  const folder = unpackAsPublished(scratch, name, version);
  write(path.join(folder, "tsconfig.json"), TSCONFIG);
  return folder;
}

/** A repository of GitHub at one commit, without the edits of an earlier run. `install` is a command that installs its dependencies. */
export function checkOut(folder: string, repository: string, commit: string, install?: string): string {
  if (!existsSync(folder)) {
    mkdirSync(folder);
    execSync(`git init --quiet && git fetch --quiet --depth 1 https://github.com/${repository} ${commit}`, {
      cwd: folder,
    });
  }
  execSync(`git checkout --quiet --force ${commit}`, { cwd: folder });
  if (install !== undefined && !existsSync(path.join(folder, "node_modules"))) execSync(install, { cwd: folder });
  return folder;
}

/** Installs the tools that we are compared with, and returns their `node_modules`. */
export function installPeers(scratch: string): string {
  const folder = path.join(scratch, "peers");
  write(path.join(folder, "package.json"), { private: true, dependencies: { typescript: "7", jscpd: "5" } });
  execSync("npm install --silent --ignore-scripts", { cwd: folder });
  return path.join(folder, "node_modules");
}

const FILES = 40;
const TYPES = ["string", "number", "boolean", "string[]", "Date"];

/**
 * Packages of 40 files with five shapes each. Each imports two of ten base packages, and each file the one before it.
 * One file in ten repeats a shape of other packages, with or without a difference, so that the rules have work.
 * With `alike`, all files use the same five sets of member names.
 */
export function generateMonorepo(scratch: string, packages: number, alike: boolean): string {
  const root = path.join(scratch, `monorepo-${packages}`);
  rmSync(root, { recursive: true, force: true });
  write(path.join(root, "package.json"), { name: "generated", private: true, workspaces: ["packages/*"] });
  write(path.join(root, "tsconfig.base.json"), { compilerOptions: TSCONFIG.compilerOptions });
  for (let p = 0; p < packages; p++) {
    const folder = path.join(root, "packages", `p${p}`);
    const bases = p < 10 ? [] : [`p${p % 10}`, `p${(p + 3) % 10}`];
    write(path.join(folder, "package.json"), {
      name: `p${p}`,
      version: "1.0.0",
      main: "dist/index.js",
      dependencies: Object.fromEntries(bases.map((name) => [name, "*"])),
    });
    write(path.join(folder, "tsconfig.json"), { extends: "../../tsconfig.base.json", include: ["src"] });
    const modules = Array.from({ length: FILES - 1 }, (_, f) => {
      write(path.join(folder, "src", `m${f}.ts`), moduleText(p, f, bases[f % 2], alike));
      return `export * from "./m${f}.js";\n`;
    });
    write(
      path.join(folder, "src", "index.ts"),
      `${modules.join("")}export const about = { p${p}: { a${p}: { b${p}: { c${p}: { d${p}: 1 } } } } };\n`,
    );
  }
  return root;
}

function moduleText(p: number, f: number, base: string | undefined, alike: boolean): string {
  const own = alike ? "" : `${p}_${f}`;
  const shared = f % 10 === 0 ? `${f}_${p % 25}` : own;
  return `${base === undefined ? "type Base = Date;" : `import type { Row${f} as Base } from "${base}";`}
${f === 0 ? "const previous = () => 0;" : `import { count${f - 1} as previous } from "./m${f - 1}.js";`}

export interface Row${f} { id: string; base: Base; field${own}: number }

export function count${f}(query?: { page: number; size: ${TYPES[p % 3 === 0 ? p % 4 : 0] ?? ""}; filter${shared}: string }): number {
  return (query?.page ?? 0) + previous();
}

export function load${f}(rows: Row${f}[], options: { limit: number; key${own}?: string }) {
  const items = rows.slice(0, options.limit).map((row) => ({ id: row.id, value${own}: row.base }));
  return { items, meta: { total${own}: count${f}(), at: new Date() } };
}
`;
}
