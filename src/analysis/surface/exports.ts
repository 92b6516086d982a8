import { ts } from "ts-morph";
import { entrySubpaths, entryTargets } from "../../workspace/packages/entry-points.js";
import { certainFilesOf, shippedDeclarations, type PackagePlan } from "../../workspace/plan.js";
import { internalsOf, symbolOfNode } from "../internals.js";
import { bundledEntryOf } from "../program/bundled-entry.js";
import type { PackageIndex } from "../program/package-index.js";

export interface EntryPoint {
  /** `.` or `./client` */
  readonly subpath: string;
  readonly source: ts.SourceFile;
}

export interface ExportedSymbol {
  readonly subpath: string;
  readonly name: string;
  /** `name`, or `./client:name`. */
  readonly path: string;
  readonly symbol: ts.Symbol;
  /** Not passed on from another package. */
  readonly own: boolean;
}

/** The subpaths that a package exports, with the source behind each, or failing that the declarations that it ships. */
export function entryFilesOf(packageIndex: PackageIndex, plan: PackagePlan): Map<string, string> {
  const owner = packageIndex.ofFolder(plan.package.folder);
  if (!owner) return new Map();
  const sources = new Set([...certainFilesOf(plan), ...plan.context]);
  const isSource = (file: string): boolean => sources.has(file);
  const shipped = new Set(shippedDeclarations([...plan.leftOut, ...plan.doubtful]));
  // What a `*` stands for is a guess, which only a file of that very name confirms.
  const spelled = entrySubpaths(owner.manifest, []);
  return new Map(
    entrySubpaths(owner.manifest, [...sources]).flatMap((subpath) => {
      const targets = entryTargets(owner.manifest, subpath);
      const file =
        packageIndex.fileFor(owner, targets, isSource) ??
        (spelled.includes(subpath) ? bundledEntryOf(packageIndex, owner, subpath, isSource) : undefined) ??
        packageIndex.fileFor(owner, targets, (candidate) => shipped.has(candidate));
      return file === undefined ? [] : [[subpath, file] as const];
    }),
  );
}

/** What the entry points export, with the members of namespaces as `Name.member`. */
export function exportsOf(
  checker: ts.TypeChecker,
  entries: readonly EntryPoint[],
  isOwn: (node: ts.Node) => boolean,
): ExportedSymbol[] {
  const found: ExportedSymbol[] = [];
  const namespaces: ExportedSymbol[] = [];
  const add = (subpath: string, name: string, exported: ts.Symbol): void => {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const own = symbol.declarations?.some(isOwn) === true;
    const item = { subpath, name, path: subpath === "." ? name : `${subpath}:${name}`, symbol, own };
    found.push(item);
    if (own && symbol.flags & ts.SymbolFlags.Module) namespaces.push(item);
  };
  const addAll = (subpath: string, prefix: string, module: ts.Symbol): void => {
    for (const symbol of checker.getExportsOfModule(module)) {
      if (!(symbol.flags & ts.SymbolFlags.Prototype)) add(subpath, prefix + symbol.name, symbol);
    }
  };
  for (const { subpath, source } of entries) {
    const module = checker.getSymbolAtLocation(source) ?? symbolOfNode(source);
    if (!module) continue;
    const assigned = internalsOf(checker).resolveExternalModuleSymbol(module);
    if (assigned !== module) add(subpath, "default", assigned);
    addAll(subpath, "", module);
    const opened = new Set([module]);
    for (let next = namespaces.shift(); next; next = namespaces.shift()) {
      if (!opened.has(next.symbol)) addAll(subpath, `${next.name}.`, next.symbol);
      opened.add(next.symbol);
    }
  }
  return found;
}
