import { countFiles } from "../model/table/file-counts.js";
import { certainFilesOf, planPaths, type PackagePlan, type Plan, type Selection } from "../workspace/plan.js";
import type { Target } from "../workspace/targets/target.js";

export interface PlannedTarget {
  readonly label: string;
  readonly plan: Plan;
  /** It was unpacked from an archive or a commit. */
  readonly temporary: boolean;
  /** Some of its files are planned with an earlier target. */
  readonly shared: boolean;
}

/** Plans the source targets. A package that several of them touch is planned once, with the files of all. */
export function planTargets(targets: readonly Target[], selection: Selection): PlannedTarget[] {
  const planned = targets.flatMap((target) => {
    if (target.kind !== "source") return [];
    const { label, scope, scratch, diagnostics = [] } = target;
    const plan = planPaths(scope, selection);
    return {
      label,
      temporary: scratch !== undefined,
      plan: { ...plan, diagnostics: [...diagnostics, ...plan.diagnostics] },
    };
  });
  const merged = new Map<string, PackagePlan>();
  for (const next of planned.flatMap(({ plan }) => plan.packages)) {
    const before = merged.get(next.package.folder);
    merged.set(next.package.folder, before ? merge(before, next) : next);
  }
  const take = ({ package: { folder } }: PackagePlan): PackagePlan[] => {
    const whole = merged.get(folder);
    merged.delete(folder);
    return whole ? [whole] : [];
  };
  return planned.map(({ plan, ...target }) => {
    const shared = plan.packages.some(({ package: pkg, files }) => files.length > 0 && !merged.has(pkg.folder));
    return { ...target, shared, plan: { ...plan, packages: plan.packages.flatMap(take) } };
  });
}

function merge(a: PackagePlan, b: PackagePlan): PackagePlan {
  const files = new Set([...a.files, ...b.files].sort());
  const leftOut = [...new Map([...a.leftOut, ...b.leftOut])].filter(([file]) => !files.has(file));
  const certain = new Set([a, b].flatMap(certainFilesOf));
  return {
    package: a.package,
    files: [...files],
    asked: [...new Set([...a.asked, ...b.asked])],
    askedFolders: [...new Set([...a.askedFolders, ...b.askedFolders])],
    context: a.context.filter((file) => !files.has(file)),
    tsconfigs: [...new Set([...a.tsconfigs, ...b.tsconfigs])],
    onlyTsconfigs: a.onlyTsconfigs && b.onlyTsconfigs,
    doubtful: [...new Map([...a.doubtful, ...b.doubtful])].filter(([file]) => !certain.has(file)),
    leftOut,
    counts: countFiles(leftOut.map(([, reason]) => reason)),
  };
}
