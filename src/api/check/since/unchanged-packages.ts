/** Today's analysis of a package holds for the merge base too, if the branch changed nothing that it looked at. */
import type { Inspection, Needs } from "../../../inspect/inspect.js";
import { hash } from "../../../model/hash.js";
import { headOf, parseFacts, readEntry } from "../../../store/cache.js";
import { Disk } from "../../../workspace/disk/disk.js";
import { stillHolds, type Observation } from "../../../workspace/disk/observer.js";
import { absolute, ancestors, relative } from "../../../workspace/disk/paths.js";
import type { Workspace } from "../../../workspace/packages/workspace.js";
import type { PackagePlan } from "../../../workspace/plan.js";
import type { Branch } from "./branch.js";

/** `scratch` is where the merge base is unpacked. */
export function unchangedPackages(today: Inspection, branch: Branch, scratch: string): Needs["known"] {
  const top = branch.repository.folder;
  const origins = [...today.origins.values()].filter((origin) => origin.kind === "source");
  const byPlan = new Map(origins.map((origin) => [describe(top, origin.workspace, origin.plan), origin]));
  const touched = new Set([...branch.touched].map((file) => absolute(top, file)));
  const aroundTouched = new Set([...touched].flatMap((file) => [...ancestors(file, top)]));

  return (workspace, plan) => {
    const origin = byPlan.get(describe(scratch, workspace, plan));
    const entry = origin?.cacheFile === undefined ? undefined : readEntry(origin.cacheFile);
    if (!origin || !entry) return undefined;
    const base = new Disk(workspace.root);
    const holds = (observation: Observation): boolean => {
      const place = absolute(origin.workspace.root, observation[1]);
      // A touched path above it is a submodule or a link.
      const mayDiffer = aroundTouched.has(place) || [...ancestors(place, top)].some((above) => touched.has(above));
      return !mayDiffer || stillHolds(base, observation);
    };
    return headOf(entry).observations.every(holds) ? parseFacts(entry) : undefined;
  };
}

/** All that is decided before an analysis begins, with paths from `top`. */
function describe(top: string, { root, packages }: Workspace, { package: pkg, ...plan }: PackagePlan): string {
  const layout = [pkg, ...packages].map(({ folder, name, version }) => [relative(top, folder), name, version]);
  return hash(JSON.stringify([relative(top, root), layout, { ...plan, leftOut: undefined }]));
}
