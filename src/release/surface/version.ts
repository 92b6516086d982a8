/** One version of a package, and the programs that are made of it. */
import { ts } from "ts-morph";
import { loadProgram, type Loaded } from "../../analysis/program/load-program.js";
import { PackageIndex, type OwningPackage } from "../../analysis/program/package-index.js";
import { effectiveOptions, projectsOf, type Project } from "../../analysis/program/projects.js";
import { Disk } from "../../workspace/disk/disk.js";
import { Observer } from "../../workspace/disk/observer.js";
import { isDeclarationFile, isTypeScriptSource } from "../../workspace/files/file-kinds.js";
import { entryTargets } from "../../workspace/packages/entry-points.js";
import type { Workspace } from "../../workspace/packages/workspace.js";
import type { PackagePlan } from "../../workspace/plan.js";

export interface VersionRequest {
  readonly workspace: Workspace;
  readonly plan: PackagePlan;
  /** It is as consumers get it, so its declarations count and not the source that may lie beside them. */
  readonly published: boolean;
  /** The target is one file, which is then the only entry point. */
  readonly entry?: string;
}

/** Never leads from a declaration file back to source. */
class PublishedIndex extends PackageIndex {
  override sourceOf(): undefined {
    return undefined;
  }
}

/** Consumers' files are put here. The folder exists nowhere. */
export const CONSUMER_FOLDER = "/anoninspect-consumer";

export interface ConsumerFile {
  readonly text: string;
  /** The file behind each specifier of the package. */
  readonly imports: ReadonlyMap<string, string>;
}

export class Version {
  readonly observer: Observer;
  readonly index: PackageIndex;
  readonly owner: OwningPackage;
  readonly plan: PackagePlan;
  readonly published: boolean;
  private readonly projects: readonly Project[];

  constructor({ workspace, plan, published, entry }: VersionRequest) {
    const { folder, name } = plan.package;
    this.plan = plan;
    this.observer = new Observer(new Disk(workspace.root));
    const index = new PackageIndex(this.observer, workspace);
    const owner = index.ofFolder(folder) ?? { folder, name, manifest: {}, installed: false };
    this.owner = entry === undefined ? owner : { ...owner, manifest: { types: entry } };
    // With no tsconfig to build them again, the declarations that the manifest names are what was published.
    const isShipped = (target: string): boolean =>
      !isTypeScriptSource(target) &&
      this.observer.isFile(
        `${folder}/${isDeclarationFile(target) ? target : target.replace(/(?:\.([cm]?)js)?$/, ".d.$1ts")}`,
      );
    this.published =
      published || (plan.tsconfigs.length === 0 && entryTargets(this.owner.manifest, ".").some(isShipped));
    this.index = this.published ? new PublishedIndex(this.observer, workspace) : index;
    const folders = new Set(workspace.packages.map((pkg) => pkg.folder));
    this.projects = this.published ? [] : projectsOf(this.observer, plan, folders).projects;
  }

  isOwn(file: string): boolean {
    return this.index.ofFile(file)?.folder === this.owner.folder;
  }

  /** A strict program of the entry files, and of any consumers. */
  load(
    entries: readonly string[],
    consumers: ReadonlyMap<string, ConsumerFile> = new Map(),
    extra: ts.CompilerOptions = {},
  ): Loaded {
    const { index, observer, projects } = this;
    const project = projects.find(({ own }) => entries.some((entry) => own.includes(entry))) ?? projects[0];
    const own = project?.options ?? effectiveOptions();
    const options: ts.CompilerOptions = {
      ...effectiveOptions(),
      types: project ? own.types : ["node"],
      typeRoots: own.typeRoots,
      configFilePath: own.configFilePath,
      // What a project leaves out of its library, its consumers may have.
      lib: own.lib && [...own.lib, "lib.esnext.d.ts"],
      noUncheckedIndexedAccess: own.noUncheckedIndexedAccess,
      moduleDetection: own.moduleDetection,
      strict: true,
      ...extra,
    };
    // A consumer reaches no package but by the specifiers that it is given.
    const outside = new PublishedIndex(observer, { ...index.workspace, packages: [] });
    const contexts = new Map(
      [...consumers].map(([file, { imports }]) => {
        const paths = Object.fromEntries([...imports].map(([specifier, target]) => [specifier, [target]]));
        return [file, { packageIndex: outside, options: { ...options, paths, pathsBasePath: CONSUMER_FOLDER } }];
      }),
    );
    const ambient = project?.roots.filter(isDeclarationFile) ?? [];
    return loadProgram(
      { observer, packageIndex: index },
      {
        roots: [...new Set([...entries, ...ambient, ...consumers.keys()])],
        options,
        overlay: new Map([...consumers].map(([file, { text }]) => [file, text])),
        contextOf: (file) =>
          contexts.get(file) ?? {
            packageIndex: index,
            options: this.isOwn(file) || index.ofFile(file)?.installed !== false ? own : index.optionsNear(file),
          },
      },
    );
  }
}
