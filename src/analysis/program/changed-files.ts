/** Tells which files of a program need a new look, given what an earlier run stamped. */
import { ts } from "ts-morph";
import { hash } from "../../model/hash.js";
import { groupBy } from "../../model/order.js";
import type { ProgramHashes } from "../../model/table/facts.js";
import { absolute, relative } from "../../workspace/disk/paths.js";
import { affectsGlobals, fileBehind } from "../internals.js";
import type { Environment, Loaded } from "./load-program.js";
import type { PackageIndex } from "./package-index.js";
import { isLibFile } from "./standard-library.js";

export interface FileChanges {
  readonly hashes: Omit<ProgramHashes, "own" | "identities">;
  /** The files, relative to the workspace, for which an earlier run's facts still hold. */
  readonly unchanged: ReadonlySet<string>;
}

/** The program must have a checker. A file's types depend on itself, on what it imports, however indirectly, and on globals. */
export function findUnchangedFiles(
  { observer, packageIndex }: Environment,
  { program, peek, imports }: Loaded,
  earlier: readonly ProgramHashes[],
): FileChanges {
  const { root } = packageIndex.workspace;
  const key = (file: string): string => (isLibFile(file) ? file : relative(root, file));
  const sources = program.getSourceFiles();
  const dependenciesOf = (source: ts.SourceFile): (string | undefined)[] => [
    ...(imports.get(source.fileName) ?? []).map(({ target }) => target),
    ...source.referencedFiles.map(({ fileName }) => absolute(source.fileName, "..", fileName)),
  ];

  const ours = sources.filter((source) => !isLibFile(source.fileName));
  const files = ours.map((source) => {
    const { fileName } = source;
    const targets = dependenciesOf(source).map((target) => {
      const held = target === undefined ? undefined : peek(target);
      return target && [key(target), held && key(fileBehind(held).fileName)];
    });
    const hashes = [observer.contentHash(fileName), source.impliedNodeFormat, targets];
    return [key(fileName), hash(JSON.stringify(hashes))] as const;
  });
  const globals = sources.filter(affectsGlobals).map((source) => key(source.fileName));
  const options = JSON.stringify(program.getCompilerOptions()).replaceAll(JSON.stringify(root).slice(1, -1), "");
  const hashes = { environment: hash(JSON.stringify([options, globals])), files };

  const before = earlier.find(({ environment }) => environment === hashes.environment);
  if (!before) return { hashes, unchanged: new Set() };
  const hashesBefore = new Map(before.files);
  // The order of files is the order of their types in a union, which inference can depend on.
  const hashesNow = new Map(files);
  const order = (list: ProgramHashes["files"]): string =>
    list
      .map(([file]) => file)
      .filter((file) => hashesBefore.has(file) && hashesNow.has(file))
      .join();
  if (order(files) !== order(before.files)) return { hashes, unchanged: new Set() };
  const changed = new Set(files.filter(([file, value]) => hashesBefore.get(file) !== value).map(([file]) => file));
  for (const [file, identity] of before.identities) {
    const isSame = hashesNow.has(file) && JSON.stringify(packageIndex.identityOf(absolute(root, file))) === identity;
    if (!isSame) changed.add(file);
  }
  const edges = ours.flatMap((source) =>
    dependenciesOf(source).flatMap((to) => (to === undefined ? [] : { from: key(source.fileName), to: key(to) })),
  );
  const importers = groupBy(edges, ({ to }) => to);
  for (const file of changed) for (const { from } of importers.get(file) ?? []) changed.add(from);
  const unchanged = globals.some((file) => changed.has(file)) ? [] : before.own.filter((file) => !changed.has(file));
  return { hashes, unchanged: new Set(unchanged) };
}

/** Once the program has been read. Those of an earlier run are among them, since `findUnchangedFiles` asked again. */
export function identitiesIn(packageIndex: PackageIndex, { peek }: Loaded): ProgramHashes["identities"] {
  return [...packageIndex.identified()]
    .filter(([file]) => !isLibFile(file) && peek(file))
    .map(([file, identity]) => [relative(packageIndex.workspace.root, file), JSON.stringify(identity)]);
}
