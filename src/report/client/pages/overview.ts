import { count, digits } from "../../../model/text.js";
import type { Catalog, Collision } from "../catalog.js";
import { h, type Child } from "../dom.js";
import { heatGrid } from "../heat-grid.js";
import { areaNoun, heatMapOf } from "../heat.js";
import { collisionList, link, mostUsedSection, section, type Page } from "../parts.js";
import { collisionsIn, kindChips, minorChip } from "./collisions.js";

const TOP = 10;

export function overviewPage(catalog: Catalog, minor: boolean): Page {
  const { packages, shapes, filesRead, caveats } = catalog;
  const collisions = collisionsIn(catalog, minor);
  const sites = shapes.reduce((sum, shape) => sum + shape.sites.length, 0);
  const figures = `${count(shapes.length, "shape")} at ${count(sites, "site")}, in ${count(filesRead, "file")} of ${count(packages.length, "package")}.`;
  const incomplete = shapes.filter(({ complete }) => !complete).length;
  const none = `No collisions${catalog.collisions.length > 0 ? " worth a change" : ""}`;
  return {
    title: "Overview",
    content: [
      h("h1", {}, collisions.length === 0 ? none : count(collisions.length, "collision")),
      h("p", "lead", figures, incomplete > 0 && ` ${count(incomplete, "incomplete shape")} could not be judged.`),
      h("div", "chips", kindChips(collisions, { minor }), minorChip(catalog.collisions, { is: "overview", minor })),
      collisions.length > 0
        ? h("div", "panels", heatSection(catalog, collisions, minor), topSection(collisions, minor))
        : mostUsedSection(shapes),
      caveats.length > 0 &&
        section(
          "Limits of this report",
          h(
            "ul",
            "notes",
            caveats.map((text) => h("li", {}, text)),
          ),
        ),
    ],
  };
}

function heatSection(catalog: Catalog, collisions: readonly Collision[], minor: boolean): Child {
  const map = heatMapOf(catalog, collisions);
  const noun = areaNoun(catalog);
  const calm = noun === "package" ? catalog.packages.length - map.involved : 0;
  return section(
    `Collisions by ${noun}`,
    heatGrid(map, minor),
    h(
      "p",
      "hint legend",
      h("span", {}, h("span", "dot shared"), "Shared: duplicates, twins, orders"),
      h("span", {}, h("span", "dot conflicting"), "Conflicting: conflicts, near misses"),
      h(
        "span",
        {},
        `The diagonal is within one ${noun}.`,
        calm > 0 && ` ${count(calm, "package has", "packages have")} none.`,
      ),
    ),
  );
}

function topSection(collisions: readonly Collision[], minor: boolean): Child {
  return section(
    "Most worth fixing",
    collisionList(collisions.slice(0, TOP)),
    collisions.length > TOP &&
      h("p", {}, link({ is: "collisions", minor }, `All ${digits(collisions.length)} collisions`)),
  );
}
