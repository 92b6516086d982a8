/** Puts the window together, and shows the page that the address names. */
import { loadCatalog, type Catalog, type Entry } from "./catalog.js";
import { button, fill, h, hasModifier } from "./dom.js";
import { collisionPage } from "./pages/collision.js";
import { collisionsPage } from "./pages/collisions.js";
import { packagePage, shapePage, templatePage } from "./pages/entries.js";
import { overviewPage } from "./pages/overview.js";
import { link, type Page } from "./parts.js";
import { hrefOf, viewAt, type View } from "./router.js";
import { sidebar } from "./sidebar.js";
import { themeButton } from "./theme.js";

function pageOf(catalog: Catalog, view: View | undefined): Page {
  switch (view?.is) {
    case "overview":
      return overviewPage(catalog, view.minor);
    case "collisions":
      return collisionsPage(catalog, view);
    case "collision":
      return collisionPage(view.collision);
    case "package":
      return packagePage(catalog, view);
    case "template":
      return templatePage(view);
    case "shape":
      return shapePage(catalog, view);
    case "site":
      return view.shape ? shapePage(catalog, view.shape, view) : pageOf(catalog, undefined);
    case undefined: {
      const title = "Not in this report";
      const why = "The link names nothing here, or more than one shape. An id changes when the members do.";
      return { title, content: [h("h1", {}, title), h("p", "lead", why)] };
    }
  }
}

function entryOf(view: View | undefined): Entry | undefined {
  return view?.is === "overview" || view?.is === "collisions" || view?.is === "collision" ? undefined : view;
}

function start(catalog: Catalog): void {
  const main = h("main", { tabindex: -1 });
  // A narrow window has room for the tree or the page, not both.
  const browse = (isOn: boolean): void => {
    document.body.classList.toggle("browsing", isOn);
    browser.setAttribute("aria-expanded", String(isOn));
  };
  const browser = button({ class: "chip narrow", "aria-controls": "sidebar" }, "Browse", () =>
    browse(!document.body.classList.contains("browsing")),
  );
  const {
    element: aside,
    box,
    tree,
  } = sidebar(catalog, (entry) => {
    if (location.hash === hrefOf(entry)) browse(false);
    else location.hash = hrefOf(entry);
  });
  const tabs = {
    overview: link({ is: "overview", minor: false }, "Overview"),
    collisions: link({ is: "collisions", minor: false }, "Collisions"),
  };
  const header = h(
    "header",
    {},
    h("p", "brand", h("b", {}, catalog.title), h("span", "dim", " anoninspect")),
    h("nav", { "aria-label": "Pages" }, Object.values(tabs)),
    browser,
    themeButton(),
  );
  fill(document.body, [button({ class: "skip" }, "Skip to the page", () => main.focus()), header, aside, main]);

  const show = (): void => {
    const view = viewAt(catalog, location.hash);
    const { title, content } = pageOf(catalog, view);
    document.title = `${title} · ${catalog.title}`;
    fill(main, h("article", {}, content));
    for (const [name, tab] of Object.entries(tabs))
      tab.setAttribute("aria-current", name === view?.is ? "page" : "false");
    browse(false);
    tree.select(entryOf(view));
    main.scrollTop = (history.state as number | null) ?? 0;
    if (history.state === null) main.querySelector(".card[aria-current]")?.scrollIntoView({ block: "nearest" });
    // The keyboard stays in the tree for as long as that can be seen.
    if (!aside.contains(document.activeElement) || aside.offsetWidth === 0) main.focus({ preventScroll: true });
  };
  // The browser restores the scrolling of the window only.
  main.addEventListener("click", () => history.replaceState(main.scrollTop, ""));
  for (const tab of Object.values(tabs)) tab.addEventListener("click", () => browse(false));
  addEventListener("hashchange", show);
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === box || hasModifier(event)) return;
    event.preventDefault();
    browse(true);
    box.focus();
    box.select();
  });
  show();
}

loadCatalog(document.getElementById("data")?.textContent ?? "")
  .then(start)
  .catch((error: unknown) => {
    const advice = "This report cannot be shown: the file is damaged, or the browser is older than 2024.";
    fill(document.body, h("main", { role: "alert" }, h("article", {}, h("h1", {}, advice), h("p", {}, String(error)))));
  });
