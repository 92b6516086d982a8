import { ts } from "ts-morph";
import { afterAll, describe, expect, test } from "vitest";
import { withSharedChecker } from "../../../dist/analysis/program/checker/shared-checker.js";
import { TYPING_OPTIONS } from "../../../dist/analysis/program/checker/typing-options.js";
import { contextsOf, environmentOf, loadProgram } from "../../../dist/analysis/program/load-program.js";
import { effectiveOptions } from "../../../dist/analysis/program/tsconfig.js";
import { Disk } from "../../../dist/workspace/disk/disk.js";
import { findWorkspace } from "../../../dist/workspace/packages/workspace.js";
import { onePackage, removeProjects } from "../../support/project.js";

afterAll(removeProjects);

const OPTIONS = { strict: true, lib: ["lib.es5.d.ts"], module: ts.ModuleKind.Preserve, types: [] };
const USER = 'import { value } from "./core";\nexport const made = value;';

function loader(files) {
  const cwd = onePackage({ "a.ts": USER, "b.ts": USER, ...files });
  return (roots, more = {}) => {
    const environment = environmentOf(new Disk(cwd), findWorkspace(cwd));
    const options = effectiveOptions({ ...OPTIONS, pathsBasePath: cwd, ...more });
    const contextOf = contextsOf(environment.packageIndex, cwd, options);
    return loadProgram(environment, { roots: roots.map((root) => `${cwd}/${root}`), options, contextOf });
  };
}

/** The type of `made` in the last root. */
function ask({ program }) {
  const checker = program.getTypeChecker();
  const made = program.getSourceFile(program.getRootFileNames().at(-1)).symbol.exports.get("made");
  return { checker, type: checker.typeToString(checker.getTypeOfSymbol(made)) };
}

const askShared = (loaded) => withSharedChecker(loaded, () => ask(loaded));

const LIST = { "core.ts": "declare const list: string[];\nexport const value = list[0];" };

test.for([
  ["nothing differs", {}],
  ["only options for errors and emit differ", { noUnusedLocals: true, outDir: "/out", jsx: ts.JsxEmit.ReactJSX }],
])("two programs share a checker where %s", ([, more]) => {
  const load = loader(LIST);
  const [a, b] = [askShared(load(["a.ts"])), askShared(load(["b.ts"], more))];
  expect([b.checker === a.checker, b.type]).toEqual([true, "string"]);
});

describe("a program gets the type that a checker of its own would give", () => {
  const TIED = {
    "x.ts": "export declare const x: { p: 1; q: 2 };",
    "y.ts": "export declare const y: { r: 3 };",
    "core.ts": 'import { x } from "./x";\nimport { y } from "./y";\nexport declare const value: typeof x | typeof y;',
  };
  const MAPPED = {
    "core.ts": 'export { value } from "kind";',
    "x.ts": "export declare const value: 1;",
    "y.ts": "export declare const value: 2;",
  };
  const GLOBAL = {
    "core.ts": "export declare const value: Box['size'];",
    "x.ts": "export {};\ndeclare global { interface Box { size: 1 } }",
    "y.ts": "interface Box { size: 2 }",
  };
  test.for([
    ["under another option", LIST, [["a.ts"]], [["b.ts"], { noUncheckedIndexedAccess: true }]],
    ["with other globals", GLOBAL, [["x.ts", "a.ts"]], [["y.ts", "b.ts"]]],
    [
      "where an import leads elsewhere",
      MAPPED,
      [["a.ts"], { paths: { kind: ["./x"] } }],
      [["b.ts"], { paths: { kind: ["./y"] } }],
    ],
    ["with its files in another order", TIED, [["a.ts"]], [["y.ts", "b.ts"]]],
  ])("%s", ([, files, first, second]) => {
    const load = loader(files);
    const types = [first, second].map((request) => askShared(load(...request)).type);
    expect(types).toEqual([first, second].map((request) => ask(load(...request)).type));
    expect(types[0]).not.toBe(types[1]);
  });
});

test("a module that no question leads to is not bound", () => {
  const loaded = loader({ ...LIST, "idle.ts": "export const idle = 1;" })(["idle.ts", "a.ts"]);
  askShared(loaded);
  const bound = loaded.program.getSourceFiles().filter(({ symbol }) => symbol);
  expect(bound.map(({ fileName }) => fileName.split("/").at(-1))).toEqual(["core.ts", "a.ts"]);
});

test("a checker whose work failed is not used again", () => {
  const load = loader(LIST);
  const { checker } = askShared(load(["a.ts"]));
  expect(() => withSharedChecker(load(["a.ts"]), () => JSON.parse(""))).toThrow();
  expect(askShared(load(["a.ts"])).checker === checker).toBe(false);
});

test("each option that the checker names is compared, or is known to change no type", () => {
  const FOR_ERRORS_OR_EMIT = `allowUmdGlobalAccess allowUnreachableCode allowUnusedLabels emitDecoratorMetadata
    erasableSyntaxOnly ignoreDeprecations importHelpers isolatedModules lib noCheck noFallthroughCasesInSwitch
    noImplicitOverride noImplicitReturns noPropertyAccessFromIndexSignature noUncheckedSideEffectImports noUnusedLocals
    noUnusedParameters outDir rewriteRelativeImportExtensions verbatimModuleSyntax`.split(/\s+/);
  const named = String(ts.createTypeChecker).matchAll(/compilerOptions(?:\.|, ")(\w+)/g);
  const compared = Object.values(TYPING_OPTIONS).flat();
  const rest = new Set([...named].map(([, name]) => name).filter((name) => !compared.includes(name)));
  expect([...rest].sort()).toEqual(FOR_ERRORS_OR_EMIT);
  expect(TYPING_OPTIONS.computed.filter((name) => !ts.computedOptions[name])).toEqual([]);
});
