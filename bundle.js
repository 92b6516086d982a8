// The last step of the build. The bundler's own command line prints to stdout, which would spoil `npm pack --json`.
import { cpSync, readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { build } from "rolldown";

await build({
  input: "src/report/client/main.ts",
  output: { file: "dist/report/client.js", format: "iife", minify: true },
});
cpSync("src/report/styles", "dist/report/styles", { recursive: true });

// Node takes a millisecond for each module, so the command line and the worker start from a few large ones.
const BUNDLES = path.resolve("dist/bundles");
const COMPILER = ["ts-morph", "@ts-morph/common"];
const INCLUDED = [...COMPILER, "commander"];

/** A module finds its files from where it was compiled to, whichever bundle holds it. */
const keepLocations = {
  name: "keep-locations",
  transform(code, file) {
    if (!path.isAbsolute(file)) return null;
    const original = JSON.stringify(path.relative(BUNDLES, file).replaceAll("\\", "/"));
    return code.replaceAll("import.meta.url", `new URL(${original}, import.meta.url).href`);
  },
};

/**
 * We use only the compiler that ts-morph ships. Importing it makes Node scan megabytes for exports, which `require`
 * does not, and each of its functions is behind a getter.
 */
const requireCompiler = {
  name: "require-compiler",
  resolveId: (id) => (COMPILER.includes(id) ? "\0compiler" : null),
  load: (id) =>
    id === "\0compiler"
      ? `import { createRequire } from "node:module";
         const common = createRequire(import.meta.url)("@ts-morph/common");
         export const ts = { ...common.ts };
         export const getLibFiles = common.getLibFiles;`
      : null,
};

function bundle(name, input, output = {}) {
  return build({
    input: { [name]: input },
    platform: "node",
    external: (id) => !/^[.\0]/.test(id) && !path.isAbsolute(id) && !INCLUDED.includes(id),
    plugins: [requireCompiler, keepLocations],
    output: { dir: BUNDLES, chunkFileNames: `${name}-[name]-[hash].js`, ...output },
  });
}

rmSync(BUNDLES, { recursive: true, force: true });
const licence = `/*! Includes commander.\n${readFileSync("node_modules/commander/LICENSE", "utf8")}*/`;
await bundle("cli", "dist/cli.js", {
  banner: ({ moduleIds }) => (moduleIds.some((id) => id.includes("commander")) ? licence : ""),
});
await bundle("worker", "dist/inspect/pool/worker-thread.js");
