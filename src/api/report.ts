import { inspectTargets, openTargets, type Inspection } from "../inspect/inspect.js";
import type { InspectOptions } from "../inspect/options.js";
import { sourceLines } from "../inspect/source-files.js";
import { selectionFlags } from "../model/printed-commands.js";
import { allShapes, COLLISION_FACETS, type Table } from "../model/table/table.js";
import { renderPage } from "../report/page.js";
import { reportData, type ReportView } from "../report/report.js";
import type { ReportResult } from "../results/report.js";
import { resultOf } from "../results/views.js";
import { relative } from "../workspace/disk/paths.js";
import { isPermanent, type Target } from "../workspace/targets/target.js";
import { collisionsOf } from "./collisions.js";
import type { Targets } from "./inspect.js";

export interface ReportOptions extends InspectOptions {
  /** Defaults to the name of the workspace or package. */
  readonly title?: string;
  /** `false` leaves the source excerpts out. */
  readonly source?: boolean;
}

export function report(targets: Targets = [], options: ReportOptions = {}): Promise<ReportResult> {
  // The source of an archive or a commit lasts only as long as the targets are open.
  return openTargets([targets].flat(), options, async (opened) => {
    const inspection = await inspectTargets(opened, options, { facets: COLLISION_FACETS });
    return render(inspection, {
      title: options.title ?? workspaceName(inspection),
      source: options.source === false ? undefined : sourceLines(inspection),
      scope: targetArguments(opened, inspection.root, options),
    });
  });
}

/** The report of tables that are at hand already. It quotes no source and offers no `extract` command. */
export function reportOf(table: Table, { title }: Pick<ReportOptions, "title"> = {}): ReportResult {
  return render(table, { title });
}

function render(table: Table, view: ReportView): ReportResult {
  const html = renderPage(reportData(table, collisionsOf(table), view));
  return { ...resultOf(table), html, packages: table.packages.length, shapes: allShapes(table).length };
}

/** The name at the root, if several packages were read and all are of one workspace. */
function workspaceName({ origins }: Inspection): string | undefined {
  const [first, ...rest] = [...origins.values()].map((origin) => (origin.kind === "source" ? origin.workspace : null));
  if (!first || rest.length === 0 || rest.some((workspace) => workspace?.root !== first.root)) return undefined;
  return first.packages.find(({ folder }) => folder === first.root)?.name;
}

/**
 * The targets as seen from the folder that paths are relative to, so that a command works in any checkout.
 * Only source on disk can be fixed.
 */
function targetArguments(targets: readonly Target[], root: string, options: InspectOptions): string[] | undefined {
  const paths = targets.flatMap((target) =>
    isPermanent(target) ? relative(root, target.scope.file ?? target.scope.tsconfig ?? target.scope.folder) : [],
  );
  if (paths.length < targets.length) return undefined;
  return [
    // A bare word could be taken for the name of a package.
    ...(paths.join() === "." ? [] : paths.map((target) => (target === "." ? target : `./${target}`))),
    ...selectionFlags(options),
  ];
}
