import path from "node:path";
import { shellWord } from "../../model/text.js";
import type { CiStep, PackageManager } from "../../results/init.js";
import { VERSION } from "../../version.js";
import { relative } from "../../workspace/disk/paths.js";
import type { Tooling } from "./tooling.js";

interface Commands {
  /** What an image of Node needs before it has this package manager. */
  readonly setUp?: string;
  readonly install: string;
  readonly installLocked: string;
  readonly add: string;
  readonly atRoot?: string;
  /** Runs the installed copy, and never downloads another. */
  readonly run: string;
}

const COMMANDS: Readonly<Record<PackageManager, Commands>> = {
  npm: { install: "npm install", installLocked: "npm ci", add: "npm install --save-dev", run: "npx --no" },
  pnpm: {
    setUp: "corepack enable",
    install: "pnpm install",
    installLocked: "pnpm install --frozen-lockfile",
    add: "pnpm add --save-dev",
    atRoot: "--workspace-root",
    run: "pnpm exec",
  },
  yarn: {
    setUp: "corepack enable",
    install: "yarn install",
    installLocked: "yarn install",
    add: "yarn add --dev",
    atRoot: "-W",
    run: "yarn run",
  },
  bun: {
    setUp: "npm install --global bun",
    install: "bun install",
    installLocked: "bun install --frozen-lockfile",
    add: "bun add --dev",
    run: "bun run",
  },
};

const REPORT = "anoninspect-quality.json";

export async function ciStepFor(tooling: Tooling, target: string, cwd: string): Promise<CiStep> {
  const { repository, system, manager, folder, installRoot, hasManifest } = tooling;
  const commands = COMMANDS[manager];
  const program = hasManifest ? `${commands.run} anoninspect` : `npx --yes anoninspect@${VERSION}`;
  const check = `${program} check${target === folder ? "" : ` ${pathWord(folder, target)}`}`;
  const add = [commands.add, ...(tooling.guardsRoot ? [commands.atRoot] : []), "anoninspect"].join(" ");
  const home = relative(repository, folder);

  const { stringify } = await import("yaml");
  const text = (): string => {
    switch (system) {
      case "github":
        return stringify(
          [
            {
              name: "anoninspect",
              ...(home !== "." && { "working-directory": home }),
              run: `${check} --format github`,
            },
          ],
          { lineWidth: 0 },
        );
      case "gitlab": {
        const install = tooling.hasLockFile ? commands.installLocked : commands.install;
        const script = [
          ...(hasManifest ? [commands.setUp ?? [], inFolder(repository, installRoot, install)].flat() : []),
          inFolder(repository, folder, `${check} --format gitlab --out ${REPORT}`),
        ];
        const artifacts = { when: "always", reports: { codequality: path.posix.join(home, REPORT) } };
        return stringify({ anoninspect: { image: "node:22", script, artifacts } }, { lineWidth: 0 });
      }
      case "shell":
        return `${inFolder(repository, folder, check)}\n`;
    }
  };
  return {
    system,
    packageManager: manager,
    ...(hasManifest && !tooling.isDependency && { addDependency: inFolder(cwd, folder, add) }),
    text: text(),
  };
}

function pathWord(from: string, to: string): string {
  return shellWord(relative(from, to).replace(/^-/, "./-"));
}

function inFolder(from: string, to: string, command: string): string {
  return from === to ? command : `(cd ${pathWord(from, to)} && ${command})`;
}
