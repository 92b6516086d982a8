/** Type-checks edits in memory, as the project's own `tsc` would, and compares the JavaScript that is emitted. */
import type { ts } from "ts-morph";
import type { Loaded } from "../../analysis/program/load-program.js";
import { effectiveOptions, type Tsconfig } from "../../analysis/program/tsconfig.js";
import { InspectError } from "../../model/error.js";
import { shown } from "../../workspace/disk/paths.js";
import { dependenciesOf } from "../imports/package-dependencies.js";
import type { Programs, Unit } from "../programs.js";
import { affectedFiles } from "./affected-files.js";
import { crossingsOf } from "./boundaries.js";
import { emittedOtherwise } from "./emitted-code.js";
import { describe, newErrors, optionsOf, textOf } from "./new-errors.js";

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
  /** Files that their own tsconfig has checked, or found beyond the reach of the edits. */
  readonly settled: Set<string>;
  readonly checked: Set<string>;
}

/** Checks the edited files, then every file of the workspace that they can affect, tests included. */
export function verify(programs: Programs, texts: ReadonlyMap<string, string>): Verification {
  const run: Run = { programs, texts, settled: new Set(), checked: new Set() };
  const edited = new Set([...texts.keys()].flatMap((file) => programs.packageOf(file) ?? []));
  const notes: string[] = [];
  for (const pkg of new Set([...edited, ...programs.request.workspace.packages])) {
    const depends = edited.has(pkg) || [...dependenciesOf(programs, pkg)].some((other) => edited.has(other));
    try {
      for (const unit of programs.unitsOf(pkg)) {
        // `paths` can lead to a package that no manifest names.
        const problems = depends || unit.options.paths ? problemsIn(run, unit) : [];
        if (problems.length > 0) return { problems, checked: run.checked.size, notes };
      }
    } catch (error) {
      // A broken tsconfig or an unreadable file away from the edits is no reason to refuse.
      const isPending = (file: string): boolean => programs.packageOf(file) === pkg && !run.checked.has(file);
      if (!(error instanceof InspectError) || [...texts.keys()].some(isPending)) throw error;
      notes.push(`Not all of ${pkg.name} was checked: ${error.message}`);
    }
  }
  return { problems: [], checked: run.checked.size, notes };
}

function problemsIn(run: Run, unit: Unit): string[] {
  const { programs, texts, settled } = run;
  if (unit.own.every((file) => settled.has(file))) return [];
  const after = programs.load(unit, optionsOf(unit), texts);
  const edited = [...texts.keys()].flatMap((file) => after.program.getSourceFile(file) ?? []);
  const problems = edited.length === 0 ? [] : problemsOfEdits(run, unit, after, edited);
  for (const file of unit.own) settled.add(file);
  return problems;
}

function problemsOfEdits(run: Run, unit: Unit, after: Loaded, edited: readonly ts.SourceFile[]): string[] {
  const { programs, texts, settled } = run;
  const before = programs.load(unit, optionsOf(unit));
  // This program may hold only part of what a tsconfig compiles, so it can tell only that nothing is new there.
  for (const config of unit.configs.filter((each) => crossingsOf(programs, unit, each, before, after).length > 0)) {
    const problems = problemsOfCrossing(run, unit, config);
    if (problems.length > 0) return problems;
  }
  const isDue = (file: string): boolean => programs.packageOf(file) === unit.package && !settled.has(file);
  const files = affectedFiles(before.program, after, edited)
    .map(({ fileName }) => fileName)
    .filter(isDue);
  for (const [done, file] of files.entries()) {
    programs.request.onCheck?.({ package: unit.package.name, done, total: files.length });
    const problems = problemsOfFile(run, file, () => before.program, after.program);
    if (problems.length > 0) return problems;
  }
  const versions = edited.flatMap((source) => {
    const old = before.program.getSourceFile(source.fileName);
    return old && isDue(source.fileName) ? [[old, source] as const] : [];
  });
  return emittedOtherwise(programs, unit, texts, versions).map(
    (file) => `${shown(file)}: the emitted JavaScript would change.`,
  );
}

/** A tsconfig must be able to take the files that are new to it, and they must compile there as they do at home. */
function problemsOfCrossing(run: Run, { package: pkg, adopted }: Unit, config: Tsconfig): string[] {
  const { programs, texts } = run;
  const { fileNames } = config;
  const options = effectiveOptions(config.options);
  const unit: Unit = { package: pkg, adopted, options, own: fileNames, roots: fileNames, configs: [config] };
  const [before, after] = [programs.load(unit, optionsOf(unit)), programs.load(unit, optionsOf(unit), texts)];
  const homes = new Map<Unit, ts.Program>();
  const atHome = (file: string): ts.Program => {
    const home = programs.tryOpen(file)?.unit;
    if (home && !homes.has(home)) homes.set(home, programs.load(home, optionsOf(home)).program);
    return (home && homes.get(home)) ?? before.program;
  };
  for (const { file, importer, bar } of crossingsOf(programs, unit, config, before, after)) {
    const lead = `${shown(importer)} would bring ${shown(file)} into ${shown(config.file)}, which`;
    if (bar !== undefined) return [`${lead} ${bar}.`];
    const [problem] = problemsOfFile(run, file, () => atHome(file), after.program);
    if (problem !== undefined) return [`${lead} does not compile it: ${problem}`];
  }
  return [];
}

function problemsOfFile(run: Run, file: string, original: () => ts.Program, after: ts.Program): string[] {
  run.checked.add(file);
  return newErrors(original, after, file)
    .filter((error) => !blamesPlace(run.programs, error))
    .map((error) => describe(error, file, original()));
}

const OUTSIDE_PROJECT = [6059, 6307];

/**
 * These programs read other packages and referenced projects from source, where `tsc` reads declarations. So where a
 * file that exists may lie is for `crossingsOf` to say.
 */
function blamesPlace({ created }: Programs, { code, messageText }: ts.Diagnostic): boolean {
  return OUTSIDE_PROJECT.includes(code) && /^File '(.*?)' is not /.exec(textOf(messageText))?.[1] !== created;
}
