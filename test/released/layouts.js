/** Layouts whose packages or resolution changed after the release. It wrote the baselines in `layout-baselines.json`. */
const compilerOptions = { strict: true, target: "es2022", lib: ["es2022"], module: "preserve", types: [] };
const MODEL = "export interface Money { cents: number }\nexport enum Unit { Piece }\n";

/** Three copies of a shape that holds another package's types, a type of its own file, and the twin of a named type. */
const copies = (from) => `import type { Money, Unit } from "${from}";
interface Own { n: number }
export interface Line { price: Money; own: Own; note?: string }
export function twin(line: { price: Money; own: Own; note?: string }) {}
${["a", "b", "c"].map((name) => `export function ${name}(q: { price: Money; unit: Unit; own?: Own }) {}`).join("\n")}
import type { Gone } from "not-installed";
export let unknown: { gone: Gone };
`;
const RULES = { "anoninspect.json": { rules: { "exported-anonymous": "error" } } };

const nx = (manifest) => ({
  "nx.json": {},
  "package.json": { name: "root", main: "apps/web/src/index.ts", ...manifest },
  "tsconfig.base.json": {
    compilerOptions: { ...compilerOptions, paths: { "@org/model": ["./libs/model/src/index.ts"] } },
  },
  "apps/web/project.json": { name: "web" },
  "apps/web/tsconfig.json": { extends: "../../tsconfig.base.json", include: ["src"] },
  "apps/web/src/index.ts": copies("@org/model"),
  "libs/model/project.json": { name: "model" },
  "libs/model/tsconfig.json": { extends: "../../tsconfig.base.json", include: ["src"] },
  "libs/model/src/index.ts": MODEL,
});

const npm = (app, model) => ({
  "package.json": { name: "root", workspaces: ["packages/*"] },
  "packages/app/package.json": { name: "app", dependencies: { model: "*" } },
  "packages/app/src/index.ts": copies("model"),
  "packages/model/package.json": { name: "model", ...model },
  "packages/model/src/index.ts": MODEL,
  ...app,
});

export const LAYOUTS = {
  nx: nx(),
  "nx with exported-anonymous": { ...nx(), ...RULES },
  "nx with must-match": {
    ...nx(),
    "anoninspect.json": { rules: { "must-match": ["error", { pairs: [{ left: "root#Money", right: "root#Line" }] }] } },
  },
  "nx with a publishable library": { ...nx(), "libs/model/package.json": { name: "@org/model" } },
  "nx beside npm workspaces": { ...nx({ workspaces: ["tools/*"] }), "libs/model/package.json": { name: "@org/model" } },
  deno: {
    "deno.json": { name: "@d/root", workspace: ["./app", "./model"] },
    "app/deno.json": { name: "@d/app", exports: "./mod.ts" },
    "app/mod.ts": copies("../model/mod.ts"),
    "model/deno.json": { name: "@d/model", exports: "./mod.ts" },
    "model/mod.ts": MODEL,
  },
  "a base tsconfig in the workspace": npm({
    "packages/app/tsconfig.json": { extends: "config/base.json" },
    "packages/config/package.json": { name: "config" },
    "packages/config/base.json": {
      compilerOptions: { ...compilerOptions, exactOptionalPropertyTypes: true, outDir: "${configDir}/emit" },
    },
  }),
  paths: npm(
    {
      "tsconfig.json": { compilerOptions: { ...compilerOptions, paths: { model: ["./packages/model/src/index.ts"] } } },
    },
    { types: "dist/types/model/src/index.d.ts" },
  ),
  "a built bundle": npm(
    { "packages/model/dist/my-model.d.ts": MODEL.replace("export enum", "export declare enum") },
    { types: "dist/my-model.d.ts" },
  ),
};
