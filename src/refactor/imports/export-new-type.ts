import { ts } from "ts-morph";
import { symbolOfNode } from "../../analysis/internals.js";
import { isJavaScript } from "../../analysis/syntax.js";
import { ranked } from "../../model/order.js";
import { shown } from "../../workspace/disk/paths.js";
import { NameClash, type Drafts } from "../plan/file-draft.js";
import type { Placement } from "../plan/placement.js";
import { isAnyPublic } from "../plan/public-sites.js";
import type { OpenSite } from "../plan/sites.js";
import { isModule, isTestOf, type Opened, type Programs } from "../programs.js";
import { Obstacle } from "../request.js";
import { importFromEntry, importWithinPackage, type ImportPath, type ImportPaths } from "./import-paths.js";
import { requireDependency } from "./package-dependencies.js";

/** How a new declaration gets from its home to the sites: by scope, by a file's export, or through an entry point. */
export class NewTypeExports {
  /** The entry point that had to be given an export. */
  private opening: ImportPath | undefined;

  constructor(
    private readonly programs: Programs,
    private readonly drafts: Drafts,
    private readonly placement: Placement,
    private readonly name: string,
    private readonly sites: readonly OpenSite[],
  ) {}

  /** The name to write at a site. Adds the import, and the export, that it takes. */
  nameAt({ opened, node }: OpenSite): string {
    const { name, placement } = this;
    const draft = this.drafts.of(opened);
    const isOwn = opened.unit.package === placement.opened.unit.package;
    if (opened.file === placement.opened.file || (isOwn && !isModule(placement.opened))) {
      draft.requireFree(name, node);
      return name;
    }
    const importPaths: ImportPaths = isOwn
      ? [importWithinPackage(opened, placement.opened.file, [name])]
      : this.importPathsFrom(opened);
    return draft.refer(importPaths, node, { meaning: ts.SymbolFlags.Type, local: name, rename: false });
  }

  /** Throws if the home, or an entry point that would pass the name on, has it already. */
  requireFree(): void {
    const { name, placement, opening } = this;
    this.drafts.of(placement.opened).requireFree(name, placement.container);
    const entries = [...placement.reExports.filter(({ path }) => path.length === 0), ...(opening ? [opening] : [])];
    for (const file of new Set([placement.opened.file, ...entries.map(({ module }) => module)])) {
      const { checker, source } = this.programs.open(file);
      const module = ts.isSourceFile(placement.container) ? symbolOfNode(source) : undefined;
      if (module && checker.tryGetMemberInModuleExports(name, checker.getMergedSymbol(module)))
        throw new NameClash(`${shown(file)} exports the name ${name} already`);
    }
  }

  notes(internal: boolean): string[] {
    const { name, placement, opening, sites } = this;
    const isShared = sites.some((site) => site.opened.unit.package !== placement.opened.unit.package);
    const entry = opening ?? placement.reExports[0];
    if (isShared && entry) return [`${name} becomes part of the API of '${entry.specifier ?? ""}'.`];
    const isHidden =
      ts.isSourceFile(placement.container) && isModule(placement.opened) && placement.reExports.length === 0;
    if (internal || !isHidden || !isAnyPublic(this.programs, sites)) return [];
    return [`${name} is in a public signature. Export it from an entry point if consumers should be able to name it.`];
  }

  private importPathsFrom(from: Opened): ImportPaths {
    const { programs, name, placement } = this;
    const pkg = placement.opened.unit.package;
    requireDependency(programs, from, pkg);
    if (isTestOf(pkg, placement.opened.file) || !isModule(placement.opened))
      throw new Obstacle(`${pkg.name} cannot export from ${shown(placement.opened.file)}; choose a module with --into`);
    const [first, ...others] = ranked(placement.reExports, ({ path }) => [-path.length]).map((importPath) => ({
      ...importPath,
      path: [...importPath.path, name],
    }));
    return first ? [first, ...others] : [(this.opening ??= this.open())];
  }

  /** Exports the name from the entry point that most of the sites import already. */
  private open(): ImportPath {
    const { programs, name, placement, sites } = this;
    const pkg = placement.opened.unit.package;
    const entries = [...programs.entriesOf(pkg)].flatMap(([subpath, file]) => {
      const opened = programs.tryOpen(file);
      return opened && isModule(opened) && !isJavaScript(opened.source) ? { subpath, opened } : [];
    });
    const imports = ({ opened }: OpenSite, file: string): boolean =>
      opened.loaded.imports.get(opened.file)?.some(({ target }) => target === file) === true;
    const [entry] = ranked(entries, ({ opened }) => [sites.filter((site) => imports(site, opened.file)).length]);
    if (!entry)
      throw new Obstacle(`${pkg.name} has no TypeScript entry point to export it from; give it "exports" or "types"`);
    this.drafts.of(entry.opened).reExport(name, placement.opened.file);
    return importFromEntry(pkg, entry.subpath, entry.opened.file, [name]);
  }
}
