/** An ESLint rule against import cycles. The published ones pass over `import type`, which is how ours arose. */
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";

function importsOf(file, text = readFileSync(file, "utf8")) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName, pos }) => ({ pos, target: path.resolve(file, "..", fileName.replace(/\.js$/, ".ts")) }))
    .filter(({ target }) => existsSync(target));
}

const known = new Map();

/** The shortest chain of imports from one file to another, if there is one. */
function chainBetween(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains) {
    if (file === to) return chain;
    if (!known.has(file)) known.set(file, importsOf(file));
    for (const { target } of known.get(file)) if (!chains.has(target)) chains.set(target, [...chain, target]);
  }
  return undefined;
}

export const noImportCycle = {
  meta: { type: "problem", messages: { cycle: "Import cycle: {{chain}}" } },
  create: (context) => ({
    Program() {
      const { filename, sourceCode } = context;
      known.set(filename, importsOf(filename, sourceCode.text));
      for (const { pos, target } of known.get(filename)) {
        const chain = chainBetween(target, filename)?.map((file) => path.relative(context.cwd, file));
        if (chain)
          context.report({
            loc: sourceCode.getLocFromIndex(pos),
            messageId: "cycle",
            data: { chain: chain.join(" > ") },
          });
      }
    },
  }),
};
