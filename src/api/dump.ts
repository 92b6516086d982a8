import { packageIl, typeIl, type ListingOptions } from "../il/listing.js";
import { inspectTargets, openTargets, type Inspection } from "../inspect/inspect.js";
import type { InspectOptions } from "../inspect/options.js";
import { sourceLines } from "../inspect/source-files.js";
import { assemblyName } from "../model/clr/assembly-names.js";
import { InspectError } from "../model/error.js";
import { hash } from "../model/hash.js";
import { groupBy } from "../model/order.js";
import { LIST_FACETS, type PackageTable, type Site } from "../model/table/table.js";
import { printType } from "../model/types/print.js";
import type { DumpResult } from "../results/dump.js";
import { resultOf, viewPackage } from "../results/views.js";
import { findIn } from "./find.js";
import type { Targets } from "./inspect.js";
import { selectPackages } from "./list.js";

export interface DumpOptions extends InspectOptions {
  /** Names, folders or globs of either. */
  readonly package?: readonly string[];
  /** Leave out the code of every method. */
  readonly declarationsOnly?: boolean;
  /** One type alone, named as for `show`. */
  readonly type?: string;
}

/** How much of a source line is quoted. */
const EXCERPT = 120;
const LONGEST_FILE_NAME = 200;

/** One ILAsm listing per package. */
export function dump(targets: Targets = [], options: DumpOptions = {}): Promise<DumpResult> {
  // The source of an archive or a commit lasts only as long as the targets are open.
  return openTargets([targets].flat(), options, async (opened) =>
    listingsOf(await inspectTargets(opened, options, { facets: LIST_FACETS }), options),
  );
}

function listingsOf(inspection: Inspection, options: DumpOptions): DumpResult {
  const optionsFor = (pkg: PackageTable): ListingOptions => ({
    declarationsOnly: options.declarationsOnly,
    sourceAt: sourceReader(inspection, pkg),
  });
  const printed =
    options.type === undefined
      ? selectPackages(inspection, options.package).map((pkg) => ({ pkg, il: packageIl(pkg, optionsFor(pkg)) }))
      : oneType(inspection, options.type, options, optionsFor);
  const fileOf = fileNamer(inspection.packages);
  const listings = printed.map(({ pkg, il }) => ({ ...viewPackage(pkg), file: fileOf(pkg), il }));
  return { ...resultOf(inspection), listings };
}

function oneType(
  inspection: Inspection,
  what: string,
  options: DumpOptions,
  optionsFor: (pkg: PackageTable) => ListingOptions,
): { pkg: PackageTable; il: string }[] {
  const found = findIn(inspection, what, options);
  if (found.kind === "initializer") {
    const declared = printType(found.package.types, found.initializer.type, 80);
    throw new InspectError(`${what}: this literal is written against ${declared}, so it creates no anonymous type.`);
  }
  return inspection.packages.flatMap((pkg) => {
    const shapesOf = groupBy(
      found.shapes.filter((item) => item.package === pkg).map(({ shape }) => shape),
      (shape) => shape.template,
    );
    const parts = pkg.templates
      .filter((template) => shapesOf.has(template.name) || found.templates.some((item) => item.template === template))
      .map((template) => typeIl(pkg, template, shapesOf.get(template.name) ?? [], optionsFor(pkg)));
    return parts.length === 0 ? [] : { pkg, il: parts.join("\n") };
  });
}

/** Packages that share a name are told apart by a hash of their path, so that a filter changes no file's name. */
function fileNamer(packages: readonly PackageTable[]): (pkg: PackageTable) => string {
  const stem = ({ name }: PackageTable): string => assemblyName(name).slice(0, LONGEST_FILE_NAME);
  const sharing = groupBy(packages, (pkg) => stem(pkg).toLowerCase());
  return (pkg) => `${stem(pkg)}${sharing.get(stem(pkg).toLowerCase())?.length === 1 ? "" : `~${hash(pkg.path)}`}.il`;
}

function sourceReader(inspection: Inspection, pkg: PackageTable): ListingOptions["sourceAt"] {
  const linesOf = sourceLines(inspection);
  return (site: Site) => {
    const text = linesOf(pkg, site.file)?.[site.line - 1];
    return text === undefined ? undefined : excerpt(text, site.column - 1);
  };
}

/** The line, or of a long one the part around the site. */
function excerpt(text: string, offset: number): string {
  const start = text.length <= EXCERPT ? 0 : Math.max(0, Math.min(offset - EXCERPT / 4, text.length - EXCERPT));
  const end = start + EXCERPT;
  return `${start > 0 ? "…" : ""}${text.slice(start, end).replaceAll("\t", " ").trim()}${end < text.length ? "…" : ""}`;
}
