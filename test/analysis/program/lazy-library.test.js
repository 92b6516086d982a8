import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { parseLazily } from "../../../dist/analysis/program/lazy-library.js";
import { LIB_FOLDER, libText } from "../../../dist/analysis/program/standard-library.js";

const HOW = { languageVersion: ts.ScriptTarget.ESNext, jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo };

function describeSymbols(source) {
  const place = (node) => [node.kind, node.getStart(), node.end, node.getSourceFile() === source];
  const describe = (symbol) => ({
    name: symbol.name,
    flags: symbol.flags,
    value: symbol.valueDeclaration && place(symbol.valueDeclaration),
    declarations: symbol.declarations.map((node) => [...place(node), node.symbol === symbol]),
    inner: [...(symbol.members?.values() ?? []), ...(symbol.exports?.values() ?? [])].map((member) => [
      member.parent === symbol,
      describe(member),
    ]),
  });
  return new Map([...source.locals].map(([name, symbol]) => [name, JSON.stringify(describe(symbol))]));
}

test.for(["dom", "webworker"])("lib.%s declares by name what the parser and binder find in the whole", (name) => {
  const file = `${LIB_FOLDER}/lib.${name}.d.ts`;
  const whole = ts.createSourceFile(file, libText(file), HOW);
  ts.bindSourceFile(whole, {});
  const lazy = parseLazily(file, libText(file), HOW);

  expect(lazy.libReferenceDirectives).toEqual(whole.libReferenceDirectives);
  expect(whole.locals.size).toBeGreaterThan(500);
  const [ours, theirs] = [lazy, whole].map(describeSymbols);
  expect([...new Set([...ours.keys(), ...theirs.keys()])].filter((key) => ours.get(key) !== theirs.get(key))).toEqual(
    [],
  );
});
