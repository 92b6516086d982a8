import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { dump, list, report } from "../../dist/index.js";
import { fast, monorepo, REPOSITORY } from "../support/project.js";
import { activeRow, arrival, CHROMIUM, diffRows, section, treeTexts, useBrowser } from "./browser.js";

const ORDER = "{ id: string; total: number; paid: boolean }";
const CONFLICT = "The same names, other types or modifiers in 2 packages";

const SHOP = {
  api: {
    "index.ts": [
      `export function getOrder(order: ${ORDER}) {}`,
      "export function find(query: { page: number; size: number; text: string }) {}",
      "export function audit(event: { userId: string; action: string; at: number }) {}",
      "const hidden = { secret: 1 };",
    ].join("\n"),
  },
  core: { "index.ts": "export interface Address { street: string; city: string; zip: string }" },
  web: {
    manifest: { dependencies: { core: "*" } },
    "index.ts": [
      "export function row(order: { id: string; total: string; paid: boolean }) {}",
      "export function link(query: { page: number; size: number; text: string }) {}",
      "export function track(event: { userID: string; action: string; at: number }) {}",
      "export function label(address: { zip: string; street: string; city: string }) {}",
    ].join("\n"),
  },
};

describe.skipIf(!CHROMIUM)("the report in a browser", () => {
  const open = useBrowser();
  let folder, html, order;
  beforeAll(async () => {
    folder = monorepo(SHOP);
    ({ html } = await report(folder, fast));
    order = (await list(folder, fast)).packages.flatMap(({ shapes }) => shapes).find(({ text }) => text === ORDER);
  });

  test("a cell of the heat map leads to its collisions, a member diff, a shape and back", async () => {
    const page = await open(html);
    await arrival(page, "4 collisions");
    expect(
      await page
        .getByRole("grid")
        .getByRole("link")
        .evaluateAll((all) => all.map((a) => a.ariaLabel).sort()),
    ).toEqual([
      "api and web: 1 shared, 2 conflicting",
      "core and web: 1 shared, 0 conflicting",
      "web and api: 1 shared, 2 conflicting",
      "web and core: 1 shared, 0 conflicting",
    ]);

    await page.getByRole("link", { name: "api and web" }).click();
    await arrival(page, "Between api and web");
    expect(await section(page, "Conflicting").locator(".badge").allTextContents()).toEqual(["Conflict", "Near miss"]);
    expect(await section(page, "Shared").locator(".badge").allTextContents()).toEqual(["Duplicate"]);

    await page.getByRole("link", { name: CONFLICT }).click();
    await arrival(page, CONFLICT);
    expect(await diffRows(page)).toEqual([
      ["id: string", "id: string"],
      ["≠total: number", "≠total: string"],
      ["paid: boolean", "paid: boolean"],
    ]);

    await page.getByRole("link", { name: order.id.slice(0, 8) }).click();
    await arrival(page, `Shape ${order.id.slice(0, 8)}`);
    expect(await page.getByRole("treeitem", { selected: true }).locator(".text").textContent()).toBe(ORDER);
    await section(page, "1 collision").getByRole("link", { name: CONFLICT }).waitFor();

    await page.goBack();
    await arrival(page, CONFLICT);
  });

  test("a shape shows its TypeScript form, its name, its source and the IL that dump prints", async () => {
    const page = await open(html, { fragment: `#shape=${order.id.slice(0, 8)}` });
    expect(await page.locator(".form").textContent()).toBe("{\n  id: string;\n  total: number;\n  paid: boolean;\n}");
    expect(await page.getByRole("definition").allTextContents()).toContain(order.assemblyQualifiedName);
    expect(await page.locator(".excerpt").textContent()).toBe(`export function getOrder(order: ${ORDER}) {}`);
    expect(await page.locator(".excerpt mark").textContent()).toBe(ORDER);

    await page.getByText("The class").click();
    const template = await page.locator("details pre").textContent();
    expect(template).toContain("get_total()");
    expect((await dump(folder, { ...fast, type: order.id })).listings[0].il).toContain(template);
    expect(await section(page, "IL").locator("pre").first().textContent()).toMatch(/newobj .*<string,float64,bool>/);
  });

  test("a twin stands beside its named type, with the command that fixes it", async () => {
    const page = await open(html, { permissions: ["clipboard-read", "clipboard-write"] });
    await page.getByRole("link", { name: "Equal to interface Address" }).click();
    await arrival(page, "Equal to interface Address");
    expect(await diffRows(page)).toEqual(["zip", "street", "city"].map((name) => Array(2).fill(`${name}: string`)));
    expect(await page.getByRole("columnheader").last().textContent()).toContain("Importable from core");
    await section(page, "Fix").getByRole("button", { name: "Copy" }).click();
    await page.getByRole("button", { name: "Copied" }).waitFor();
    expect(await page.evaluate("navigator.clipboard.readText()")).toMatch(/^anoninspect extract \w{8} --use Address$/);
  });

  test("search and filters narrow the tree, and Escape restores it", async () => {
    const page = await open(html);
    const before = await treeTexts(page);
    const found = async (query) => {
      await page.getByRole("searchbox").fill(query);
      return page.getByRole("status").textContent();
    };
    expect(await found("TOTAL: number api")).toBe("1 of 8 shapes");
    expect(await treeTexts(page)).toEqual(["api", "{ id, total, paid }", ORDER]);
    expect(await found(order.id.slice(0, 6))).toBe("1 of 8 shapes");
    expect(await found("web/index.ts:3")).toBe("1 of 8 shapes");
    expect(await found("id")).toBe("5 of 8 shapes");
    expect(await found("member:id")).toBe("2 of 8 shapes");
    expect(await found("(.*")).toBe("0 of 8 shapes");
    await page.keyboard.press("Enter");
    await page.keyboard.press("Escape");
    expect(await treeTexts(page)).toEqual(before);

    await page.getByRole("button", { name: "Literal" }).click();
    expect(await treeTexts(page)).toEqual(["api", "{ secret }", "{ secret: number }"]);
    await page.getByRole("button", { name: "Exported" }).click();
    expect(await page.getByRole("status").textContent()).toBe("0 of 8 shapes");
  });

  test("the keyboard reaches a site through the search box and the tree", async () => {
    const page = await open(html);
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
      return activeRow(page);
    };
    await press("/");
    await page.keyboard.type("paid");
    expect(await press("Enter")).toBe(ORDER);
    await arrival(page, `Shape ${order.id.slice(0, 8)}`);
    expect(await press("ArrowDown", "ArrowDown", "Enter")).toBe("index.ts:1 getOrder() > order");
    expect(await page.locator(".card[aria-current] p").textContent()).toContain("packages/api/index.ts:1:33");
    expect(await press("ArrowLeft")).toBe(ORDER);
    expect(await press("Home", "ArrowLeft", "ArrowDown")).toBe("web");
    expect(await page.getByRole("treeitem", { expanded: false, level: 1 }).count()).toBe(1);
    expect(await press("ArrowRight", "Enter")).toBe("{ id, total, paid }");
    await arrival(page, "<>f__AnonymousType0`3");
    expect(await press("End")).toBe("{ id: string; total: string; paid: boolean }");
  });

  test("the heat map is one stop for Tab, with arrows inside", async () => {
    const page = await open(html);
    const focused = () => page.locator(":focus").getAttribute("aria-label");
    await page.locator("main .chip").last().focus();
    await page.keyboard.press("Tab");
    expect(await focused()).toMatch(/^Within web/);
    for (const key of ["ArrowLeft", "ArrowUp", "ArrowDown"]) await page.keyboard.press(key);
    expect(await focused()).toMatch(/^api and web/);
    await page.keyboard.press("Tab");
    expect(await page.locator(":focus").textContent()).toContain(CONFLICT);
    await page.keyboard.press("Shift+Tab");
    await page.keyboard.press("Enter");
    await arrival(page, "Between api and web");
  });

  test("every link of the sample leads to a page, and that address opens it again", async () => {
    const page = await open((await report(path.join(REPOSITORY, "samples/monorepo"), fast)).html);
    const titles = new Map([["#overview", ""]]);
    for (const fragment of titles.keys()) {
      const { title, links } = await page.evaluate(async (next) => {
        const { document, location } = globalThis;
        await new Promise((resolve) => {
          globalThis.addEventListener("hashchange", resolve, { once: true });
          location.hash = next;
        });
        return { title: document.title, links: [...document.links].map((a) => a.getAttribute("href")) };
      }, fragment);
      expect(title).not.toContain("Not in this report");
      titles.set(fragment, title);
      for (const link of links) if (!titles.has(link)) titles.set(link, "");
    }
    const pages = new Set([...titles.keys()].map((fragment) => /\w+/.exec(fragment)[0]));
    expect([...pages].sort()).toEqual(["collision", "collisions", "overview", "package", "shape", "template"]);
    await page.reload();
    await page.getByRole("heading", { level: 1 }).waitFor();
    expect(await page.title()).toBe([...titles.values()].at(-1));
  });

  test("a link outlasts an edit elsewhere, and a stale one says so", async () => {
    const page = await open(html);
    await page.getByRole("link", { name: CONFLICT }).click();
    await arrival(page, CONFLICT);
    const edited = monorepo({ ...SHOP, api: { "index.ts": `\nconst first = { a: 1 };\n${SHOP.api["index.ts"]}` } });
    await arrival(await open((await report(edited, fast)).html, { fragment: new URL(page.url()).hash }), CONFLICT);
    for (const fragment of ["#shape=ffffffffffff", "#shape=", "#package=%E0%A4%A", "#__proto__"]) {
      expect(await (await open(html, { fragment })).title()).toBe("Not in this report · root");
    }
  });

  test("it follows the system's theme until the reader chooses", async () => {
    const page = await open(html, { colorScheme: "dark" });
    const paper = () => page.evaluate("getComputedStyle(document.documentElement).backgroundColor");
    expect(await paper()).toBe("rgb(21, 24, 29)");
    await page.getByRole("button", { name: "Dark", pressed: true }).click();
    await page.reload();
    await page.getByRole("button", { name: "Dark", pressed: false }).waitFor();
    expect(await paper()).toBe("rgb(255, 255, 255)");
  });

  test("a narrow window shows the tree or the page, and neither scrolls sideways", async () => {
    const page = await open(html, { viewport: { width: 360, height: 640 } });
    const overflow = () => page.locator("main").evaluate((main) => main.scrollWidth - 360);
    expect(await overflow()).toBeLessThanOrEqual(0);
    expect(await page.getByRole("tree").isVisible()).toBe(false);
    await page.getByRole("button", { name: "Browse" }).click();
    await page.getByRole("searchbox").fill("paid");
    await page.getByRole("treeitem", { name: ORDER }).click();
    await arrival(page, `Shape ${order.id.slice(0, 8)}`);
    expect(await overflow()).toBeLessThanOrEqual(0);
  });
});
