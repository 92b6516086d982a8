import type { PackageFacts } from "../model/table/facts.js";
import type { FileStatus } from "../model/table/file-counts.js";
import type { PackagePlan } from "../workspace/plan.js";

/** What became of each source file of a package, by its path within the package. */
export function fileStatuses(plan: PackagePlan, facts?: PackageFacts): Map<string, FileStatus> {
  const statuses = new Map<string, FileStatus>([...plan.leftOut, ...(facts?.leftOut ?? [])]);
  for (const { file, generated, diagnostics } of facts?.files ?? []) {
    const isUnreadable = diagnostics.some(({ code }) => code === "unreadable");
    statuses.set(file, isUnreadable ? "unreadable" : generated ? "generated" : "read");
  }
  return statuses;
}
