/** The ways by which one file can import what another declares. */
import { ts } from "ts-morph";
import { isLocal } from "../../analysis/encode/declaration-names.js";
import { symbolOfNode } from "../../analysis/internals.js";
import { exportsOf } from "../../analysis/surface/exports.js";
import { shown } from "../../workspace/disk/paths.js";
import type { Package } from "../../workspace/packages/manifest.js";
import { exportedNameOf, identityOf, type Entity } from "../plan/symbols.js";
import { isTestOf, targetOf, type Opened, type Programs } from "../programs.js";
import { Obstacle } from "../request.js";
import { requireDependency } from "./package-dependencies.js";

export interface ImportPath {
  /** The file to import. Empty for a module that has none in the program. */
  readonly module: string;
  /** Absent within a package, where it depends on the importing file. */
  readonly specifier?: string;
  /** The exported name, then the names within it. */
  readonly path: readonly string[];
  /** The name that the module is imported under where it is imported whole. */
  readonly namespace?: string;
}

export type ImportPaths = readonly [ImportPath, ...ImportPath[]];

export function importWithinPackage(from: Opened, module: string, path: readonly string[]): ImportPath {
  const pkg = from.unit.package;
  if (isTestOf(pkg, module) && !isTestOf(pkg, from.file))
    throw new Obstacle(`${shown(module)} is a test file, and ${shown(from.file)} is not`);
  return { module, path };
}

export function importFromEntry(pkg: Package, subpath: string, module: string, path: readonly string[]): ImportPath {
  return { module, specifier: pkg.name + subpath.slice(1), path };
}

/** To a declaration that exists. Throws if there is none. */
export function importPathsTo(programs: Programs, from: Opened, { node, chain }: Entity): ImportPaths {
  const file = node.getSourceFile().fileName;
  const [first, ...inner] = chain;
  const name = chain.map((link) => link.name).join(".");
  const rest = inner.map((link) => link.name);
  if (isLocal(node) || ts.findAncestor(node, ts.isParameter))
    throw new Obstacle(`${name} is local to a function in ${shown(file)}; move it to the top level`);
  const owner = programs.packageOf(file);
  if (!owner || file === from.file)
    throw new Obstacle(`${name} cannot be named there in ${shown(from.file)}: it is hidden, or not in scope`);

  if (owner === from.unit.package) {
    const { checker, source } = programs.open(file);
    const module = symbolOfNode(source);
    const exported = module && exportedNameOf(checker, module, first);
    if (exported === undefined) throw new Obstacle(`${shown(file)} does not export ${name}; export it`);
    return [importWithinPackage(from, file, [exported, ...rest])];
  }
  requireDependency(programs, from, owner);
  const [importPath, ...others] = [...programs.entriesOf(owner)].flatMap(([subpath, entry]) => {
    const opened = programs.tryOpen(entry);
    if (!opened) return [];
    return exportsOf(opened.checker, [{ subpath, source: opened.source }], () => true)
      .filter(({ symbol }) => identityOf(opened.checker, symbol) === first.identity)
      .map((found) => importFromEntry(owner, subpath, entry, [...found.name.split("."), ...rest]));
  });
  if (!importPath) throw new Obstacle(`no entry point of ${owner.name} exports ${name}; export it from one`);
  return [importPath, ...others];
}

/** By file, the entry points that would pass on a new export of it, each with the namespaces on the way. */
export function reExportingEntries(programs: Programs, pkg: Package): Map<string, ImportPath[]> {
  const reExports = new Map<string, ImportPath[]>();
  for (const [subpath, entry] of programs.entriesOf(pkg)) {
    const paths = new Map<string, readonly string[]>([[entry, []]]);
    for (const [file, path] of paths) {
      const opened = programs.packageOf(file) === pkg ? programs.tryOpen(file) : undefined;
      if (!opened) continue;
      reExports.set(file, [...(reExports.get(file) ?? []), importFromEntry(pkg, subpath, entry, path)]);
      for (const { exportClause, moduleSpecifier } of opened.source.statements.filter(ts.isExportDeclaration)) {
        const target = targetOf(opened, moduleSpecifier);
        if (target === undefined || paths.has(target) || (exportClause && ts.isNamedExports(exportClause))) continue;
        paths.set(target, exportClause ? [...path, exportClause.name.text] : path);
      }
    }
  }
  return reExports;
}
