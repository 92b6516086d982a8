import { ts } from "ts-morph";
import type { Encoder } from "../analysis/encode/encoder.js";
import { inspectorOf } from "../analysis/inspector.js";
import { symbolOfNode } from "../analysis/internals.js";
import {
  contextsOf,
  environmentOf,
  loadProgram,
  type Environment,
  type Loaded,
} from "../analysis/program/load-program.js";
import { projectsOf, readTsconfig, type Project } from "../analysis/program/projects.js";
import type { Tsconfig } from "../analysis/program/tsconfig.js";
import { entryFilesOf } from "../analysis/surface/exports.js";
import { LIST_FACETS } from "../model/table/table.js";
import { Disk } from "../workspace/disk/disk.js";
import { absolute, isWithin, relative, shown } from "../workspace/disk/paths.js";
import { isTest } from "../workspace/files/file-kinds.js";
import type { Package } from "../workspace/packages/manifest.js";
import { packageFinder, planPaths, type PackagePlan } from "../workspace/plan.js";
import { Obstacle, type Request } from "./request.js";

/** Files that are compiled together. */
export interface Unit extends Project {
  readonly package: Package;
  /** Each tsconfig that includes some of them, as written, in order of precedence. */
  readonly configs: readonly Tsconfig[];
}

/** A file, in the program of its own package. */
export interface Opened {
  readonly file: string;
  readonly source: ts.SourceFile;
  readonly unit: Unit;
  readonly loaded: Loaded;
  readonly checker: ts.TypeChecker;
  readonly encoder: Encoder;
}

/** What a file that is yet to be created holds while the edits are planned. */
const BLANK_MODULE = "export {};\n";

/** The workspace as it is before the edits. Programs are loaded as their files are asked for. */
export class Programs {
  readonly environment: Environment;
  readonly packageOf: (file: string) => Package | undefined;
  private readonly units = new Map<PackagePlan, readonly Unit[]>();
  private readonly programs = new Map<Unit, Pick<Opened, "loaded" | "encoder">>();
  private readonly entries = new Map<string, ReadonlyMap<string, string>>();
  private whole: readonly PackagePlan[] | undefined;

  constructor(
    readonly request: Request,
    readonly created?: string,
  ) {
    this.environment = environmentOf(new Disk(request.workspace.root), request.workspace);
    this.packageOf = packageFinder(request.workspace.packages);
  }

  /** Those of the target, then those that add the tests and whatever else the target leaves out. */
  *unitsOf(pkg: Package): Generator<Unit> {
    for (const plan of this.plansOf(pkg)) {
      let units = this.units.get(plan);
      if (!units) this.units.set(plan, (units = this.readUnits(plan)));
      yield* units;
    }
  }

  open(file: string): Opened {
    const opened = this.tryOpen(file);
    if (opened) return opened;
    throw new Obstacle(`no tsconfig of the workspace includes ${shown(file)}; choose a file that one does`);
  }

  tryOpen(file: string): Opened | undefined {
    const pkg = this.packageOf(file);
    const within = (unit: Unit): Opened | undefined => {
      const { loaded, encoder } = this.programOf(unit);
      const source = loaded.program.getSourceFile(file);
      return source && { file, source, unit, loaded, encoder, checker: encoder.checker };
    };
    if (!pkg) return undefined;
    for (const unit of this.unitsOf(pkg)) if (unit.own.includes(file) || file === this.created) return within(unit);
    // It may only be imported by a file that a tsconfig includes.
    for (const unit of this.unitsOf(pkg)) if (within(unit)) return within(unit);
    return undefined;
  }

  load(unit: Unit, options: ts.CompilerOptions, overlay?: ReadonlyMap<string, string>): Loaded {
    const { created, environment } = this;
    const adopts = created !== undefined && overlay?.has(created) === true && this.packageOf(created) === unit.package;
    return loadProgram(environment, {
      roots: adopts ? [...unit.roots, created] : unit.roots,
      options,
      contextOf: contextsOf(environment.packageIndex, unit.package.folder, options),
      overlay,
      outlines: true,
    });
  }

  /** The source behind each subpath that a package exports. */
  entriesOf(pkg: Package): ReadonlyMap<string, string> {
    let entries = this.entries.get(pkg.folder);
    if (!entries) {
      const [plan] = this.plansOf(pkg);
      this.entries.set(pkg.folder, (entries = plan ? entryFilesOf(this.environment.packageIndex, plan) : new Map()));
    }
    return entries;
  }

  referencesOf({ references }: Tsconfig): Tsconfig[] {
    const { observer } = this.environment;
    return references.filter(observer.isFile).map((file) => readTsconfig(observer, file, () => true));
  }

  private *plansOf({ folder }: Package): Generator<PackagePlan> {
    const { plans, workspace } = this.request;
    yield* plans.filter((plan) => plan.package.folder === folder);
    this.whole ??= planPaths({ folder: workspace.root }, { includeTests: true }).packages;
    yield* this.whole.filter((plan) => plan.package.folder === folder);
  }

  private readUnits(plan: PackagePlan): Unit[] {
    const { observer } = this.environment;
    const { folder } = plan.package;
    const folders = new Set(this.request.workspace.packages.map((pkg) => pkg.folder));
    const enter = (inner: string): boolean => inner === folder || !folders.has(inner) || isWithin(inner, folder);
    const configs = plan.tsconfigs.map((file) => readTsconfig(observer, absolute(folder, file), enter));
    return projectsOf(observer, plan, folders).projects.map((project) => {
      const own = new Set(project.own);
      return {
        ...project,
        package: this.packageOf(folder) ?? plan.package,
        configs: configs.filter(({ fileNames }) => fileNames.some((file) => own.has(file))),
      };
    });
  }

  private programOf(unit: Unit): Pick<Opened, "loaded" | "encoder"> {
    let program = this.programs.get(unit);
    if (!program) {
      const overlay = this.created === undefined ? undefined : new Map([[this.created, BLANK_MODULE]]);
      const loaded = this.load(unit, unit.options, overlay);
      const { packageIndex } = this.environment;
      const { encoder } = inspectorOf(loaded, {
        packageIndex,
        folder: unit.package.folder,
        facets: LIST_FACETS,
        types: {},
      });
      this.programs.set(unit, (program = { loaded, encoder }));
    }
    return program;
  }
}

/** Otherwise it is a script, and what it declares is global. */
export function isModule({ source }: Opened): boolean {
  return symbolOfNode(source) !== undefined;
}

export function isTestOf(pkg: Package, file: string): boolean {
  return isTest(relative(pkg.folder, file));
}

/** The file that one of a file's specifiers resolves to. */
export function targetOf({ loaded, file }: Opened, specifier: ts.Node | undefined): string | undefined {
  return loaded.imports.get(file)?.find((item) => item.specifier === specifier)?.target;
}

/** Whether any tsconfig that includes the files has an option on. */
export function hasOption({ configs }: Unit, option: string): boolean {
  return configs.some(({ options }) => options[option] === true);
}
