import path from "node:path";
import { ts } from "ts-morph";
import { commonFolder, relative } from "../../workspace/disk/paths.js";
import { entryTargets, importTargets } from "../../workspace/packages/entry-points.js";
import { splitSpecifier } from "../../workspace/packages/manifest.js";
import type { OwningPackage, PackageIndex } from "./package-index.js";

/** Resolves imports as the compiler does, except that a package of the workspace always resolves to its source. */
export class Resolver {
  private readonly caches = new Map<ts.CompilerOptions, ts.ModuleResolutionCache>();

  constructor(
    private readonly packageIndex: PackageIndex,
    private readonly host: ts.ModuleResolutionHost,
  ) {}

  cacheFor(options: ts.CompilerOptions): ts.ModuleResolutionCache {
    let cache = this.caches.get(options);
    if (!cache)
      this.caches.set(
        options,
        (cache = ts.createModuleResolutionCache(this.packageIndex.workspace.root, (name) => name, options)),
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
    const owner = file === undefined ? undefined : this.packageIndex.ofFile(file);

    // `paths` has the last word, and so has a copy that is really installed: it may be another version.
    const settled = resolved !== undefined && (owner?.installed === true || resolved.isExternalLibraryImport !== true);
    const source = file !== undefined && settled ? this.packageIndex.sourceOf(file) : this.inWorkspace(specifier, from);
    if (source !== undefined) return moduleAt(source);
    // A linked package that is not part of the workspace is still source, and its JavaScript is read.
    if (resolved && owner && !owner.installed)
      return moduleAt(this.packageIndex.sourceOf(resolved.resolvedFileName) ?? resolved.resolvedFileName);
    return resolved;
  }

  private inWorkspace(specifier: string, from: string): string | undefined {
    if (specifier.startsWith("#")) {
      const owner = this.packageIndex.ofFile(from);
      return owner && this.packageIndex.fileFor(owner, importTargets(owner.manifest, specifier));
    }
    if (ts.isExternalModuleNameRelative(specifier)) {
      // Into a folder that has not been built.
      const target = path.posix.join(path.dirname(from), specifier);
      const owner = this.packageIndex.ofFile(target);
      const inner = owner && !owner.installed ? relative(owner.folder, target) : "";
      return owner && /^(?:dist|lib|build|out)\b/.test(inner) ? this.packageIndex.fileFor(owner, [inner]) : undefined;
    }
    const [name, subpath] = splitSpecifier(specifier);
    const owner = this.packageNamed(name, from);
    return owner && this.packageIndex.fileFor(owner, entryTargets(owner.manifest, subpath));
  }

  /** Of two packages with one name, the nearer. */
  private packageNamed(name: string, from: string): OwningPackage | undefined {
    const nearness = (folder: string): number => commonFolder([folder, from]).length;
    const [nearest] = this.packageIndex.workspace.packages
      .filter((pkg) => pkg.name === name)
      .sort((a, b) => nearness(b.folder) - nearness(a.folder));
    return nearest && this.packageIndex.ofFolder(nearest.folder);
  }
}

function moduleAt(file: string): ts.ResolvedModuleFull {
  const extension = /(?:\.d)?\.[cm]?ts$|\.[^./]+$/.exec(file)?.[0] ?? ".ts";
  return { resolvedFileName: file, extension, isExternalLibraryImport: false };
}
