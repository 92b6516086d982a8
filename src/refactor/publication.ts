import { ts } from "ts-morph";
import { symbolOfNode } from "../analysis/internals.js";
import { shown } from "../workspace/paths.js";
import { requireDependency } from "./dependencies.js";
import { NameClash, type Drafts } from "./draft.js";
import { ranked, type Home } from "./home.js";
import { isJavaScript, isModule, isTestOf, type Opened, type Programs } from "./programs.js";
import { Obstacle } from "./request.js";
import { entryRoute, routeWithin, type Route, type Routes } from "./routes.js";
import type { OpenSite } from "./sites.js";

/** How a new declaration gets from its home to the sites: by scope, by a file's export, or through an entry point. */
export class Publication {
  /** The entry point that had to be given an export. */
  private opening: Route | undefined;

  constructor(
    private readonly programs: Programs,
    private readonly drafts: Drafts,
    private readonly home: Home,
    private readonly name: string,
    private readonly sites: readonly OpenSite[],
  ) {}

  /** The name to write at a site. Adds the import, and the export, that it takes. */
  nameAt({ opened, node }: OpenSite): string {
    const { name, home } = this;
    const draft = this.drafts.of(opened);
    const isOwn = opened.unit.package === home.opened.unit.package;
    if (opened.file === home.opened.file || (isOwn && !isModule(home.opened))) {
      draft.requireFree(name, node);
      return name;
    }
    const routes: Routes = isOwn ? [routeWithin(opened, home.opened.file, [name])] : this.routesFrom(opened);
    return draft.refer(routes, node, { meaning: ts.SymbolFlags.Type, local: name, rename: false });
  }

  /** Throws if the home, or an entry point that would pass the name on, has it already. */
  requireFree(): void {
    const { name, home, opening } = this;
    this.drafts.of(home.opened).requireFree(name, home.container);
    const entries = [...home.outlets.filter(({ path }) => path.length === 0), ...(opening ? [opening] : [])];
    for (const file of new Set([home.opened.file, ...entries.map(({ module }) => module)])) {
      const { checker, source } = this.programs.open(file);
      const module = ts.isSourceFile(home.container) ? symbolOfNode(source) : undefined;
      if (module && checker.tryGetMemberInModuleExports(name, checker.getMergedSymbol(module)))
        throw new NameClash(`${shown(file)} exports the name ${name} already`);
    }
  }

  notes(internal: boolean): string[] {
    const { name, home, opening, sites } = this;
    const isShared = sites.some((site) => site.opened.unit.package !== home.opened.unit.package);
    const entry = opening ?? home.outlets[0];
    if (isShared && entry) return [`${name} becomes part of the API of '${entry.specifier ?? ""}'.`];
    const isHidden = ts.isSourceFile(home.container) && isModule(home.opened) && home.outlets.length === 0;
    if (internal || !isHidden || !sites.some((site) => site.exported)) return [];
    return [`${name} is in a public signature. Export it from an entry point if consumers should be able to name it.`];
  }

  private routesFrom(from: Opened): Routes {
    const { programs, name, home } = this;
    const pkg = home.opened.unit.package;
    requireDependency(programs, from, pkg);
    if (isTestOf(pkg, home.opened.file) || !isModule(home.opened))
      throw new Obstacle(`${pkg.name} cannot export from ${shown(home.opened.file)}; choose a module with --into`);
    const [first, ...others] = ranked(home.outlets, ({ path }) => [-path.length]).map((route) => ({
      ...route,
      path: [...route.path, name],
    }));
    return first ? [first, ...others] : [(this.opening ??= this.open())];
  }

  /** Exports the name from the entry point that most of the sites import already. */
  private open(): Route {
    const { programs, name, home, sites } = this;
    const pkg = home.opened.unit.package;
    const entries = [...programs.entriesOf(pkg)].flatMap(([subpath, file]) => {
      const opened = programs.tryOpen(file);
      return opened && isModule(opened) && !isJavaScript(opened.source) ? { subpath, opened } : [];
    });
    const imports = ({ opened }: OpenSite, file: string): boolean =>
      opened.loaded.imports.get(opened.file)?.some(({ target }) => target === file) === true;
    const [entry] = ranked(entries, ({ opened }) => [sites.filter((site) => imports(site, opened.file)).length]);
    if (!entry)
      throw new Obstacle(`${pkg.name} has no TypeScript entry point to export it from; give it "exports" or "types"`);
    this.drafts.of(entry.opened).reExport(name, home.opened.file);
    return entryRoute(pkg, entry.subpath, entry.opened.file, [name]);
  }
}
