/** Packages, templates and shapes as the page is given them. */
import { instantiationsClass } from "../il/instantiation.js";
import { templateIl } from "../il/listing.js";
import { writeDirectives } from "../il/writer.js";
import { assemblyName, assemblyQualifiedName } from "../model/clr/assembly-names.js";
import { groupBy } from "../model/order.js";
import { allShapes, type PackageTable, type Shape, type Table, type Template } from "../model/table/table.js";
import { digits, visible } from "../model/text.js";
import { printMember } from "../model/types/print.js";
import { membersOf } from "../model/types/types.js";
import type { Fact, PackageData, ReportData, ShapeData, TemplateData } from "./data.js";
import type { SiteList } from "./sites.js";

/** The shapes are in the order of `allShapes`. */
export function tableData(table: Table, sites: SiteList): Pick<ReportData, "packages" | "templates" | "shapes"> {
  const namesakes = groupBy(table.packages, ({ name }) => name);
  const packages = table.packages.map((pkg): PackageData => ({
    name: visible(pkg.name),
    label: visible(namesakes.get(pkg.name)?.length === 1 ? pkg.name : pkg.path),
    path: pkg.path,
    facts: factsOf(pkg),
  }));

  const templates: TemplateData[] = [];
  const numbered = new Map<string, readonly [Template, number]>();
  table.packages.forEach((pkg, index) => {
    for (const template of pkg.templates) {
      const { name, members, metadata } = template;
      numbered.set(`${pkg.path}\0${name}`, [template, templates.length]);
      templates.push({
        package: index,
        name: visible(name),
        members,
        ...(metadata && { il: templateIl(pkg, template), evidence: metadata.evidence.map(visible) }),
      });
    }
  });

  const shapes = allShapes(table).map(({ package: pkg, shape }, index): ShapeData => {
    const [template, number] = numbered.get(`${pkg.path}\0${shape.template}`) ?? [];
    if (!template || number === undefined) throw new Error(`Shape ${shape.id} has no template`);
    const { id, structuralId, complete, open, exportPath } = shape;
    return {
      template: number,
      id,
      structuralId,
      members: membersOf(pkg.types, shape.type).map((member) => printMember(pkg.types, member)),
      complete,
      open,
      exportPath: exportPath === undefined ? undefined : visible(exportPath),
      assemblyQualifiedName: visible(assemblyQualifiedName(pkg, shape)),
      il: instantiationIl(pkg, template, shape),
      sites: shape.sites.map((site, ordinal) => sites.add(pkg, site, ordinal, index)),
    };
  });
  return { packages, templates, shapes };
}

function instantiationIl(pkg: PackageTable, template: Template, shape: Shape): string {
  if (shape.metadata) return visible(shape.metadata.signature);
  // The page lists the sites itself.
  return writeDirectives([instantiationsClass(pkg, template, [{ ...shape, sites: [] }], {})]);
}

function factsOf({ name, version, path, files, assembly }: PackageTable): Fact[] {
  const facts: Fact[] = [
    ["Version", version],
    [assembly ? "File" : "Folder", path],
    ["Assembly", assembly?.fullName ?? assemblyName(name)],
    assembly ? ["Internals visible to", assembly.internalsVisibleTo.join("; ")] : ["Files read", digits(files.read)],
  ];
  return facts.filter(([, value]) => value !== "").map(([label, value]) => [label, visible(value)]);
}
