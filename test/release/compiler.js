/** The `typescript` package as an oracle. It is another copy of the compiler than ours, and resolves imports itself. */
import { mkdirSync, symlinkSync } from "node:fs";
import ts from "typescript";
import { project } from "../support/project.js";

const libraries = new Map();

/**
 * The errors of each consumer, in a project that has `packages` (folders by name) installed.
 * A consumer is `{ file, code, compilerOptions }`, as a proof is.
 */
export function errorsOf(packages, consumers) {
  const nameOf = ({ file = "consumer.ts" }, i) => `${i}-${file}`;
  const cwd = project(Object.fromEntries(consumers.map((consumer, i) => [nameOf(consumer, i), consumer.code])));
  mkdirSync(`${cwd}/node_modules`);
  for (const [name, folder] of Object.entries(packages)) symlinkSync(folder, `${cwd}/node_modules/${name}`, "junction");

  const programs = new Map();
  const settingsOf = ({ compilerOptions }) => JSON.stringify(compilerOptions ?? { module: "preserve" });
  const load = (settings) => {
    const json = { strict: true, target: "es2022", lib: ["es2022"], types: [], ...JSON.parse(settings) };
    const { options } = ts.convertCompilerOptionsFromJson(json, cwd);
    const host = ts.createCompilerHost(options);
    const { getSourceFile } = host;
    host.getSourceFile = (file, ...rest) => {
      if (!file.includes("/typescript/lib/")) return getSourceFile(file, ...rest);
      if (!libraries.has(file)) libraries.set(file, getSourceFile(file, ...rest));
      return libraries.get(file);
    };
    const roots = consumers.flatMap((consumer, i) =>
      settingsOf(consumer) === settings ? `${cwd}/${nameOf(consumer, i)}` : [],
    );
    return ts.createProgram(roots, options, host);
  };
  return consumers.map((consumer, i) => {
    const settings = settingsOf(consumer);
    if (!programs.has(settings)) programs.set(settings, load(settings));
    const program = programs.get(settings);
    const source = program.getSourceFile(`${cwd}/${nameOf(consumer, i)}`);
    return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map(
      ({ code, messageText }) => ({ code, message: ts.flattenDiagnosticMessageText(messageText, " ") }),
    );
  });
}

/** The proofs that do not compile against the old packages, or do not give their error against the new. */
export function falseProofs(before, after, proofs) {
  const [old, next] = [errorsOf(before, proofs), errorsOf(after, proofs)];
  return proofs.filter(({ error }, i) => old[i].length > 0 || !next[i].some(({ code }) => code === error.code));
}
