/** What each command prints for the samples, so that a change of output shows in review. `npm test -- -u` rewrites it. */
import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { project, REPOSITORY, run } from "../support/project.js";

const COMMANDS = {
  list: "list monorepo",
  show: "show 6add8eb1 monorepo",
  collisions: "collisions monorepo --all",
  check: "check monorepo",
  extract: "extract 6add8eb1 monorepo --name Query",
  files: "files monorepo",
  diff: "diff classic/library classic/app",
  dump: "dump classic/library",
  "check-shop": "check shop",
  report: "report monorepo --out report.html",
  snapshot: "snapshot classic --out table.json",
  init: "init shop",
};

test.for(Object.entries(COMMANDS))("%s", async ([name, command]) => {
  const cwd = project();
  cpSync(`${REPOSITORY}/samples`, cwd, { recursive: true });
  const { status, stdout, stderr } = run(command.split(" "), { cwd });
  const text = `$ anoninspect ${command}\n${stdout}${stderr && `--- stderr\n${stderr}`}--- exit ${status}\n`;
  await expect(text).toMatchFileSnapshot(`expected/${name}.txt`);
});
