import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { parseAhead, parsed } from "../../../dist/analysis/program/parsed-files.js";

const { ES5, ES2020, ESNext } = ts.ScriptTarget;
const MODULE = "export const a = 1;";
let files = 0;

function parser(extension, text) {
  const [file, content] = [`/f${++files}${extension}`, { text, encoding: "utf8", hash: "0" }];
  return {
    ahead: () => parseAhead(file, content, true),
    under: ({ target = ESNext, format, ...options }) =>
      parsed(file, "0", { target, ...options }, { languageVersion: target, impliedNodeFormat: format }, () => content),
  };
}

test.for([
  ["a module, under another target", ".ts", MODULE, { target: ES2020 }, true],
  ["a module, under ES5", ".ts", MODULE, { target: ES5 }, false],
  ["a module, with a JSX runtime that it cannot use", ".ts", MODULE, { jsx: ts.JsxEmit.ReactJSX }, true],
  ["a module, with a JSX runtime to import", ".tsx", MODULE, { jsx: ts.JsxEmit.ReactJSX }, false],
  ["a module, in another format", ".ts", MODULE, { format: ts.ModuleKind.CommonJS }, false],
  ["a script, made a module", ".ts", "const a = 1;", { moduleDetection: ts.ModuleDetectionKind.Force }, false],
  ["declarations", ".d.ts", "declare const a: 1;", { moduleDetection: ts.ModuleDetectionKind.Force }, true],
])("whether programs share %s", ([, extension, text, options, isShared]) => {
  const { under } = parser(extension, text);
  expect(under({}) === under(options)).toBe(isShared);
});

test("a module that was parsed ahead is not parsed again, and a script is", () => {
  const [module, script] = [parser(".ts", MODULE), parser(".ts", "const a = 1;")];
  const early = module.ahead();
  expect(module.under({ format: ts.ModuleKind.CommonJS }) === early).toBe(true);
  expect(early.impliedNodeFormat).toBe(ts.ModuleKind.CommonJS);
  expect(script.ahead() === script.under({})).toBe(false);
});
