// Bundles the report's client. The bundler's own command line prints to stdout, which would spoil `npm pack --json`.
import { cpSync } from "node:fs";
import { build } from "rolldown";

await build({
  input: "src/render/html/client/main.ts",
  output: { file: "dist/render/html/client.js", format: "iife", minify: true },
});
cpSync("src/render/html/styles", "dist/render/html/styles", { recursive: true });
