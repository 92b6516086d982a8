/** Type-checks edits in memory, as the project's own `tsc` would, and compares the JavaScript that is emitted. */
import { ts } from "ts-morph";
import { withinStack } from "../../analysis/program/stack-limit.js";
import { InspectError } from "../../model/error.js";
import { shown } from "../../workspace/disk/paths.js";
import { isLinked } from "../imports/edit-imports.js";
import { dependenciesOf } from "../imports/package-dependencies.js";
import { lineBeforeEdits } from "../output/patch.js";
import { hasOption, type Programs, type Unit } from "../programs.js";
import { affectedFiles } from "./affected-files.js";
import { differOnlyInTypes } from "./erase-types.js";

export interface Verification {
  /** What the edits would break, in the first file where they break something. */
  readonly problems: readonly string[];
  /** How many files were checked. */
  readonly checked: number;
  readonly notes: readonly string[];
}

interface Run {
  readonly programs: Programs;
  readonly texts: ReadonlyMap<string, string>;
  /** Files that were checked, or that the edits cannot reach. */
  readonly settled: Set<string>;
  checked: number;
}

/** Checks the edited files, then every file of the workspace that they can affect, tests included. */
export function verify(programs: Programs, texts: ReadonlyMap<string, string>): Verification {
  const run: Run = { programs, texts, settled: new Set(), checked: 0 };
  const edited = new Set([...texts.keys()].flatMap((file) => programs.packageOf(file) ?? []));
  const notes: string[] = [];
  for (const pkg of new Set([...edited, ...programs.request.workspace.packages])) {
    const depends = edited.has(pkg) || [...dependenciesOf(programs, pkg)].some((other) => edited.has(other));
    try {
      for (const unit of programs.unitsOf(pkg)) {
        // `paths` can lead to a package that no manifest names.
        const problems = depends || unit.options.paths ? problemsIn(run, unit) : [];
        if (problems.length > 0) return { problems, checked: run.checked, notes };
      }
    } catch (error) {
      // A broken tsconfig or an unreadable file away from the edits is no reason to refuse.
      const isPending = (file: string): boolean => programs.packageOf(file) === pkg && !run.settled.has(file);
      if (!(error instanceof InspectError) || [...texts.keys()].some(isPending)) throw error;
      notes.push(`Not all of ${pkg.name} was checked: ${error.message}`);
    }
  }
  return { problems: [], checked: run.checked, notes };
}

function problemsIn(run: Run, unit: Unit): string[] {
  const { programs, texts, settled } = run;
  if (unit.own.every((file) => settled.has(file))) return [];
  const options = optionsOf(unit);
  const after = programs.load(unit, options, texts);
  const edited = [...texts.keys()].flatMap((file) => after.program.getSourceFile(file) ?? []);
  let before: ts.Program | undefined;
  const original = (): ts.Program => (before ??= programs.load(unit, options).program);
  const files = (edited.length === 0 ? [] : affectedFiles(original(), after, edited))
    .map(({ fileName }) => fileName)
    .filter((file) => programs.packageOf(file) === unit.package && !settled.has(file));

  for (const [done, file] of files.entries()) {
    programs.request.onCheck?.({ package: unit.package.name, done, total: files.length });
    const errors = withinStack(file, () => newErrors(original, after.program, file)).filter(
      (error) => !blamesForeignSource(programs, unit, error),
    );
    run.checked++;
    if (errors.length > 0) return errors.map((error) => describe(error, file, original()));
  }
  const mayEmitOtherwise = (file: string): boolean => {
    const [old, now] = [original(), after.program].map((program) => program.getSourceFile(file));
    return !old || !now || options.emitDecoratorMetadata === true || !differOnlyInTypes(old, now);
  };
  const doubtful = files.filter((file) => texts.has(file) && file !== programs.created && mayEmitOtherwise(file));
  const problems = changedOutput(programs, unit, doubtful, texts);
  for (const file of [...unit.own, ...files]) settled.add(file);
  return problems;
}

const OUTSIDE_PROJECT = [6059, 6307];

/** Other packages are read here from source, which lies outside `rootDir`. `tsc` reads their declarations. */
function blamesForeignSource(programs: Programs, unit: Unit, { code, messageText }: ts.Diagnostic): boolean {
  const file = OUTSIDE_PROJECT.includes(code) ? /^File '(.*?)' is not /.exec(textOf(messageText))?.[1] : undefined;
  return file !== undefined && programs.packageOf(file) !== unit.package;
}

/** Undoes what analysis forces. Where several tsconfigs include a file, the checks of any of them are on. */
function optionsOf(unit: Unit): ts.CompilerOptions {
  const any = (option: string): boolean => hasOption(unit, option);
  return {
    ...unit.options,
    strictNullChecks: unit.configs[0]?.strictNullChecks,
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

function textOf(message: ts.Diagnostic["messageText"]): string {
  return ts.flattenDiagnosticMessageText(message, " ").replace(/\s+/g, " ");
}

/** The program as it was is checked only where the new one has errors. */
function newErrors(original: () => ts.Program, after: ts.Program, file: string): ts.Diagnostic[] {
  let added = errorsIn(after, file);
  const known = added.length > 0 ? errorsIn(original(), file) : [];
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
function describe(
  { file: source, start = 0, code, messageText }: ts.Diagnostic,
  file: string,
  old: ts.Program,
): string {
  const line = lineBeforeEdits(old.getSourceFile(file)?.text ?? "", source?.text ?? "", start);
  return `${shown(file)}:${line}: TS${code}: ${textOf(messageText)}`;
}

function changedOutput(
  programs: Programs,
  unit: Unit,
  files: readonly string[],
  texts: ReadonlyMap<string, string>,
): string[] {
  if (files.length === 0) return [];
  const options: ts.CompilerOptions = {
    ...optionsOf(unit),
    ...Object.fromEntries(OFF_FOR_EMIT.map((option) => [option, false])),
    noCheck: true,
    removeComments: true,
    outFile: undefined,
    outDir: "/anoninspect-output",
  };
  const [before, after] = [undefined, texts].map((overlay) => {
    const { program } = programs.load(unit, options, overlay);
    return files.map((file) => {
      const source = program.getSourceFile(file);
      let output = "";
      if (source) withinStack(file, () => program.emit(source, (_, text) => (output += text)));
      // The printer keeps some line breaks of the source, and a site may have held one.
      return output.replace(/\s+/g, "");
    });
  });
  return files
    .filter((_, i) => before?.[i] !== after?.[i])
    .map((file) => `${shown(file)}: the emitted JavaScript would change.`);
}

const OFF_FOR_EMIT = [
  "noEmit",
  "noEmitOnError",
  "emitDeclarationOnly",
  "declaration",
  "declarationMap",
  "composite",
  "incremental",
  "sourceMap",
  "inlineSourceMap",
];
