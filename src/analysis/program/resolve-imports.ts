import path from "node:path";
import { ts } from "ts-morph";
import { commonFolder, relative } from "../../workspace/disk/paths.js";
import { isComponent, isJavaScriptFile } from "../../workspace/files/file-kinds.js";
import { looksCompiled } from "../../workspace/files/output-evidence.js";
import { entryTargets, importTargets, shippedFolders } from "../../workspace/packages/entry-points.js";
import { splitSpecifier } from "../../workspace/packages/manifest.js";
import { bundledEntryOf } from "./bundled-entry.js";
import { aliasesOf } from "./import-aliases.js";
import type { OwningPackage, PackageIndex } from "./package-index.js";

/** Resolves imports as the compiler does, except that a package of the workspace always resolves to its source. */
export class Resolver {
  private readonly caches = new Map<ts.CompilerOptions, ts.ModuleResolutionCache>();
  private readonly answers = new Map<ts.CompilerOptions, Map<string, ts.ResolvedModuleFull | undefined>>();
  private readonly host: ts.ModuleResolutionHost;

  constructor(
    private readonly packageIndex: PackageIndex,
    private readonly files: ts.ModuleResolutionHost,
  ) {
    this.host = { ...files, fileExists: (file) => files.fileExists(file) || this.componentFor(file) !== undefined };
  }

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
    written: string,
    from: string,
    options: ts.CompilerOptions,
    mode: ts.ResolutionMode,
  ): ts.ResolvedModuleFull | undefined {
    const known = this.answers.get(options) ?? new Map<string, ts.ResolvedModuleFull | undefined>();
    this.answers.set(options, known);
    // The files of one folder import the same things over and over.
    const attempt = (specifier: string): ts.ResolvedModuleFull | undefined => {
      const key = `${from.slice(0, from.lastIndexOf("/"))}\0${specifier}\0${mode ?? ""}`;
      if (!known.has(key)) known.set(key, this.find(specifier, from, options, mode));
      return known.get(key);
    };
    const found = attempt(written);
    if (found || ts.isExternalModuleNameRelative(written)) return found;
    for (const specifier of aliasesOf(this.packageIndex, written, from)) {
      const aliased = attempt(specifier);
      if (aliased) return aliased;
    }
    return undefined;
  }

  private find(
    specifier: string,
    from: string,
    options: ts.CompilerOptions,
    mode: ts.ResolutionMode,
  ): ts.ResolvedModuleFull | undefined {
    const resolved = ts.resolveModuleName(
      specifier,
      from,
      options,
      this.host,
      this.cacheFor(options),
      undefined,
      mode,
    ).resolvedModule;
    const file = resolved?.resolvedFileName;
    const component = file === undefined ? undefined : this.componentFor(file);
    if (component !== undefined) return moduleAt(this.packageIndex.observer.real(component));
    const owner = file === undefined ? undefined : this.packageIndex.ofFile(file);

    // `paths` has the last word, and so has a copy that is really installed: it may be another version.
    const settled = resolved !== undefined && (owner?.installed === true || resolved.isExternalLibraryImport !== true);
    const source = file !== undefined && settled ? this.sourceBehind(file, from) : this.inWorkspace(specifier, from);
    if (source !== undefined) return moduleAt(source);
    // A linked package that is not part of the workspace is still source, and its JavaScript is read.
    if (resolved && owner && !owner.installed)
      return moduleAt(this.sourceBehind(resolved.resolvedFileName, from) ?? resolved.resolvedFileName);
    return resolved;
  }

  /** For `A.vue` the compiler looks for `A.d.vue.ts`. Where there is none, the component itself answers to that name. */
  private componentFor(declaration: string): string | undefined {
    const [, stem, extension] = /^(.*)\.d(\.\w+)\.ts$/.exec(declaration) ?? [];
    const file = `${stem ?? ""}${extension ?? ""}`;
    if (!isComponent(file) || relative(this.packageIndex.workspace.root, file).includes("node_modules/"))
      return undefined;
    return this.files.fileExists(file) && !this.files.fileExists(declaration) ? file : undefined;
  }

  /** JavaScript that its own package imports is taken at its word, unless it is plainly compiled. */
  private sourceBehind(file: string, from: string): string | undefined {
    const source = this.packageIndex.sourceOf(file);
    const owner = this.packageIndex.ofFile(file);
    if (source === undefined || !owner || !isJavaScriptFile(file) || owner !== this.packageIndex.ofFile(from))
      return source;
    const inner = relative(owner.folder, file);
    const isOutput =
      inner.startsWith("dist/") ||
      this.packageIndex.isInOutDir(owner, inner) ||
      shippedFolders(owner.manifest).some((top) => inner.startsWith(top));
    return isOutput || looksCompiled(this.files.readFile(file) ?? "") ? source : undefined;
  }

  private inWorkspace(specifier: string, from: string): string | undefined {
    if (specifier.startsWith("#")) {
      const owner = this.packageIndex.ofFile(from);
      return owner && this.packageIndex.fileFor(owner, importTargets(owner.manifest, specifier).paths);
    }
    if (ts.isExternalModuleNameRelative(specifier)) {
      // Into a folder that has not been built.
      const target = path.posix.join(path.dirname(from), specifier);
      const owner = this.packageIndex.ofFile(target);
      const inner = owner && !owner.installed ? relative(owner.folder, target) : "";
      return owner && /^(?:dist|lib|build|out)\b/.test(inner) ? this.packageIndex.fileFor(owner, [inner]) : undefined;
    }
    const [name, subpath] = splitSpecifier(specifier);
    const { packageIndex } = this;
    const sourceIn = (owner: OwningPackage): string | undefined =>
      packageIndex.fileFor(owner, entryTargets(owner.manifest, subpath)) ??
      bundledEntryOf(packageIndex, owner, subpath, packageIndex.existsIn(owner));
    return this.packagesNamed(name, from).map(sourceIn).find(Boolean);
  }

  /** The nearest first. The name of an Nx project is not one to import it by. */
  private packagesNamed(name: string, from: string): OwningPackage[] {
    const nearness = (folder: string): number => commonFolder([folder, from]).length;
    return this.packageIndex.workspace.packages
      .filter((pkg) => pkg.name === name && (pkg.tool !== "nx" || this.files.fileExists(`${pkg.folder}/package.json`)))
      .sort((a, b) => nearness(b.folder) - nearness(a.folder))
      .flatMap(({ folder }) => this.packageIndex.ofFolder(folder) ?? []);
  }
}

function moduleAt(file: string): ts.ResolvedModuleFull {
  const extension = isComponent(file) ? ".ts" : (/(?:\.d)?\.[cm]?ts$|\.[^./]+$/.exec(file)?.[0] ?? ".ts");
  return { resolvedFileName: file, extension, isExternalLibraryImport: false };
}
