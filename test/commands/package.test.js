import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";
import { project, REPOSITORY } from "../support/project.js";

test("the packed files run on their own, with only the declared dependencies", () => {
  const folder = project({
    "a/package.json": { name: "a" },
    "a/index.ts": "export const v = { a: 1 };",
    "anoninspect.json": {},
  });
  const [{ files }] = JSON.parse(
    execFileSync("npm", ["pack", "--dry-run", "--json", "--ignore-scripts"], {
      cwd: REPOSITORY,
      encoding: "utf8",
      stdio: "pipe",
    }),
  );
  const installed = project(Object.fromEntries(files.map(({ path }) => [path, readFileSync(`${REPOSITORY}/${path}`)])));
  for (const name of Object.keys(JSON.parse(readFileSync(`${installed}/package.json`, "utf8")).dependencies)) {
    mkdirSync(`${installed}/node_modules/${name.replace(/\/?[^/]*$/, "")}`, { recursive: true });
    symlinkSync(`${REPOSITORY}/node_modules/${name}`, `${installed}/node_modules/${name}`);
  }
  const output = (...args) =>
    execFileSync(process.execPath, [`${installed}/bin/anoninspect.js`, ...args], { cwd: folder, encoding: "utf8" });
  expect(output("list")).toContain("{ a: number }");
  expect(output("diff", "a", "a")).toContain("1 same-type");
  expect(output("check")).toContain("Passed");
  expect(output("report", "--out", "r.html")).toContain("Wrote");
});

test("the library's types need neither Node's nor the compiler's", () => {
  const program = ts.createProgram([`${REPOSITORY}/dist/index.d.ts`], {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    types: [],
  });
  const foreign = program
    .getSourceFiles()
    .filter((file) => file.fileName.includes("node_modules") && !program.isSourceFileDefaultLibrary(file));
  expect(foreign.map(({ fileName }) => fileName)).toEqual([]);
  expect(ts.getPreEmitDiagnostics(program).map(({ file, messageText }) => [file?.fileName, messageText])).toEqual([]);
});
