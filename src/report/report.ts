import { summarizeDiagnostics } from "../model/table/diagnostics.js";
import { describeLeftOut } from "../model/table/file-counts.js";
import type { Table } from "../model/table/table.js";
import { someOf, visible } from "../model/text.js";
import type { CollisionsResult } from "../results/collisions.js";
import { collisionData } from "./collisions.js";
import type { ReportData } from "./data.js";
import { SiteList, type Source } from "./sites.js";
import { tableData } from "./tables.js";

export interface ReportView {
  /** Defaults to the names of the packages. */
  readonly title?: string;
  readonly source?: Source;
  /** The targets and flags of the `extract` commands. Without it, the report offers none. */
  readonly scope?: readonly string[];
}

export function reportData(table: Table, found: CollisionsResult, { title, source, scope }: ReportView): ReportData {
  const sites = new SiteList(table.packages, source);
  const tables = tableData(table, sites);
  const collisions = collisionData(table, found.collisions, tables.shapes, sites, scope);
  const caveats = [
    describeLeftOut(table.files),
    ...summarizeDiagnostics(table.diagnostics),
    ...found.versionClashes.map(({ name, versions }) =>
      visible(`${name} is here in several versions: ${versions.map(({ version }) => version).join(", ")}.`),
    ),
  ];
  return {
    title: visible(title ?? someOf([...new Set(table.packages.map(({ name }) => name))], 2)),
    filesRead: table.files.read,
    caveats: caveats.filter((caveat) => caveat !== ""),
    ...tables,
    sites: sites.all,
    collisions,
  };
}
