/** Settles what `check` is to do, from its options and the configuration. */
import path from "node:path";
import { nearest } from "../../compare/types/spelling.js";
import type { Inspection } from "../../inspect/inspect.js";
import { InspectError } from "../../model/error.js";
import type { Config } from "../../model/gate/config.js";
import { selectionFlags } from "../../model/printed-commands.js";
import type { Facets, PackageTable } from "../../model/table/table.js";
import { facetsFor, type Layers } from "../../rules/gate/run-rules.js";
import { RULES } from "../../rules/index.js";
import { findConfig, readConfig } from "../../store/config.js";
import { realPath } from "../../workspace/disk/disk.js";
import { absolute, commonFolder, relative } from "../../workspace/disk/paths.js";
import { nameMatcher } from "../../workspace/files/globs.js";
import { findWorkspace, type Workspace } from "../../workspace/packages/workspace.js";
import type { Selection } from "../../workspace/plan.js";
import { isPermanent, type Target } from "../../workspace/targets/target.js";
import type { CheckOptions } from "./options.js";

export interface Setup {
  readonly targets: readonly Target[];
  readonly cwd: string;
  /** The folder of the targets, where the search for a configuration starts and the baseline is kept. */
  readonly targetFolder: string;
  /** Those searches end at its root. */
  readonly workspace: Workspace;
  /** The files and folders of the work tree that the targets are, or stand for. Undefined for snapshots and archives. */
  readonly places: readonly string[] | undefined;
  /** The folder of the work tree that an inspection's paths are relative to. */
  readonly rootOf: (inspection: Inspection) => string;
  readonly config: Config;
  /** Undefined where there is no configuration. */
  readonly configFile: string | undefined;
  readonly configFolder: string;
  readonly selection: Selection;
  /** What makes another command read the same files. */
  readonly selectionFlags: readonly string[];
  /** What the rules need, however the settings are layered for a package. */
  readonly facetsFor: (packages: number) => Facets;
  /** `root` is the folder that the package's path is relative to. */
  readonly layersOf: (pkg: PackageTable, root: string) => Layers;
}

export async function setUp(targets: readonly Target[], options: CheckOptions): Promise<Setup> {
  const names = RULES.map(({ name }) => name);
  const unknown = Object.keys(options.rules ?? {}).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new InspectError(`unknown rule "${unknown}". Did you mean "${nearest(unknown, names) ?? ""}"?`);

  const cwd = realPath(absolute(options.cwd ?? "."));
  const [first = cwd, ...others] = targets.every(isPermanent) ? targets.map(({ scope }) => scope.folder) : [];
  const targetFolder = commonFolder([first, ...others]);
  const workspace = findWorkspace(targetFolder);
  const { config, file } =
    options.config === undefined
      ? await findConfig(targetFolder, workspace.root)
      : await readConfig(absolute(cwd, options.config));
  const configFolder = file === undefined ? targetFolder : path.dirname(file);

  const sources = targets.filter((target) => target.kind === "source");
  const commit = commitIn(targets);
  const inWorkTree = (place: string): string =>
    commit ? absolute(commit.workTree, relative(commit.scratch, place)) : place;
  const isPlaced =
    commit !== undefined ||
    (sources.length > 0 && targets.every((target) => isPermanent(target) || target.kind === "assembly"));

  const { ignore = [], overrides = [] } = config;
  const includeTests = options.includeTests ?? config.includeTests;
  const globs = [...(options.exclude ?? []), ...(configFolder === targetFolder ? ignore : [])];
  const matchers = overrides.map(({ packages, rules }) => ({ rules, matches: nameMatcher(packages) }));
  const layered = (...middle: Layers): Layers => [config.rules, ...middle, options.rules];
  const layerings = [
    layered(),
    ...overrides.map(({ rules }) => layered(rules)),
    layered(...overrides.map(({ rules }) => rules)),
  ];
  return {
    targets: targets.map((target) =>
      isPermanent(target) && target.scope.folder === targetFolder
        ? { ...target, scope: { ...target.scope, workspace } }
        : target,
    ),
    cwd,
    targetFolder,
    workspace,
    places: isPlaced ? sources.map(({ scope }) => inWorkTree(scope.file ?? scope.folder)) : undefined,
    rootOf: ({ root }) => (isPlaced ? inWorkTree(root) : targetFolder),
    config,
    configFile: file,
    configFolder,
    selection: {
      includeTests,
      ignore: {
        folder: commit ? absolute(commit.scratch, relative(commit.workTree, configFolder)) : configFolder,
        globs: ignore,
      },
    },
    selectionFlags: selectionFlags({ includeTests, exclude: globs }),
    facetsFor: (packages) => facetsFor(layerings, packages),
    layersOf: (pkg, root) => {
      const folder = relative(configFolder, absolute(root, pkg.path));
      return layered(
        ...matchers.filter(({ matches }) => matches(pkg.name) || matches(folder)).map(({ rules }) => rules),
      );
    },
  };
}

/** The paths of a commit that is the only target are those of the work tree. Beside others, they start with its label. */
function commitIn([target, other]: readonly Target[]): { scratch: string; workTree: string } | undefined {
  if (other || target?.kind !== "source") return undefined;
  const { scratch, workTree } = target;
  return scratch === undefined || workTree === undefined ? undefined : { scratch, workTree };
}
