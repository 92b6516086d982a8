/** The pages of what the tree holds. */
import { templateClass } from "../../../il/template.js";
import { writeDirectives } from "../../../il/writer.js";
import { count, digits } from "../../../model/text.js";
import { sitesOf, type Catalog, type Package, type Shape, type Site, type Template } from "../catalog.js";
import { ilBlock, typeScript } from "../code.js";
import { h, type Child } from "../dom.js";
import { areaLabel, partnersOf, weightOf, type Heat } from "../heat.js";
import {
  collisionList,
  copyButton,
  facts,
  fixSection,
  link,
  mostUsedSection,
  paged,
  section,
  shapeList,
  siteCard,
  type Page,
} from "../parts.js";
import { shortId, templateText } from "../words.js";
import { collisionsIn } from "./collisions.js";

const FIRST = 10;

function crumbs(...steps: Child[]): HTMLElement {
  const trail = steps.map((step, i) => [i > 0 && h("span", { "aria-hidden": "true" }, "›"), step]);
  return h(
    "p",
    "crumbs",
    trail,
    copyButton("Copy link", () => location.href),
  );
}

/** Written here and not shipped, because the IL of a template is a hundred times the size of its member names. */
function templateIl(template: Template): string {
  return template.il ?? writeDirectives([templateClass(template, {})]);
}

export function packagePage(catalog: Catalog, pkg: Package): Page {
  const shapes = pkg.templates.flatMap((template) => template.shapes);
  const collisions = collisionsIn(catalog, false).filter((item) => sitesOf(item).some((site) => site.package === pkg));
  const partners = [...partnersOf(catalog, collisions, pkg.path)].sort(([, a], [, b]) => weightOf(b) - weightOf(a));
  const partner = ([path, heat]: readonly [string, Heat]): Child =>
    link(
      { is: "collisions", pair: [pkg.path, path], minor: false },
      h("span", "line", path === pkg.path ? "Itself" : areaLabel(catalog, path)),
      Object.entries(heat).map(
        ([tone, { length }]) => length > 0 && h("span", `badge ${tone}`, `${digits(length)} ${tone}`),
      ),
    );

  return {
    title: pkg.name,
    content: [
      crumbs("Package"),
      h("h1", {}, pkg.name),
      h("p", "lead", `${count(shapes.length, "shape")} of ${count(pkg.templates.length, "template")}.`),
      facts(pkg.facts),
      partners.length > 0 && section("Collides with", paged("list shapes", partners, partner, FIRST)),
      collisions.length > 0 && section(count(collisions.length, "collision"), collisionList(collisions, FIRST)),
      mostUsedSection(shapes),
    ],
  };
}

export function templatePage(template: Template): Page {
  const { name, package: pkg, shapes, evidence = [] } = template;
  return {
    title: name,
    content: [
      crumbs(link(pkg, pkg.label), "Template"),
      h("h1", {}, h("code", {}, name)),
      h("p", "lead", h("code", {}, templateText(template))),
      section(
        count(shapes.length, "shape"),
        shapes.length > 0 ? shapeList(shapes) : h("p", "hint", "The assembly never closes it over actual types."),
      ),
      evidence.length > 0 &&
        section(
          "Evidence that it is anonymous",
          h(
            "ul",
            "notes",
            evidence.map((text) => h("li", {}, text)),
          ),
        ),
      section("IL", ilBlock(templateIl(template))),
    ],
  };
}

export function shapePage(catalog: Catalog, shape: Shape, current?: Site): Page {
  const { id, structuralId, template, members, complete, open, exportPath, sites, collisions } = shape;
  const equals = complete ? (catalog.byStructure.get(structuralId) ?? []).filter((other) => other !== shape) : [];
  const home = (other: Shape): string =>
    `${other.template.package.label}${other.id === id ? "" : ", in another order"}`;
  // The site that was asked for is in the first part of the list, however many come before it.
  const listed =
    current && sites.indexOf(current) >= FIRST ? [current, ...sites.filter((site) => site !== current)] : sites;
  const text = members.length === 0 ? "{}" : `{\n${members.map((member) => `  ${member};\n`).join("")}}`;
  return {
    title: `Shape ${shortId(shape)}`,
    content: [
      crumbs(link(template.package, template.package.label), link(template, h("code", {}, template.name))),
      h("h1", {}, "Shape ", h("code", {}, shortId(shape))),
      h("pre", "form", typeScript(text)),
      facts([
        ["Incomplete", !complete && "A member's type is unresolved or cut, so it is equal to no other shape."],
        ["Open", open && "It has an index signature, a computed key or a generic spread."],
        ["Exported as", exportPath && h("code", {}, exportPath)],
        ["Id", h("code", {}, id)],
        ["Structural id", h("code", {}, structuralId)],
        ["Assembly-qualified name", h("code", "whole", shape.assemblyQualifiedName)],
      ]),
      collisions.length > 0 && section(count(collisions.length, "collision"), collisionList(collisions, FIRST / 2)),
      fixSection(collisions),
      section(
        count(sites.length, "site"),
        paged("cards", listed, (site) => siteCard(site, site === current), FIRST),
      ),
      equals.length > 0 && section("The same members, yet another type", shapeList(equals, home)),
      section("IL", ilBlock(shape.il), classOf(template)),
    ],
  };
}

function classOf(template: Template): HTMLElement {
  const details = h("details", {}, h("summary", {}, "The class ", h("code", {}, template.name)));
  details.addEventListener("toggle", () => details.append(ilBlock(templateIl(template))), { once: true });
  return details;
}
