import { inspectTargets, openTargets, type Inspection } from "../inspect/inspect.js";
import type { InspectOptions } from "../inspect/options.js";
import { sourceLines } from "../inspect/source-lines.js";
import { allShapes, LIST_FACETS, type Table } from "../model/table.js";
import { resultOf, type Result } from "../model/views.js";
import { renderPage } from "../render/html/page.js";
import { reportData, type ReportView } from "../render/html/report.js";
import { relative } from "../workspace/paths.js";
import { isPermanent, type Target } from "../workspace/target.js";
import { collisionsOf } from "./collisions.js";
import type { Targets } from "./inspect.js";
import { selectionFlags } from "../compare/naming.js";

export interface ReportOptions extends InspectOptions {
  /** Defaults to the name of the workspace or package. */
  readonly title?: string;
  /** `false` leaves the source excerpts out. */
  readonly source?: boolean;
}

export interface ReportResult extends Result {
  /** One page that needs no other file and no network. */
  readonly html: string;
  readonly packages: number;
  readonly shapes: number;
}

export function report(targets: Targets = [], options: ReportOptions = {}): Promise<ReportResult> {
  // The source of an archive or a commit lasts only as long as the targets are open.
  return openTargets([targets].flat(), options, async (opened) => {
    const inspection = await inspectTargets(opened, options, { facets: LIST_FACETS });
    return render(inspection, {
      title: options.title ?? workspaceName(inspection),
      source: options.source === false ? undefined : sourceLines(inspection),
      scope: scopeOf(opened, inspection.root, options),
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
function scopeOf(targets: readonly Target[], root: string, options: InspectOptions): string[] | undefined {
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
