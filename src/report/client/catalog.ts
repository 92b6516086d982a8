/** The data, with each index turned into a reference and the references back added. */
import { groupBy } from "../../model/order.js";
import type { CollisionData, PackageData, ReportData, ShapeData, SideData, SiteData, TemplateData } from "../data.js";

export interface Package extends PackageData {
  readonly is: "package";
  readonly templates: Template[];
}

export interface Template extends Omit<TemplateData, "package"> {
  readonly is: "template";
  readonly package: Package;
  readonly shapes: Shape[];
}

export interface Shape extends Omit<ShapeData, "template" | "sites"> {
  readonly is: "shape";
  readonly template: Template;
  readonly sites: Site[];
  readonly collisions: Collision[];
}

export interface Site extends Omit<SiteData, "package" | "shape"> {
  readonly is: "site";
  readonly package: Package;
  readonly shape?: Shape;
}

export interface Side extends Omit<SideData, "shape" | "sites"> {
  readonly shape?: Shape;
  readonly sites: readonly Site[];
}

export interface Collision extends Omit<CollisionData, "sides"> {
  readonly sides: readonly Side[];
}

/** What the tree holds. */
export type Entry = Package | Template | Shape | Site;

export interface Catalog extends Pick<ReportData, "title" | "filesRead" | "caveats"> {
  readonly packages: readonly Package[];
  readonly shapes: readonly Shape[];
  readonly collisions: readonly Collision[];
  readonly byStructure: ReadonlyMap<string, readonly Shape[]>;
}

export async function loadCatalog(base64: string): Promise<Catalog> {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return link((await new Response(inflated).json()) as ReportData);
}

function at<T>(list: readonly T[], index: number): T {
  const item = list[index];
  if (item === undefined) throw new Error(`Entry ${index} is missing`);
  return item;
}

function link(data: ReportData): Catalog {
  const packages = data.packages.map((pkg): Package => ({ ...pkg, is: "package", templates: [] }));
  const templates = data.templates.map((template): Template => ({
    ...template,
    is: "template",
    package: at(packages, template.package),
    shapes: [],
  }));
  const shapes = data.shapes.map((shape): Shape => ({
    ...shape,
    is: "shape",
    template: at(templates, shape.template),
    sites: [],
    collisions: [],
  }));
  const shapeAt = (index?: number): Shape | undefined => (index === undefined ? undefined : at(shapes, index));
  const sites = data.sites.map((site): Site => ({
    ...site,
    is: "site",
    package: at(packages, site.package),
    shape: shapeAt(site.shape),
  }));
  const collisions = data.collisions.map((collision): Collision => ({
    ...collision,
    sides: collision.sides.map((side) => ({
      ...side,
      shape: shapeAt(side.shape),
      sites: side.sites.map((index) => at(sites, index)),
    })),
  }));

  for (const template of templates) template.package.templates.push(template);
  for (const shape of shapes) shape.template.shapes.push(shape);
  for (const site of sites) site.shape?.sites.push(site);
  for (const collision of collisions) {
    for (const shape of new Set(sitesOf(collision).map((site) => site.shape))) shape?.collisions.push(collision);
  }
  const { title, filesRead, caveats } = data;
  const byStructure = groupBy(shapes, (shape) => shape.structuralId);
  return { title, filesRead, caveats, packages, shapes, collisions, byStructure };
}

export function sitesOf({ sides }: Collision): Site[] {
  return sides.flatMap(({ sites }) => sites);
}

export function parentOf(entry: Entry): Entry | undefined {
  switch (entry.is) {
    case "package":
      return undefined;
    case "template":
      return entry.package;
    case "shape":
      return entry.template;
    case "site":
      return entry.shape;
  }
}

export function childrenOf(entry: Entry): readonly Entry[] {
  switch (entry.is) {
    case "package":
      return entry.templates;
    case "template":
      return entry.shapes;
    case "shape":
      return entry.sites;
    case "site":
      return [];
  }
}

/** From the package down, without the entry itself. */
export function ancestorsOf(entry: Entry): Entry[] {
  const parent = parentOf(entry);
  return parent ? [...ancestorsOf(parent), parent] : [];
}
