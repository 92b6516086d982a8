/** Pairs what two versions of a package expose, by the path that reaches it. */
import { groupBy } from "../../model/order.js";
import type { Exposure, PackageTable } from "../../model/table/table.js";
import { keyOf, structuralRef } from "../../model/types/types.js";
import { matchArms, outline } from "../types/union-arms.js";
import type { Couple } from "./pair-shapes.js";

export interface ExportPairing {
  readonly couples: readonly Couple<Exposure>[];
  /** For each key that both sides have, all that each side exposes there. */
  readonly slots: readonly Couple<readonly [Exposure, ...Exposure[]]>[];
  readonly removed: readonly string[];
  readonly added: readonly string[];
}

export function pairExports(left: PackageTable, right: PackageTable): ExportPairing {
  const [ours, theirs] = [namesOf(left), namesOf(right)];
  // What is exported under several names has its paths start with one. Both sides must use the same one.
  const common = [...ours.keys()]
    .filter((path) => theirs.has(path))
    .sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  const [ourKeys, theirKeys] = [byKey(left, ours, common), byKey(right, theirs, common)];

  const couples: Couple<Exposure>[] = [];
  const slots: ExportPairing["slots"][number][] = [];
  for (const [key, here] of ourKeys) {
    const there = theirKeys.get(key);
    if (!there) continue;
    slots.push([here, there]);
    couples.push(...pairArms(left, here, right, there));
  }
  return {
    couples,
    slots,
    removed: outermost([...ours.keys()].filter((path) => !theirs.has(path))),
    added: outermost([...theirs.keys()].filter((path) => !ours.has(path))),
  };
}

/** A table stores an export as `name`, or as `./subpath:name`. */
export function splitExportPath(path: string): { subpath: string; name: string } {
  const [, subpath = ".", name = path] = /^(\.\/[^:]*):(.*)$/s.exec(path) ?? [];
  return { subpath, name };
}

function namesOf({ exportedNames = [] }: PackageTable): Map<string, string> {
  return new Map(exportedNames.map(({ path, as }) => [path, as]));
}

/** A namespace stands for its members. */
function outermost(paths: readonly string[]): string[] {
  const all = new Set(paths);
  return paths.filter((path) => !all.has(path.replace(/\.[^./:]*$/, "")) || !/[^./:]\.[^./:]*$/.test(path)).sort();
}

function byKey(
  pkg: PackageTable,
  names: ReadonlyMap<string, string>,
  common: readonly string[],
): Map<string, [Exposure, ...Exposure[]]> {
  const shared = new Map(common.toReversed().map((path) => [names.get(path), path]));
  const renamed = pkg.exposures.flatMap((exposure) => {
    const [start = ""] = /^.*?(?=\(\)| > |\[|$)/s.exec(exposure.key) ?? [];
    const name = shared.get(start);
    if (name === undefined) return [];
    return {
      key: name + exposure.key.slice(start.length),
      exposure: { ...exposure, path: name + exposure.path.slice(start.length) },
    };
  });
  return new Map(
    [...groupBy(renamed, ({ key }) => key)].map(([key, [first, ...rest]]) => [
      key,
      [first.exposure, ...rest.map(({ exposure }) => exposure)],
    ]),
  );
}

/** The arms of a union, and the overloads of a function, share a path. A test pairs two only if it singles them out. */
function pairArms(
  left: PackageTable,
  here: readonly Exposure[],
  right: PackageTable,
  there: readonly Exposure[],
): Couple<Exposure>[] {
  const tests: ((pkg: PackageTable, type: string) => string)[] = [
    (_, type) => keyOf(type),
    (pkg, type) => keyOf(structuralRef(pkg.types, type)),
    (pkg, type) => outline({ package: pkg, type }, type, true),
    (pkg, type) => outline({ package: pkg, type }, type, false),
    // In a union, an arm with another discriminant is another arm, so only lone types match whatever they are.
    ...(here.length + there.length > 2 ? [] : [() => ""]),
  ];
  return matchArms(
    here,
    there,
    tests.map((test) => [({ type }) => test(left, type), ({ type }) => test(right, type)]),
  );
}
