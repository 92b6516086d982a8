// The last step of the build. The bundler's own command line prints to stdout, which would spoil `npm pack --json`.
import { cpSync, readFileSync } from "node:fs";
import { build } from "rolldown";

await build({
  input: "src/report/client/main.ts",
  output: { file: "dist/report/client.js", format: "iife", minify: true },
});
cpSync("src/report/styles", "dist/report/styles", { recursive: true });

// All that `--help` needs, as one module: Node takes over a millisecond for each. What is loaded lazily stays apart.
const startUp = /\/dist\/(?:cli|version|commands\/(?!terminal)\w+)\.js$|\/node_modules\/commander\//;
await build({
  input: "dist/cli.js",
  platform: "node",
  external: (id, _importer, isResolved) => isResolved && !startUp.test(id.replaceAll("\\", "/")),
  output: {
    file: "dist/start.js",
    banner: `/*! Includes commander.\n${readFileSync("node_modules/commander/LICENSE", "utf8")}*/`,
  },
});
