import { shapeOrder, type SortKey } from "../compare/query/sort-shapes.js";
import { groupBy } from "../model/order.js";
import { describeLeftOut } from "../model/table/file-counts.js";
import { allShapes, locate, type PackageTable, type Shape, type Table } from "../model/table/table.js";
import { count, digits, shortId, visible } from "../model/text.js";
import { printBriefly } from "../model/types/print.js";
import { columns } from "./columns.js";
import { fit, fitEnd, widthOf, wrap, type Style } from "./style.js";

export interface ListView {
  /** How many shapes to show. By default all if they are few, and otherwise those that matter most. */
  readonly limit?: number;
  readonly sort?: SortKey;
}

const FEW = 60;
const TOP = 20;
const MOST_PACKAGES = 12;
/** From here on a shape fits on one line. */
const WIDE = 140;

export function renderList(table: Table, view: ListView, style: Style): string {
  const all = allShapes(table);
  const limit = view.limit ?? (all.length > FEW ? TOP : FEW);
  const partial = all.length > limit;
  const shown = partial ? all.sort(shapeOrder(view.sort ?? "rank")).slice(0, limit) : all;
  const byPackage = groupBy(shown, (item) => item.package);

  const listed = partial
    ? [...byPackage.keys()]
    : table.packages.filter((pkg) => pkg.shapes.length > 0 || pkg.assembly);
  const sections = listed.map((pkg) => [
    ...heading(pkg, style),
    ...shapeRows(
      pkg,
      (byPackage.get(pkg) ?? []).map(({ shape }) => shape),
      style,
    ),
    ...assemblyNotes(pkg, style),
  ]);
  const overview = partial && table.packages.length > 1 ? [packageRows(table.packages, style)] : [];
  const hint = partial
    ? `Showing ${digits(shown.length)} of ${digits(all.length)}, by ${view.sort ?? "rank"}. Use --all, a filter, or 'show <id>'.`
    : "";
  const closing = [totals(table), describeLeftOut(table.files), hint]
    .filter((line) => line !== "")
    .flatMap((line) => wrap(line, style.width));
  return `${[...overview, ...sections, closing].map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

function sitesOf(shapes: readonly Shape[]): number {
  return shapes.reduce((sum, shape) => sum + shape.sites.length, 0);
}

function totals({ packages, files }: Table): string {
  const shapes = packages.flatMap((pkg) => pkg.shapes);
  const exported = shapes.filter((shape) => shape.exported).length;
  const incomplete = shapes.filter((shape) => !shape.complete).length;
  const parts = [`${digits(exported)} exported`, ...(incomplete > 0 ? [`${digits(incomplete)} incomplete`] : [])];
  return `${count(shapes.length, "shape")} (${parts.join(", ")}) at ${count(sitesOf(shapes), "site")} in ${count(packages.length, "package")}, from ${count(files.read, "file")}.`;
}

function heading(pkg: PackageTable, { chalk, width }: Style): string[] {
  const name = fit(visible(`${pkg.name} ${pkg.version}`), width);
  const room = width - widthOf(name) - 2;
  return [chalk.bold(name) + (pkg.path === "." || room < 10 ? "" : chalk.dim(`  ${fitEnd(visible(pkg.path), room)}`))];
}

function marksOf({ exported, complete, open, sites }: Shape): string {
  const marks = [
    exported && "exported",
    !complete && "incomplete",
    open && "open",
    sites.some((site) => site.erased) && "erased",
  ];
  return marks.filter(Boolean).join(", ");
}

function shapeRows(pkg: PackageTable, shapes: readonly Shape[], { chalk, width }: Style): string[] {
  if (shapes.length === 0) return [];
  const placeOf = ({ sites: [first] }: Shape): string => (first ? visible(locate(first)) : "");
  const widest = (texts: readonly string[]): number => texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);
  const text = (shape: Shape, room: number): string => fit(printBriefly(pkg.types, shape.type, room), room);
  const lead = (shape: Shape): string[] => [chalk.yellow(shortId(shape.id)), digits(shape.sites.length)];
  const head = (...names: string[]): string[] => names.map((name) => chalk.dim(name));
  const room = width - 12 - Math.max(5, widest(shapes.map((shape) => digits(shape.sites.length))));

  if (width >= WIDE) {
    const name = (shape: Shape): string => fitEnd(visible(shape.template), 32);
    const placeRoom = Math.max(10, Math.min(widest(shapes.map(placeOf)), Math.floor(room * 0.35)));
    const textRoom = room - placeRoom - widest(shapes.map(name)) - Math.max(widest(shapes.map(marksOf)), 1) - 6;
    const rows = shapes.map((shape) => [
      ...lead(shape),
      name(shape),
      text(shape, textRoom),
      chalk.cyan(fitEnd(placeOf(shape), placeRoom)),
      chalk.magenta(marksOf(shape)),
    ]);
    return columns([head("id", "sites", "type", "shape", "first site", ""), ...rows], [1]);
  }
  const rows = shapes.flatMap((shape) => {
    const marks = marksOf(shape);
    const name = fitEnd(visible(shape.template), room);
    const label =
      widthOf(name) + 2 + marks.length <= room && marks !== ""
        ? `${chalk.dim(name)}  ${chalk.magenta(marks)}`
        : chalk.dim(name);
    const place = chalk.cyan(fitEnd(placeOf(shape), room));
    const details = widthOf(label) + 2 + widthOf(place) <= room ? [`${label}  ${place}`] : [label, place];
    return [[...lead(shape), text(shape, room)], ...details.map((detail) => ["", "", detail])];
  });
  return columns([head("id", "sites", "shape"), ...rows], [1]);
}

function assemblyNotes({ assembly, templates, shapes }: PackageTable, { chalk, width }: Style): string[] {
  if (!assembly) return [];
  const used = new Set(shapes.map((shape) => shape.template));
  const unused = templates.filter(({ name }) => !used.has(name));
  const notes = [
    `${count(templates.length, "template")} in ${assembly.fullName}`,
    ...(assembly.internalsVisibleTo.length > 0
      ? [`InternalsVisibleTo: ${assembly.internalsVisibleTo.map((name) => name.split(",")[0]).join(", ")}`]
      : []),
    ...unused.map(({ name, members }) => `No shape listed: ${name} { ${members.join(", ")} }`),
  ];
  return notes.flatMap((note) => wrap(visible(note), width, "", "  ")).map((line) => chalk.dim(line));
}

function packageRows(packages: readonly PackageTable[], { chalk, width }: Style): string[] {
  const largest = packages.toSorted((a, b) => b.shapes.length - a.shapes.length);
  const rest = largest.slice(MOST_PACKAGES);
  const row = (name: string, group: readonly PackageTable[]): string[] => {
    const shapes = group.flatMap((pkg) => pkg.shapes);
    const having = (test: (shape: Shape) => boolean): number => shapes.filter(test).length;
    const files = group.reduce((sum, pkg) => sum + pkg.files.read, 0);
    const figures = [
      files,
      shapes.length,
      sitesOf(shapes),
      having((shape) => shape.exported),
      having((shape) => !shape.complete),
    ];
    return [fit(visible(name), width - 48), ...figures.map(digits)];
  };
  return columns(
    [
      ["package", "files", "shapes", "sites", "exported", "incomplete"].map((name) => chalk.dim(name)),
      ...largest.slice(0, MOST_PACKAGES).map((pkg) => row(pkg.name, [pkg])),
      ...(rest.length > 0 ? [row(count(rest.length, "other"), rest)] : []),
    ],
    [1, 2, 3, 4, 5],
  );
}
