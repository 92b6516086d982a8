/** Whether a baseline entry that matched no finding has ceased to apply, or only could not be confirmed by this run. */
import type { BaselineEntry } from "../../model/gate/finding.js";
import { groupBy } from "../../model/order.js";
import { allShapes, type Table } from "../../model/table/table.js";
import { printBriefly } from "../../model/types/print.js";
import { memberNames } from "./member-names.js";

/** Their findings do not depend on which other files are read. */
const SELF_CONTAINED = new Set(["cast-mismatch", "must-match", "required-members"]);
/** Their ids start with that of the inline type at which they stand. */
const BY_SHAPE = new Set(["duplicate-shape", "named-twin", "shape-drift", "exported-anonymous"]);

/**
 * Gives how much of an entry's left-over count may still apply. Its file must have been read, and its rule run.
 * `matched` is how many findings the entry did accept, and `whole` says that the run read all that the baseline covers.
 */
export function doubtCounter(table: Table, whole: boolean): (entry: BaselineEntry, matched: number) => number {
  const sitesByFile = groupBy(
    allShapes(table).flatMap((item) => item.shape.sites.map(({ file }) => ({ ...item, file }))),
    ({ file }) => file,
  );
  // The server may be an assembly that this run was not given.
  const hasServer = table.packages.some(({ routes }) => routes?.length);
  return ({ file, rule, id, subject, count }, matched) => {
    const sites = sitesByFile.get(file) ?? [];
    const names = memberNames(subject);
    // It may be the same shape, with an import that does not resolve here.
    const isUnknown = sites.some(
      ({ package: pkg, shape }) => !shape.complete && memberNames(printBriefly(pkg.types, shape.type)) === names,
    );
    if (isUnknown || (rule === "contract-mismatch" && !hasServer)) return count;
    if (whole || SELF_CONTAINED.has(rule)) return 0;
    if (!BY_SHAPE.has(rule) || names === undefined) return count;
    const copies = sites.filter(({ shape }) => id.startsWith(shape.structuralId)).length;
    return Math.max(0, Math.min(count, copies - matched));
  };
}
