/** A package resolves its imports alike in most programs that hold it, so one run does that once. */
import type { ts } from "ts-morph";
import type { Disk } from "../../workspace/disk/disk.js";
import type { Observer } from "../../workspace/disk/observer.js";
import { internal } from "../internals.js";
import { environmentOf, resolutionHostOf, type Environment, type ProgramRequest } from "./load-program.js";
import { Resolver } from "./resolve-imports.js";

interface Shared extends Environment {
  readonly resolver: Resolver;
}

/** By the folder of the package that imports. A `Disk` lasts for one run. */
const runs = new WeakMap<Disk, Map<string, Shared>>();

/** `contextsOf` for the programs of the package at `folder`, with what earlier packages have resolved. It sees no overlay. */
export class SharedImports {
  private readonly used = new Set<Shared>();

  constructor(
    private readonly disk: Disk,
    private readonly own: Environment,
    private readonly folder: string,
  ) {}

  contextsFor(options: ts.CompilerOptions): ProgramRequest["contextOf"] {
    const forInstalled = resolutionOptionsOf(options);
    return (file, specifier) => {
      const owner = this.own.packageIndex.ofFile(file);
      if (!owner || owner.folder === this.folder || (owner.installed && mayBeMapped(specifier, options)))
        return { packageIndex: this.own.packageIndex, options };
      const { packageIndex, resolver } = this.sharedFor(owner.folder);
      return { packageIndex, resolver, options: owner.installed ? forInstalled : packageIndex.optionsNear(file) };
    };
  }

  /** They saw all that the shared answers rest on. Some of it was asked for other packages, which at worst costs a cache miss. */
  observers(): Observer[] {
    return [...this.used].map(({ observer }) => observer);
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

/** A project's `paths` and `baseUrl` hold for the imports of its dependencies too. */
function mayBeMapped(specifier: string, options: ts.CompilerOptions): boolean {
  if (/^\.\.?(?:\/|$)/.test(specifier)) return false;
  const prefixes = Object.keys(options.paths ?? {}).map((pattern) => pattern.replace(/\*.*/, ""));
  return "baseUrl" in options || prefixes.some((prefix) => specifier.startsWith(prefix));
}

const IGNORED = new Set(["paths", "baseUrl", "jsx", "jsxImportSource", "moduleDetection"]);
const resolutionOptions = new Map<string, ts.CompilerOptions>();

/** One object for all options under which an import that is not mapped leads to the same file. */
function resolutionOptionsOf(options: ts.CompilerOptions): ts.CompilerOptions {
  const names = ["allowJs", "preserveSymlinks", ...internal.moduleResolutionOptionDeclarations.map(({ name }) => name)];
  const chosen = Object.fromEntries(names.filter((name) => !IGNORED.has(name)).map((name) => [name, options[name]]));
  const key = JSON.stringify(chosen);
  const known = resolutionOptions.get(key) ?? chosen;
  resolutionOptions.set(key, known);
  return known;
}
