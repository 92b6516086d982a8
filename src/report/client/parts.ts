/** What several pages are made of. */
import { locate } from "../../model/table/table.js";
import { count, digits, someOf } from "../../model/text.js";
import { sitesOf, type Collision, type Shape, type Site } from "./catalog.js";
import { excerptBlock, typeScript } from "./code.js";
import { append, button, h, type Child } from "./dom.js";
import { hrefOf, type View } from "./router.js";
import { toneDot, toneOf } from "./tree-row.js";
import { fileName, KINDS, shapeText, shortId, SITE_KINDS } from "./words.js";

export interface Page {
  readonly title: string;
  readonly content: Child;
}

const PAGE_SIZE = 50;
const COPIED_MS = 1500;

export function link(view: View, ...children: Child[]): HTMLElement {
  return h("a", { href: hrefOf(view) }, children);
}

/** A link that is on or off. */
export function chip(view: View, isCurrent: boolean, ...children: Child[]): HTMLElement {
  return h("a", { class: "chip", href: hrefOf(view), "aria-current": isCurrent && "true" }, children);
}

export function section(title: string, ...children: Child[]): HTMLElement {
  return h("section", {}, h("h2", {}, title), children);
}

export function facts(all: readonly (readonly [label: string, value: Child])[]): HTMLElement {
  return h(
    "dl",
    "facts",
    all.map(([label, value]) => Boolean(value) && [h("dt", {}, label), h("dd", {}, value)]),
  );
}

/** A list that grows on request, so that no page is slow to open. */
export function paged<T>(style: string, items: readonly T[], render: (item: T) => Child, first = PAGE_SIZE): Child {
  const list = h("ul", style);
  const grow = (size: number): HTMLElement[] => {
    const from = list.childElementCount;
    const added = items.slice(from, from + size).map((item) => h("li", { tabindex: -1 }, render(item)));
    append(list, added);
    more.textContent = `Show more (${digits(items.length - list.childElementCount)} left)`;
    more.hidden = list.childElementCount === items.length;
    return added;
  };
  const more = button({ class: "more" }, "", () => grow(4 * PAGE_SIZE)[0]?.focus());
  grow(first);
  return [list, more];
}

export function copyButton(label: string, text: () => string): HTMLElement {
  return button({ class: "copy", "aria-live": "polite" }, label, (self) => {
    const tell = (outcome: string): void => {
      self.textContent = outcome;
      setTimeout(() => (self.textContent = label), COPIED_MS);
    };
    // A page that is served over plain HTTP has no clipboard.
    Promise.resolve()
      .then(() => navigator.clipboard.writeText(text()))
      .then(
        () => tell("Copied"),
        () => tell("Cannot copy"),
      );
  });
}

export function fixSection(collisions: readonly Collision[]): Child {
  const commands = [...new Set(collisions.flatMap(({ fix }) => fix ?? []))];
  if (commands.length === 0) return false;
  return section(
    "Fix",
    commands.map((command) =>
      h(
        "div",
        "command",
        h("code", {}, command),
        copyButton("Copy", () => command),
      ),
    ),
    h("p", "hint", "Run it in the folder that the paths start from. It prints a diff; --write applies it."),
  );
}

export function badge({ kind }: Collision): HTMLElement {
  return h("span", `badge ${KINDS[kind].tone}`, KINDS[kind].label);
}

/** The packages of some sites, or their files if they are of one package. */
export function whereabouts(sites: readonly Site[]): string {
  const packages = new Set(sites.map((site) => site.package.label));
  if (packages.size > 1) return someOf([...packages], 3);
  return `${[...packages].join()}: ${someOf([...new Set(sites.map(({ file }) => fileName(file)))], 2)}`;
}

export function collisionList(collisions: readonly Collision[], first?: number): Child {
  const row = (collision: Collision): Child => {
    const { kind, summary, minor, sides, changes } = collision;
    return link(
      { is: "collision", collision },
      badge(collision),
      h("span", "summary", summary, minor && h("span", "dim", " · minor")),
      h("span", "where", whereabouts(sitesOf(collision))),
      kind === "order"
        ? sides.slice(0, 2).map(({ text }) => h("code", "line", text))
        : h("span", "line", typeScript(sides[0]?.text ?? "")),
      changes[0] !== undefined && h("span", "line change", changes[0]),
    );
  };
  return paged("list collisions", collisions, row, first);
}

export function shapeList(shapes: readonly Shape[], note?: (shape: Shape) => string): Child {
  return paged(
    "list shapes",
    shapes,
    (shape) =>
      link(
        shape,
        h("code", "dim", shortId(shape)),
        h("span", "line", typeScript(shapeText(shape))),
        toneDot(toneOf([shape])),
        h("span", "where", note?.(shape) ?? count(shape.sites.length, "site")),
      ),
    10,
  );
}

export function mostUsedSection(shapes: readonly Shape[]): Child {
  const ranked = shapes.filter(({ members }) => members.length > 0).sort((a, b) => b.sites.length - a.sites.length);
  return ranked.length > 0 && section("Shapes, the most used first", shapeList(ranked));
}

export function siteCard(site: Site, isCurrent = false): HTMLElement {
  const { kind, owner, erased, excerpt } = site;
  const what = `${SITE_KINDS[kind]}${erased ? ", erased," : ""}${owner === "" || kind === "method" ? "" : ` in ${owner}`}`;
  return h(
    "div",
    { class: "card", "aria-current": isCurrent && "location" },
    h(
      "p",
      {},
      site.shape ? link(site, locate(site)) : h("span", {}, locate(site)),
      " ",
      h("span", "dim", what.replace(/,$/, "")),
    ),
    excerpt && excerptBlock(excerpt),
  );
}
