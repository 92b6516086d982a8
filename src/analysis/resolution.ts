import path from "node:path";
import { ts } from "ts-morph";
import { entryTargets, importTargets } from "../workspace/entry-points.js";
import { splitSpecifier } from "../workspace/manifest.js";
import { commonFolder, relative } from "../workspace/paths.js";
import type { Home, Homes } from "./homes.js";

/** Resolves imports as the compiler does, except that a package of the workspace always resolves to its source. */
export class Resolver {
  private readonly caches = new Map<ts.CompilerOptions, ts.ModuleResolutionCache>();

  constructor(
    private readonly homes: Homes,
    private readonly host: ts.ModuleResolutionHost,
  ) {}

  cacheFor(options: ts.CompilerOptions): ts.ModuleResolutionCache {
    let cache = this.caches.get(options);
    if (!cache)
      this.caches.set(
        options,
        (cache = ts.createModuleResolutionCache(this.homes.workspace.root, (name) => name, options)),
      );
    return cache;
  }

  resolve(
    specifier: string,
    from: string,
    options: ts.CompilerOptions,
    mode: ts.ResolutionMode,
  ): ts.ResolvedModuleFull | undefined {
    const compilers = (as: ts.ResolutionMode): ts.ResolvedModuleFull | undefined =>
      ts.resolveModuleName(specifier, from, options, this.host, this.cacheFor(options), undefined, as).resolvedModule;
    const resolved = compilers(mode);
    const file = resolved?.resolvedFileName;
    const home = file === undefined ? undefined : this.homes.ofFile(file);

    // `paths` has the last word, and so has a copy that is really installed: it may be another version.
    const settled = resolved !== undefined && (home?.installed === true || resolved.isExternalLibraryImport !== true);
    const source = file !== undefined && settled ? this.homes.sourceOf(file) : this.inWorkspace(specifier, from);
    if (source !== undefined) return moduleAt(source);
    // A linked package that is not part of the workspace is still source, and its JavaScript is read.
    if (resolved && home && !home.installed)
      return moduleAt(this.homes.sourceOf(resolved.resolvedFileName) ?? resolved.resolvedFileName);
    return resolved;
  }

  private inWorkspace(specifier: string, from: string): string | undefined {
    if (specifier.startsWith("#")) {
      const home = this.homes.ofFile(from);
      return home && this.homes.fileFor(home, importTargets(home.manifest, specifier));
    }
    if (ts.isExternalModuleNameRelative(specifier)) {
      // Into a folder that has not been built.
      const target = path.posix.join(path.dirname(from), specifier);
      const home = this.homes.ofFile(target);
      const inner = home && !home.installed ? relative(home.folder, target) : "";
      return home && /^(?:dist|lib|build|out)\b/.test(inner) ? this.homes.fileFor(home, [inner]) : undefined;
    }
    const [name, subpath] = splitSpecifier(specifier);
    const home = this.packageNamed(name, from);
    return home && this.homes.fileFor(home, entryTargets(home.manifest, subpath));
  }

  /** Of two packages with one name, the nearer. */
  private packageNamed(name: string, from: string): Home | undefined {
    const nearness = (folder: string): number => commonFolder([folder, from]).length;
    const [nearest] = this.homes.workspace.packages
      .filter((pkg) => pkg.name === name)
      .sort((a, b) => nearness(b.folder) - nearness(a.folder));
    return nearest && this.homes.ofFolder(nearest.folder);
  }
}

function moduleAt(file: string): ts.ResolvedModuleFull {
  const extension = /(?:\.d)?\.[cm]?ts$|\.[^./]+$/.exec(file)?.[0] ?? ".ts";
  return { resolvedFileName: file, extension, isExternalLibraryImport: false };
}
