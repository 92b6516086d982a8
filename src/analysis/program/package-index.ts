import path from "node:path";
import type { ts } from "ts-morph";
import { groupBy } from "../../model/order.js";
import { LIB } from "../../model/types/types.js";
import { parseJsonObject, type JsonObject } from "../../workspace/disk/json.js";
import type { Observer } from "../../workspace/disk/observer.js";
import { ancestors, relative } from "../../workspace/disk/paths.js";
import { orUndefined } from "../../workspace/disk/read.js";
import { fileFor, moduleName, sourceOf, type Mirror } from "../../workspace/files/build-output.js";
import { isComponent, isTypeScriptSource, stemOf } from "../../workspace/files/file-kinds.js";
import { isMarker, nameIn, UNNAMED, type Package } from "../../workspace/packages/manifest.js";
import { DENO_CONFIGS } from "../../workspace/packages/other-tools.js";
import type { Workspace } from "../../workspace/packages/workspace.js";
import { isLibFile } from "./standard-library.js";
import { effectiveOptions, mirrorsOf, readTsconfig, type Tsconfig } from "./tsconfig.js";

/** The package that a file belongs to, in the workspace or installed. */
export interface OwningPackage {
  readonly folder: string;
  readonly name: string;
  readonly manifest: JsonObject;
  readonly installed: boolean;
  readonly tool?: Package["tool"];
}

export interface ModuleIdentity {
  readonly package: string;
  readonly module: string;
}

const packagesByFolder = new WeakMap<Workspace, ReadonlyMap<string, Package>>();

/** Answers, for any file that a program may hold, which package it is part of and how that package is laid out. */
export class PackageIndex {
  private readonly byFolder = new Map<string, OwningPackage | undefined>();
  private readonly optionsByFolder = new Map<string, ts.CompilerOptions | undefined>();
  private readonly jsonByFile = new Map<string, JsonObject | undefined>();
  private readonly identities = new Map<string, ModuleIdentity>();
  private readonly packages: ReadonlyMap<string, Package>;

  constructor(
    readonly observer: Observer,
    readonly workspace: Workspace,
  ) {
    this.packages = packagesByFolder.get(workspace) ?? new Map(workspace.packages.map((pkg) => [pkg.folder, pkg]));
    packagesByFolder.set(workspace, this.packages);
  }

  ofFile(file: string): OwningPackage | undefined {
    return this.ofFolder(file.slice(0, file.lastIndexOf("/")) || "/");
  }

  /** Tells the nodes that are written in the package at `folder`. */
  ownedBy(folder: string): (node: ts.Node) => boolean {
    return (node) => this.ofFile(node.getSourceFile().fileName)?.folder === folder;
  }

  ofFolder(folder: string): OwningPackage | undefined {
    if (!this.byFolder.has(folder)) this.byFolder.set(folder, this.find(folder));
    return this.byFolder.get(folder);
  }

  /** The options of the tsconfig nearest to a file of the workspace. */
  optionsNear(file: string): ts.CompilerOptions {
    const { root } = this.workspace;
    const options = [...ancestors(path.dirname(file), root)].reduce<ts.CompilerOptions | undefined>(
      (found, folder) => found ?? this.optionsAt(folder),
      undefined,
    );
    return options ?? (this.defaults ??= effectiveOptions(this.nxBase()?.options));
  }
  private defaults: ts.CompilerOptions | undefined;

  /** The first of a manifest's targets that leads to a file, source for choice. */
  fileFor(owner: OwningPackage, targets: readonly string[], exists = this.existsIn(owner)): string | undefined {
    // Built files of one stem lead to the same source.
    const distinct = groupBy(targets, (target) =>
      isTypeScriptSource(target) || isComponent(target) ? `!${target}` : stemOf(target),
    );
    for (const [target] of distinct.values()) {
      const file = fileFor(target, exists, this.mirrorsIn(owner));
      if (file !== undefined) return `${owner.folder}/${file}`;
    }
    return undefined;
  }

  /** The source that a file of the workspace was built from, if it was. */
  sourceOf(file: string): string | undefined {
    const owner = this.ofFile(file);
    if (!owner || owner.installed || file.endsWith(".json")) return undefined;
    const source = sourceOf(relative(owner.folder, file), this.existsIn(owner), this.mirrorsIn(owner));
    return source === undefined ? undefined : `${owner.folder}/${source}`;
  }

  /** Takes a path relative to the package. */
  isInOutDir(owner: OwningPackage, file: string): boolean {
    return this.mirrorsIn(owner).some(([output]) => file.startsWith(output));
  }

  identityOf(file: string): ModuleIdentity {
    let identity = this.identities.get(file);
    if (!identity) this.identities.set(file, (identity = this.identify(file)));
    return identity;
  }

  /** The files that `identityOf` has been asked about. */
  identified(): ReadonlyMap<string, ModuleIdentity> {
    return this.identities;
  }

  /** A broken file of another package is that package's error, not ours. */
  jsonAt(file: string): JsonObject | undefined {
    if (!this.jsonByFile.has(file)) {
      const read = (): JsonObject => parseJsonObject(file, this.observer.read(file).text);
      this.jsonByFile.set(file, this.observer.isFile(file) ? orUndefined(read) : undefined);
    }
    return this.jsonByFile.get(file);
  }

  denoConfigAt(folder: string): JsonObject | undefined {
    return DENO_CONFIGS.map((name) => this.jsonAt(`${folder}/${name}`)).find(Boolean);
  }

  /** Without the files that it includes. */
  tsconfigAt(file: string): Tsconfig | undefined {
    return this.observer.once(`tsconfig ${file}`, (observer) =>
      observer.isFile(file) ? orUndefined(() => readTsconfig(observer, file, () => false)) : undefined,
    );
  }

  private identify(file: string): ModuleIdentity {
    if (isLibFile(file)) return { package: LIB, module: "" };
    const owner = this.namesakeOf(this.ofFile(file));
    if (!owner) return { package: "", module: relative(this.workspace.root, file) };
    const module = moduleName(
      relative(owner.folder, file),
      owner.manifest,
      this.existsIn(owner),
      this.mirrorsIn(owner),
    );
    return { package: owner.name, module };
  }

  /** The package whose name a package's declarations bear: for one of Nx or Deno, that of the nearest `package.json`. */
  private namesakeOf(owner: OwningPackage | undefined): OwningPackage | undefined {
    if (owner?.tool === undefined) return owner;
    const manifest = this.jsonAt(`${owner.folder}/package.json`) ?? {};
    const name = nameIn(manifest) ?? (owner.folder === this.workspace.root ? UNNAMED : undefined);
    return name === undefined
      ? this.namesakeOf(this.ofFolder(path.dirname(owner.folder)))
      : { ...owner, name, manifest };
  }

  private find(folder: string): OwningPackage | undefined {
    const known = this.packages.get(folder);
    const manifest = this.jsonAt(`${folder}/package.json`);
    if (known) {
      const { name, tool } = known;
      const { exports } = (tool === "deno" ? this.denoConfigAt(folder) : undefined) ?? {};
      return { folder, name, manifest: { exports, ...manifest }, installed: false, tool };
    }
    const name = manifest && !isMarker(manifest) ? nameIn(manifest) : undefined;
    const inner = /(?:^|\/)node_modules\/(?!.*\/node_modules\/)(.*)$/.exec(relative(this.workspace.root, folder))?.[1];
    // Inside an installed package, a manifest with a name may still be only a signpost to a subpath.
    const signpost = inner !== undefined && !/^(?:@[^/]+\/)?[^/]+$/.test(inner);
    if (manifest && name !== undefined && !signpost) return { folder, name, manifest, installed: inner !== undefined };
    const above = path.dirname(folder);
    return above === folder || path.basename(folder) === "node_modules" ? undefined : this.ofFolder(above);
  }

  private optionsAt(folder: string): ts.CompilerOptions | undefined {
    if (!this.optionsByFolder.has(folder)) {
      const config = this.tsconfigAt(`${folder}/tsconfig.json`) ?? this.tsconfigAt(`${folder}/jsconfig.json`);
      this.optionsByFolder.set(folder, config && effectiveOptions(config.options));
    }
    return this.optionsByFolder.get(folder);
  }

  private nxBase(): Tsconfig | undefined {
    const { root } = this.workspace;
    return this.observer.isFile(`${root}/nx.json`) ? this.tsconfigAt(`${root}/tsconfig.base.json`) : undefined;
  }

  private mirrorsIn(owner: OwningPackage): Mirror[] {
    const options = owner.installed ? undefined : this.optionsAt(owner.folder);
    return options ? mirrorsOf(options, owner.folder) : [];
  }

  existsIn(owner: OwningPackage): (file: string) => boolean {
    return (file) => this.observer.isFile(`${owner.folder}/${file}`);
  }
}
