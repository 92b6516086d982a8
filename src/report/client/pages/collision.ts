/** One collision: the members of its sides next to each other, then their source. */
import { count } from "../../../model/text.js";
import type { DiffCell, Mark } from "../../data.js";
import type { Collision, Side } from "../catalog.js";
import { typeScript } from "../code.js";
import { h, type Child } from "../dom.js";
import { badge, copyButton, fixSection, link, paged, section, siteCard, whereabouts, type Page } from "../parts.js";
import { KINDS } from "../words.js";

/** So that colour is not the only sign. */
const SIGNS: Readonly<Record<Mark, readonly [sign: string, meaning: string]>> = {
  changed: ["≠", "differs"],
  only: ["+", "only here"],
  moved: ["↕", "moved"],
};

const FIRST_SITES = 8;

export function collisionPage(collision: Collision): Page {
  const { kind, summary, tie, minor, sides, rows, changes } = collision;
  const diff = h(
    "table",
    { class: "diff", "aria-label": "Members" },
    h(
      "thead",
      {},
      h(
        "tr",
        {},
        sides.map((side) => h("th", { scope: "col" }, sideTitle(side))),
      ),
    ),
    h(
      "tbody",
      {},
      rows.map((row) => h("tr", {}, row.map(diffCell))),
    ),
  );
  return {
    title: summary,
    content: [
      h(
        "p",
        "crumbs",
        badge(collision),
        minor && h("span", {}, "Minor: seldom worth a change"),
        copyButton("Copy link", () => location.href),
      ),
      h("h1", {}, summary),
      h("p", "lead", KINDS[kind].meaning, tie && ` They are related because ${tie}.`),
      section(
        "Members",
        h("div", "scrolls frame", diff),
        changes.length > 0 && paged("notes changes", changes, (change) => h("code", {}, change)),
      ),
      fixSection([collision]),
      section(
        "Sites",
        sides.length === 1 ? sides.map((side) => sitesOf(side, "columns")) : h("div", "columns", sides.map(column)),
      ),
    ],
  };
}

function sideTitle({ shape, title, note, sites }: Side): Child {
  return [
    shape ? link(shape, h("code", {}, title)) : h("b", {}, title),
    " ",
    h("span", "dim", whereabouts(sites), note && `. ${note}.`),
  ];
}

function diffCell(cell: DiffCell): HTMLElement {
  if (!cell) return h("td", "absent", h("span", "sign"), "absent");
  const [text, mark] = cell;
  const [sign, meaning] = mark ? SIGNS[mark] : [];
  return h(
    "td",
    { class: mark },
    h("span", { class: "sign", role: mark && "img", "aria-label": meaning, title: meaning }, sign),
    typeScript(text),
  );
}

function sitesOf({ sites }: Side, layout: string): Child {
  return paged(layout, sites, (site) => siteCard(site), FIRST_SITES);
}

function column(side: Side): HTMLElement {
  const { shape, title, text, sites } = side;
  const heading = h(
    "h3",
    "line",
    h("code", {}, shape ? title : text),
    " ",
    h("span", "dim", count(sites.length, "site")),
  );
  return h("div", {}, heading, sitesOf(side, "cards"));
}
