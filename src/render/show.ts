import { describeChange } from "../compare/types/change.js";
import { locate } from "../model/table/table.js";
import { count, shortId, someOf, visible } from "../model/text.js";
import { printName } from "../model/types/print.js";
import type { CollidingShape } from "../results/collisions.js";
import type {
  RelatedShape,
  ShownInitializer,
  ShownShape,
  ShownTemplate,
  ShownType,
  ShowResult,
} from "../results/show.js";
import type { PackageView } from "../results/views.js";
import { fit, widthOf, wrap, type Style } from "./style.js";

const MOST_RELATED = 10;

export function renderShow({ shapes, types = [], templates, initializer }: ShowResult, style: Style): string {
  const blocks = [
    ...shapes.map((shape) => shapeLines(shape, shapes, style)),
    ...types.map((type) => typeLines(type, style)),
    ...templates.map((template) => templateLines(template, style)),
    ...(initializer ? [initializerLines(initializer, style)] : []),
  ];
  return `${blocks.map((lines) => lines.join("\n")).join("\n\n\n")}\n`;
}

function section(title: string, lines: readonly string[], { chalk }: Style): string[] {
  return lines.length === 0 ? [] : ["", chalk.bold(title), ...lines];
}

function paragraphs(texts: readonly string[], { width }: Style): string[] {
  return texts.flatMap((text) => wrap(visible(text), width, "  ", "    "));
}

/** The note goes beside the text if it fits there, and otherwise beneath. */
function withNote(text: string, note: string, { chalk, width }: Style): string[] {
  if (note === "") return [text];
  const plain = visible(note);
  return widthOf(text) + 2 + widthOf(plain) <= width
    ? [`${text}  ${chalk.dim(plain)}`]
    : [text, ...wrap(plain, width, "    ").map((line) => chalk.dim(line))];
}

function packageLabel({ name, version }: PackageView): string {
  return visible(`${name} ${version}`);
}

function shapeLines(shape: ShownShape, alongside: readonly ShownShape[], style: Style): string[] {
  const { chalk, width } = style;
  const members = shape.members.flatMap((member) => {
    const declarers = new Set(
      shape.sites
        .flatMap((site) => site.spreads ?? [])
        .filter((spread) => spread.member === member.name)
        .map((spread) => spread.declaredBy),
    );
    const name = `${member.readonly ? "readonly " : ""}${printName(member)}${member.optional ? "?" : ""}`;
    const lines = wrap(
      member.kind === "spread" ? `...${member.type}` : `${name}: ${member.type}`,
      width,
      "  ",
      "      ",
    );
    return [
      ...lines.slice(0, -1),
      ...withNote(lines.at(-1) ?? "", declarers.size > 0 ? `from ${[...declarers].join(", ")}` : "", style),
    ];
  });
  const sites = shape.sites.flatMap((site) => {
    const kind = site.kind === "type" ? "inline type" : site.erased ? "literal, erased" : "literal";
    const note = site.kind === "method" ? "" : site.owner === "" ? kind : `${kind} in ${site.owner}`;
    return withNote(`  ${chalk.cyan(visible(locate(site)))}`, note, style);
  });
  const relatedLines = (all: readonly RelatedShape[], label: (related: RelatedShape) => string): string[] => [
    ...all
      .slice(0, MOST_RELATED)
      .map((related) => `  ${chalk.yellow(shortId(related.id))}  ${fit(visible(label(related)), width - 12)}`),
    ...(all.length > MOST_RELATED
      ? [chalk.dim(`  and ${all.length - MOST_RELATED} more; --format json has them all`)]
      : []),
  ];
  const siblings = shape.instantiations.filter(
    ({ id }) => !alongside.some((other) => other.id === id && other.package.path === shape.package.path),
  );
  const notes = [
    ...(shape.exportPath === undefined ? [] : [`Exported as ${shape.exportPath}`]),
    ...(shape.complete ? [] : ["Incomplete: a member's type is unresolved or cut, so it is equal to no other shape."]),
    ...(shape.open ? ["Open: it has an index signature, a computed key or a generic spread."] : []),
  ];
  const twins = shape.twins.map((twin) => {
    const access = !twin.importable
      ? `not importable: ${twin.reason}`
      : twin.from === undefined
        ? "importable"
        : `importable from ${twin.from}`;
    return `${twin.kind} ${twin.name} at ${locate(twin)}, ${access}`;
  });
  return [
    `${chalk.bold(visible(shape.template))}  in ${packageLabel(shape.package)}`,
    `id ${chalk.yellow(shape.id)}  structural id ${shape.structuralId}`,
    ...notes.flatMap((note) => wrap(visible(note), width, "", "  ")),
    ...section("Members", members.length > 0 ? members : ["  none"], style),
    ...section(count(shape.sites.length, "site"), sites, style),
    ...section(
      "Other instantiations of its template",
      relatedLines(siblings, ({ text }) => text),
      style,
    ),
    ...section(
      "The same members, yet another type",
      relatedLines(
        shape.equals,
        (other) => `${other.template} in ${other.package}${other.id === shape.id ? "" : ", in another order"}`,
      ),
      style,
    ),
    ...section("Named twins", paragraphs(twins, style), style),
    ...section("Evidence that it is anonymous", paragraphs(shape.evidence ?? [], style), style),
    ...section("InternalsVisibleTo", paragraphs(shape.internalsVisibleTo ?? [], style), style),
    // On one line whatever its length: it is there to be copied.
    ...section("Assembly-qualified name", [`  ${visible(shape.assemblyQualifiedName)}`], style),
  ];
}

function typeLines(type: ShownType, style: Style): string[] {
  const { chalk } = style;
  const title = ({ form = "inline", name }: CollidingShape): string =>
    `${form === "alias" ? "type" : form === "inline" ? "inline type" : form}${name === undefined ? "" : ` ${name}`}`;
  const place = (side: CollidingShape): string => `${title(side)} at ${someOf(side.sites.map(locate), 3)}`;
  const drifts = type.drifted.flatMap(({ left, right, tie, changes }) => [
    ...paragraphs([`${place(left)} vs ${place(right)}; ${tie.text}`], style),
    ...changes.flatMap((change) => wrap(visible(describeChange(change)), style.width, "    ", "      ")),
  ]);
  return [
    `${chalk.bold(visible(title(type)))}  in ${packageLabel(type.package)}`,
    `id ${chalk.yellow(type.id ?? "")}  ${chalk.cyan(visible(type.sites.map(locate).join()))}`,
    ...section("Type", paragraphs([type.text], style), style),
    ...section("Equal to", paragraphs(type.equals.map(place), style), style),
    ...section("Drifted apart", drifts, style),
  ];
}

function templateLines({ name, package: pkg, members, evidence }: ShownTemplate, style: Style): string[] {
  return [
    `${style.chalk.bold(visible(name))}  in ${packageLabel(pkg)}`,
    "The assembly has no closed instantiation of this template.",
    ...section(
      "Members",
      members.map((member) => `  ${printName({ name: member })}`),
      style,
    ),
    ...section("Evidence that it is anonymous", paragraphs(evidence, style), style),
  ];
}

function initializerLines(initializer: ShownInitializer, style: Style): string[] {
  const { chalk } = style;
  const { declaredType, declaredAt, keys } = initializer;
  return [
    `${chalk.bold("Initializer")} at ${chalk.cyan(visible(locate(initializer)))}`,
    "It is written against a declared type, so it creates no anonymous type.",
    ...section(
      "Declared type",
      [...paragraphs([declaredType], style), ...(declaredAt ? [`  ${chalk.cyan(visible(locate(declaredAt)))}`] : [])],
      style,
    ),
    ...section(
      "Key order",
      keys.length > 0 ? paragraphs([keys.map((name) => printName({ name })).join(", ")], style) : [],
      style,
    ),
  ];
}
