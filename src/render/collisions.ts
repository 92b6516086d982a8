import { describeChange } from "../compare/types/change.js";
import { groupBy } from "../model/order.js";
import { extractCommand, selectionFlags, type FileChoice } from "../model/printed-commands.js";
import { describeLeftOut } from "../model/table/file-counts.js";
import { locate } from "../model/table/table.js";
import { count, digits, shortId, someOf, visible } from "../model/text.js";
import { printName } from "../model/types/print.js";
import type { CollidingShape, CollisionsResult, CollisionView } from "../results/collisions.js";
import { fit, fitEnd, widthOf, wrap, type Style } from "./style.js";

export interface CollisionsView {
  /** Every collision, minor ones too, with every site. */
  readonly all?: boolean;
  readonly limit?: number;
  readonly listNameClashes?: boolean;
  /** As typed, for the commands that are printed. */
  readonly targets: readonly string[];
  readonly files: FileChoice;
}

const TITLES: Record<CollisionView["kind"], string> = {
  duplicate: "Duplicates",
  order: "Member order",
  conflict: "Conflicts",
  "near-miss": "Near misses",
  twin: "Twins of named types",
};

const TOP = 10;
const MOST_SITES = 3;
const MOST_CHANGES = 3;

export function renderCollisions(result: CollisionsResult, view: CollisionsView, style: Style): string {
  const { chalk, width } = style;
  const notable = result.collisions.filter(({ minor }) => view.all === true || !minor);
  const shown = notable.slice(0, view.limit ?? (view.all ? Infinity : TOP));
  const totals = groupBy(notable, ({ kind }) => kind);
  const blocks = [...groupBy(shown, ({ kind }) => kind)].flatMap(([kind, group]) => {
    const total = totals.get(kind)?.length ?? 0;
    const title =
      chalk.bold(TITLES[kind]) +
      chalk.dim(total > group.length ? `  ${group.length} of ${digits(total)}` : `  ${total}`);
    return group.map((collision, i) => [...(i === 0 ? [title] : []), ...collisionLines(collision, view, style)]);
  });

  // Where they are few and there is room, the minor ones get a line each.
  const minors = result.collisions.slice(notable.length);
  const brief = result.collisions.length <= (view.limit ?? TOP) ? minors : [];
  if (brief.length > 0)
    blocks.push([
      chalk.bold("Minor") + chalk.dim(`  ${brief.length}; --all has the details`),
      ...brief.map((item) => minorLine(item, style)),
    ]);

  const minor = minors.length - brief.length;
  const tally = [...totals].map(([kind, group]) => `${digits(group.length)} ${kind}`).join(", ");
  const hidden = [
    notable.length > shown.length && `${digits(notable.length - shown.length)} more`,
    minor > 0 && count(minor, "minor one"),
    result.minorLeftOut && "any minor ones",
  ].filter(Boolean);
  const closing = [
    `${notable.length === 0 ? `No collisions${minors.length > 0 || result.minorLeftOut ? " worth a change" : ""}` : `${count(notable.length, "collision")} (${tally})`} in ${count(result.files.read, "file")}.`,
    hidden.length > 0 ? `Not shown: ${hidden.join(" and ")}. Use --limit, --kind or --all.` : "",
    result.nameClashes.length > 0 && !view.listNameClashes
      ? `${count(result.nameClashes.length, "synthesized name is", "synthesized names are")} in several assemblies, which is harmless (--kind name-clash).`
      : "",
    result.incomplete > 0 ? `${count(result.incomplete, "incomplete shape")} could not be judged.` : "",
    describeLeftOut(result.files),
  ];
  const sections = [
    ...blocks,
    ...clashBlocks(result, view, style),
    closing.filter((line) => line !== "").flatMap((line) => wrap(line, width)),
  ];
  return `${sections.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

function collisionLines(
  { summary, tie, shapes, changes, twins, extract }: CollisionView,
  view: CollisionsView,
  style: Style,
): string[] {
  const { chalk, width } = style;
  const paragraph = (text: string): string[] => wrap(visible(text), width, "  ", "    ");
  const listed = changes.slice(0, view.all ? Infinity : MOST_CHANGES);
  const [twin] = twins;
  const access =
    twin &&
    (twin.importable
      ? `importable${twin.from === undefined ? "" : ` from ${twin.from}`}`
      : `not importable: ${twin.reason}`);
  const mostSites = view.all ? Infinity : shapes.length > 1 ? MOST_SITES - 1 : MOST_SITES;
  return [
    ...paragraph(twin ? `${summary} (${locate(twin)}), ${access ?? ""}` : summary),
    ...(tie ? wrap(visible(`Related because ${tie.text}.`), width, "    ").map((line) => chalk.dim(line)) : []),
    ...listed.flatMap((change) => wrap(describeChange(change), width, "    ", "      ")).map((line) => chalk.red(line)),
    ...(changes.length > listed.length
      ? [chalk.dim(`    and ${count(changes.length - listed.length, "more change")}`)]
      : []),
    ...shapes
      .filter(({ form }) => view.all === true || form !== "folder")
      .slice(0, view.all ? Infinity : 3)
      .flatMap((shape) => shapeLines(shape, mostSites, style)),
    ...(extract
      ? [`    ${chalk.green(extractCommand(extract, [...view.targets, ...selectionFlags(view.files)]))}`]
      : []),
  ];
}

function minorLine({ kind, shapes }: CollisionView, { width }: Style): string {
  return fit(`  ${kind.padEnd(9)}  ${shapes.map(({ text }) => text).join(" vs ")}`, width);
}

function shapeLines({ id, text, sites }: CollidingShape, most: number, { chalk, width }: Style): string[] {
  const lead = id === undefined ? "" : `${chalk.yellow(shortId(id))}  `;
  // One more site takes the line that "and 1 more" would.
  const listed = sites.length > most + 1 ? sites.slice(0, most) : sites;
  return [
    `    ${lead}${fit(text, width - 4 - widthOf(lead))}`,
    ...listed.map((site) => {
      const place = fitEnd(visible(locate(site)), width - 6);
      const room = width - 8 - widthOf(place);
      return `      ${chalk.cyan(place)}${site.line > 0 && site.owner !== "" && room >= 12 ? `  ${chalk.dim(fit(visible(site.owner), room))}` : ""}`;
    }),
    ...(sites.length > listed.length ? [chalk.dim(`      and ${digits(sites.length - listed.length)} more`)] : []),
  ];
}

function clashBlocks(
  { nameClashes, versionClashes }: CollisionsResult,
  view: CollisionsView,
  { chalk, width }: Style,
): string[][] {
  const versions = versionClashes
    .slice(0, view.all === true || view.listNameClashes ? Infinity : 5)
    .flatMap(({ name, versions: all }) => {
      const text = `${name}: ${all.map(({ version, paths }) => `${version} (${someOf(paths, 2)})`).join(", ")}`;
      return wrap(visible(text), width, "  ", "    ");
    });
  const names = (view.listNameClashes ? nameClashes : []).flatMap(({ name, packages }) => [
    `  ${visible(name)}`,
    ...packages.map((pkg) =>
      fit(
        `    ${visible(pkg.name)}  { ${pkg.members.map((member) => printName({ name: member })).join(", ")} }`,
        width,
      ),
    ),
  ]);
  return [
    ...(versions.length > 0
      ? [[`${chalk.bold("Packages in several versions")}  ${chalk.dim(versionClashes.length)}`, ...versions]]
      : []),
    ...(names.length > 0 ? [[`${chalk.bold("Name clashes")}  ${chalk.dim(nameClashes.length)}`, ...names]] : []),
  ];
}
