/** Git and the compiler are the oracles: each source file that either knows is read, or counted with a true reason. */
import path from "node:path";
import fc from "fast-check";
import ts from "typescript";
import { expect, test } from "vitest";
import { files, list } from "../../../dist/index.js";
import { git } from "../../support/git.js";
import { track } from "../../support/track.js";
import { fast, project, write } from "../../support/project.js";

const FOLDERS = ["src", "lib", "build", "dist", "out", ".server", "test", "logs", "Logs", "a[1]", "pkg", "templates"];
const NAMES = ["a.ts", "a.js", "a.d.ts", "b.tsx", "c.mjs", "index.ts", "key-gen.ts", "d_test.ts", ".rc.cjs", "E.vue"];
const PATTERNS = [
  "logs",
  "logs/",
  "/build",
  "!build/",
  "!logs",
  "*.js",
  "!a.js",
  "src/**",
  "**/lib/*.ts",
  "lib/*",
  "!*.ts",
  "a\\[1\\]",
  "[b-d]*",
  ".*",
  "*",
  "!*/",
  "out ",
];
const SOURCE = /\.(?:[cm]?[jt]sx?|vue)$/;

const pick = (values, maxLength) => fc.array(fc.constantFrom(...values), { maxLength });
const folder = pick(FOLDERS, 2);
const layout = fc.record({
  sources: fc.array(fc.tuple(folder, fc.constantFrom(...NAMES), fc.boolean()), { minLength: 8, maxLength: 25 }),
  ignores: fc.array(fc.tuple(pick(FOLDERS, 1), pick(PATTERNS, 4)), { maxLength: 4 }),
  excludes: pick(PATTERNS, 2),
  ignoreCase: fc.boolean(),
  include: fc.option(pick(["src", "**/*", "build", "**/.server/*", "lib/**/*.ts"], 3), { nil: undefined }),
  workspaces: fc.constantFrom(undefined, ["other/*"]),
  imported: fc.nat(),
});

function build({ sources, ignores, excludes, ignoreCase, include, workspaces, imported }) {
  const paths = sources.map(([folders, name]) => path.posix.join(...folders, name));
  const root = project({
    ...Object.fromEntries(paths.map((file) => [file, "export {};"])),
    ...Object.fromEntries(ignores.map(([at, lines]) => [path.posix.join(...at, ".gitignore"), lines.join("\n")])),
    "package.json": { name: "root", workspaces },
    "pkg/package.json": { name: "nested" },
    "tsconfig.json": { compilerOptions: { allowJs: true, noLib: true, types: [] }, include, files: ["main.ts"] },
    "main.ts": `import "./${paths[imported % paths.length]}";`,
  });
  track(root, "main.ts", "tsconfig.json", ...paths.filter((_, i) => sources[i][2]));
  write(root, { ".git/info/exclude": excludes.join("\n") });
  git(root, "config", "core.ignorecase", String(ignoreCase));
  return root;
}

/** What `tsc --listFilesOnly` prints. */
function compiledFiles(root) {
  const config = ts.getParsedCommandLineOfConfigFile(`${root}/tsconfig.json`, {}, ts.sys);
  const program = ts.createProgram(config.fileNames, config.options);
  return program.getSourceFiles().map(({ fileName }) => path.posix.relative(root, fileName));
}

const gitFiles = (root, ...flags) =>
  git(root, "ls-files", "-z", "--exclude-standard", ...flags)
    .split("\0")
    .filter((file) => SOURCE.test(file));

test(
  "every source file is read or counted, and ignored exactly where git ignores it",
  { timeout: 120_000 },
  async () => {
    await fc.assert(
      fc.asyncProperty(layout, async (chosen) => {
        const root = build(chosen);
        const { sources } = await files(root, fast);
        const having = (...wanted) => sources.filter(({ status }) => wanted.includes(status)).map(({ file }) => file);
        const ignored = gitFiles(root, "--others", "--ignored");
        const known = [...gitFiles(root, "--cached", "--others"), ...ignored];
        expect(sources.map(({ file }) => file)).toEqual(expect.arrayContaining([...known, ...compiledFiles(root)]));
        expect(having("ignored")).toEqual(ignored.sort());

        const compiled = compiledFiles(root).filter((file) => !file.startsWith("pkg/"));
        expect(having("outsideProject", "hidden").filter((file) => compiled.includes(file))).toEqual([]);
        const counts = Object.values((await list(root, fast)).files);
        expect(counts.reduce((sum, count) => sum + count)).toBe(sources.length);
      }),
      { seed: 10, numRuns: Number(process.env.LAYOUT_RUNS ?? 30) },
    );
  },
);
