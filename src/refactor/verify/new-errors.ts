import { ts } from "ts-morph";
import { withinStack } from "../../analysis/program/stack-limit.js";
import { shown } from "../../workspace/disk/paths.js";
import { isLinked } from "../imports/edit-imports.js";
import { lineBeforeEdits } from "../output/patch.js";
import { hasOption, type Unit } from "../programs.js";

/** Undoes what analysis forces. Where several tsconfigs include a file, the checks of any of them are on. */
export function optionsOf(unit: Unit): ts.CompilerOptions {
  const any = (option: string): boolean => hasOption(unit, option);
  return {
    ...unit.options,
    strictNullChecks: unit.configs[0]?.options.strictNullChecks,
    // Only files of the workspace are asked about.
    skipLibCheck: false,
    noCheck: false,
    declaration: any("declaration") || any("composite"),
    isolatedDeclarations: any("isolatedDeclarations"),
    noUnusedLocals: any("noUnusedLocals"),
    noUnusedParameters: any("noUnusedParameters"),
  };
}

function errorsIn(program: ts.Program, file: string): ts.Diagnostic[] {
  const source = program.getSourceFile(file);
  if (!source) return [];
  // The comments of TypeScript files are not parsed here, so the compiler misses the links in them.
  const isUsedByLink = ({ reportsUnnecessary, messageText }: ts.Diagnostic): boolean =>
    reportsUnnecessary !== undefined && isLinked(source.text, /^'(.*?)'/.exec(textOf(messageText))?.[1] ?? "");
  return [
    ...program.getSyntacticDiagnostics(source),
    ...program.getSemanticDiagnostics(source),
    ...(program.getCompilerOptions().declaration ? program.getDeclarationDiagnostics(source) : []),
  ].filter((error) => error.category === ts.DiagnosticCategory.Error && !isUsedByLink(error));
}

export function textOf(message: ts.Diagnostic["messageText"]): string {
  return ts.flattenDiagnosticMessageText(message, " ").replace(/\s+/g, " ");
}

/** The program as it was is checked only where the new one has errors. */
export function newErrors(original: () => ts.Program, after: ts.Program, file: string): ts.Diagnostic[] {
  let added = withinStack(file, () => errorsIn(after, file));
  const known = added.length > 0 ? withinStack(file, () => errorsIn(original(), file)) : [];
  // An old error may have moved, and may now print a name where it printed members.
  const keys = [
    (error: ts.Diagnostic): string => textOf(error.messageText),
    ({ file: source, start = 0, length = 0 }: ts.Diagnostic): string => source?.text.slice(start, start + length) ?? "",
    (): string => "",
  ];
  for (const keyOf of keys) {
    added = added.filter((error) => {
      const index = known.findIndex((old) => old.code === error.code && keyOf(old) === keyOf(error));
      return index < 0 || known.splice(index, 1).length === 0;
    });
  }
  return added;
}

/** At its line in the file on disk, which is the one that the user can open. */
export function describe(
  { file: source, start = 0, code, messageText }: ts.Diagnostic,
  file: string,
  old: ts.Program,
): string {
  const line = lineBeforeEdits(old.getSourceFile(file)?.text ?? "", source?.text ?? "", start);
  return `${shown(file)}:${line}: TS${code}: ${textOf(messageText)}`;
}
