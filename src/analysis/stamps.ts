/** Tells which files of a program need a new look, given what an earlier run stamped. */
import { ts } from "ts-morph";
import type { ProgramStamp } from "../model/facts.js";
import { hash } from "../model/hash.js";
import { groupBy } from "../model/order.js";
import { absolute, relative } from "../workspace/paths.js";
import { affectsGlobals } from "./internals.js";
import { isLibFile } from "./parsed-files.js";
import type { Environment, Loaded } from "./program.js";

export interface Stamped {
  readonly stamp: Omit<ProgramStamp, "own">;
  /** The files, relative to the workspace, for which an earlier run's facts still hold. */
  readonly unchanged: ReadonlySet<string>;
}

/** The program must be bound. A file's types depend on itself, on what it imports, however indirectly, and on globals. */
export function stampProgram(
  { observer, homes }: Environment,
  { program, imports }: Loaded,
  earlier: readonly ProgramStamp[],
): Stamped {
  const { root } = homes.workspace;
  const key = (file: string): string => (isLibFile(file) ? file : relative(root, file));
  const sources = program.getSourceFiles();
  const dependenciesOf = (source: ts.SourceFile): (string | undefined)[] => [
    ...(imports.get(source.fileName) ?? []).map(({ target }) => target),
    ...source.referencedFiles.map(({ fileName }) => absolute(source.fileName, "..", fileName)),
  ];

  const ours = sources.filter((source) => !isLibFile(source.fileName));
  const files = ours.map((source) => {
    const { fileName } = source;
    // Of two installed copies of one package and version, the compiler reads the first.
    const targets = dependenciesOf(source).map(
      (target) => target && [key(target), program.getSourceFile(target)?.text.length],
    );
    const stamp = [observer.contentHash(fileName), source.impliedNodeFormat, homes.identityOf(fileName), targets];
    return [key(fileName), hash(JSON.stringify(stamp))] as const;
  });
  const globals = sources.filter(affectsGlobals).map((source) => key(source.fileName));
  const options = JSON.stringify(program.getCompilerOptions()).replaceAll(JSON.stringify(root).slice(1, -1), "");
  const stamp = { environment: hash(JSON.stringify([options, globals])), files };

  const before = earlier.find(({ environment }) => environment === stamp.environment);
  if (!before) return { stamp, unchanged: new Set() };
  const stampsBefore = new Map(before.files);
  // The order of files is the order of their types in a union, which inference can depend on.
  const stampsNow = new Map(files);
  const order = (list: ProgramStamp["files"]): string =>
    list
      .map(([file]) => file)
      .filter((file) => stampsBefore.has(file) && stampsNow.has(file))
      .join();
  if (order(files) !== order(before.files)) return { stamp, unchanged: new Set() };
  const changed = new Set(files.filter(([file, value]) => stampsBefore.get(file) !== value).map(([file]) => file));
  const edges = ours.flatMap((source) =>
    dependenciesOf(source).flatMap((to) => (to === undefined ? [] : { from: key(source.fileName), to: key(to) })),
  );
  const importers = groupBy(edges, ({ to }) => to);
  for (const file of changed) for (const { from } of importers.get(file) ?? []) changed.add(from);
  const unchanged = globals.some((file) => changed.has(file)) ? [] : before.own.filter((file) => !changed.has(file));
  return { stamp, unchanged: new Set(unchanged) };
}
