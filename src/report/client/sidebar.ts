/** The search box, the filters and the tree. */
import { compareText } from "../../model/order.js";
import { count, digits } from "../../model/text.js";
import type { Catalog, Entry } from "./catalog.js";
import { button, h } from "./dom.js";
import { FILTERS, searcher, type Filter } from "./search.js";
import { Tree } from "./tree.js";

export interface Sidebar {
  readonly element: HTMLElement;
  readonly box: HTMLInputElement;
  readonly tree: Tree;
}

export function sidebar(catalog: Catalog, onOpen: (entry: Entry) => void): Sidebar {
  const tree = new Tree(
    catalog.packages.toSorted((a, b) => compareText(a.label, b.label)),
    onOpen,
  );
  const search = searcher(catalog);
  const chosen = new Set<Filter>();
  const all = count(catalog.shapes.length, "shape");
  const status = h("p", { class: "status", role: "status" }, all);
  const box = h("input", {
    type: "search",
    name: "search",
    placeholder: "Type, file, id or member:name",
    "aria-label": "Search shapes",
    "aria-keyshortcuts": "/",
    autocomplete: "off",
    spellcheck: "false",
  });
  const update = (): void => {
    const matches = search(box.value, [...chosen]);
    status.textContent = matches ? `${digits(matches.shapes.length)} of ${all}` : all;
    tree.filter(matches);
  };

  box.addEventListener("input", update);
  box.addEventListener("keydown", (event) => {
    if (event.isComposing) return;
    if (event.key === "ArrowDown") tree.element.focus();
    else if (event.key === "Enter") tree.openActive();
    else if (event.key === "Escape") {
      box.value = "";
      update();
    } else return;
    event.preventDefault();
  });

  // A filter that nothing passes is only clutter.
  const toggles = FILTERS.filter(({ accepts }) => catalog.shapes.some(accepts)).map((filter) =>
    button({ class: "chip", "aria-pressed": "false" }, filter.label, (self) => {
      if (!chosen.delete(filter)) chosen.add(filter);
      self.setAttribute("aria-pressed", String(chosen.has(filter)));
      update();
    }),
  );
  const element = h(
    "aside",
    { id: "sidebar", "aria-label": "Browse" },
    h(
      "div",
      { role: "search" },
      h("div", "box", box, h("kbd", { "aria-hidden": "true" }, "/")),
      h("div", { class: "chips", role: "group", "aria-label": "Filters" }, toggles),
    ),
    tree.element,
    status,
  );
  return { element, box, tree };
}
