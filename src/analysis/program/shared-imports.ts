/** The source of a package resolves its imports alike in every program that holds it, so one run does that once. */
import type { ts } from "ts-morph";
import type { Disk } from "../../workspace/disk/disk.js";
import type { Observation } from "../../workspace/disk/observer.js";
import { environmentOf, resolutionHostOf, type Environment, type ResolutionContext } from "./load-program.js";
import { Resolver } from "./resolve-imports.js";

interface Shared extends Environment {
  readonly resolver: Resolver;
}

/** By the folder of the package that is imported. A `Disk` lasts for one run. */
const runs = new WeakMap<Disk, Map<string, Shared>>();

/** `contextsOf` for the programs of the package at `folder`, with what earlier packages have resolved. */
export class SharedImports {
  private readonly used = new Set<Shared>();

  constructor(
    private readonly disk: Disk,
    private readonly own: Environment,
    private readonly folder: string,
  ) {}

  contextsFor(options: ts.CompilerOptions): (file: string) => ResolutionContext {
    return (file) => {
      const owner = this.own.packageIndex.ofFile(file);
      if (!owner || owner.installed || owner.folder === this.folder)
        return { packageIndex: this.own.packageIndex, options };
      const { packageIndex, resolver } = this.sharedFor(owner.folder);
      return { packageIndex, resolver, options: packageIndex.optionsNear(file) };
    };
  }

  /** All that the shared answers rest on. Some of it was asked for other packages, which at worst costs a cache miss. */
  observations(): Observation[] {
    return [...this.used].flatMap(({ observer }) => observer.observations());
  }

  private sharedFor(folder: string): Shared {
    const all = runs.get(this.disk) ?? new Map<string, Shared>();
    runs.set(this.disk, all);
    let shared = all.get(folder);
    if (!shared) {
      const environment = environmentOf(this.disk, this.own.packageIndex.workspace);
      shared = { ...environment, resolver: new Resolver(environment.packageIndex, resolutionHostOf(environment)) };
      all.set(folder, shared);
    }
    this.used.add(shared);
    return shared;
  }
}
