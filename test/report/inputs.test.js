import { describe, expect, test } from "vitest";
import { list, report, reportOf } from "../../dist/index.js";
import { compile, ZOO } from "../clr/build.js";
import { hasMono } from "../il/mono.js";
import { fast, monorepo, onePackage } from "../support/project.js";
import { activeRow, arrival, CHROMIUM, diffRows, section, treeTexts, useBrowser } from "./browser.js";
import { generatedTable } from "./tables.js";

const MARKUP = "</script><img src=x onerror=alert(1)><!--";

describe.skipIf(!CHROMIUM)("awkward input in a browser", () => {
  const open = useBrowser();
  const search = async (page, query) => {
    await page.getByRole("searchbox").fill(query);
    await page.keyboard.press("Enter");
    await page.getByRole("heading", { level: 1, name: "Shape" }).waitFor();
  };

  test("markup in a member, a source line, a package name or the title stays text", async () => {
    const line = (type) =>
      `export function f(o: { "${MARKUP}": ${type}; __proto__: 1; constructor: 2; "a\\n\\u202eb": 3 }) {} // <b>bold</b>`;
    const folder = monorepo({
      "a&b #1": { manifest: { name: MARKUP }, "index.ts": line("string") },
      b: { "index.ts": line("number") },
    });
    const page = await open((await report(folder, { ...fast, title: MARKUP })).html);
    const expectNoElements = async () => {
      expect(await page.locator("img, body script, .excerpt b").count()).toBe(0);
    };
    expect(await page.title()).toBe(`Overview · ${MARKUP}`);
    expect(await treeTexts(page)).toContain(MARKUP);
    await expectNoElements();

    await page.getByRole("link", { name: `${MARKUP} and b` }).click();
    await arrival(page, `Between ${MARKUP} and b`);
    await section(page, "Conflicting").getByRole("link").click();
    await section(page, "Members").waitFor();
    expect((await diffRows(page)).map(([left]) => left)).toEqual([
      `≠"${MARKUP}": string`,
      "__proto__: 1",
      "constructor: 2",
      '"a\\n\\u202eb": 3',
    ]);
    await expectNoElements();

    await search(page, "<img string");
    expect(await page.locator(".excerpt").textContent()).toBe(line("string"));
    await page.getByText("The class").click();
    expect(await page.locator("details pre").textContent()).toContain(`get_${MARKUP}`);
    expect(await page.locator("body").textContent()).not.toContain("\u202e");
    await expectNoElements();
  });

  test("packages that share a name stay apart", async () => {
    const own = { manifest: { name: "same" }, "index.ts": "export function f(o: { a: 1; b: 2; c: 3 }) {}" };
    const page = await open((await report(monorepo({ one: own, two: own }), fast)).html);
    await page.getByRole("link", { name: "packages/one and packages/two: 1 shared" }).click();
    await section(page, "Shared").getByRole("link").click();
    await page.getByRole("link", { name: "packages/two/index.ts" }).click();
    await section(page, "1 site").waitFor();
    expect(await page.locator(".crumbs a").first().textContent()).toBe("packages/two");
  });

  test("one package is mapped by file, and key orders stand side by side", async () => {
    const folder = onePackage({
      "a.ts": "export interface P { x: 1; y: 2; z: 3 }\nexport const a: P = { x: 1, y: 2, z: 3 };",
      "b.ts": 'import type { P } from "./a";\nexport const b: P = { z: 3, x: 1, y: 2 };',
    });
    const page = await open((await report(folder, fast)).html, { fragment: "#overview&minor" });
    await page.getByRole("link", { name: "a.ts and b.ts: 1 shared" }).click();
    await section(page, "Shared").getByRole("link").click();
    await section(page, "Members").waitFor();
    expect(await diffRows(page)).toEqual([
      ["x", "↕z"],
      ["y", "x"],
      ["z", "y"],
    ]);
    expect(await page.locator("mark").allTextContents()).toEqual(["{ x: 1, y: 2, z: 3 }", "{ z: 3, x: 1, y: 2 }"]);
  });

  test.skipIf(!hasMono)("a .NET assembly shows its own names and declarations, with methods for sites", async () => {
    const zoo = compile("Zoo.dll", ZOO);
    const [shape] = (await list(zoo, fast)).packages[0].shapes;
    const page = await open((await report(zoo, fast)).html, { fragment: `#shape=${shape.id}` });
    expect(await page.getByRole("definition").allTextContents()).toContain(shape.assemblyQualifiedName);
    expect(await page.locator(".card a").allTextContents()).toEqual(
      shape.sites.map(({ owner }) => `Zoo.dll: ${owner}`),
    );
    await page.getByRole("link", { name: shape.template }).click();
    await arrival(page, shape.template);
    expect(await section(page, "IL").textContent()).toContain("Declarations as the file has them");
    expect(await section(page, "Evidence that it is anonymous").textContent()).toContain("CompilerGenerated");
  });

  test("a project with no shapes says so", async () => {
    const page = await open((await report(onePackage({ "a.ts": "export const a = 1;" }), fast)).html);
    await arrival(page, "No collisions");
    expect(await page.locator(".lead").textContent()).toBe("0 shapes at 0 sites, in 1 file of 1 package.");
  });

  test("shapes that could not be judged are counted beside the verdict, with the cause", async () => {
    const source = 'import type { Gone } from "gone";\nexport function f(o: { a: Gone; b: 1 }) {}';
    const page = await open((await report(onePackage({ "a.ts": source }), fast)).html);
    expect(await page.locator(".lead").textContent()).toContain("1 incomplete shape could not be judged.");
    expect(await section(page, "Limits of this report").textContent()).toContain("1 import not resolved (gone)");
    await section(page, "Shapes, the most used first").getByRole("link").click();
    await page.getByRole("term").getByText("Incomplete").waitFor();
  });

  test("a file that was cut short says so", async () => {
    const page = await open(reportOf(generatedTable(1, 50)).html.slice(0, -500));
    expect(await page.getByRole("alert").textContent()).toContain("the file is damaged");
  });

  test("with 20,000 shapes in 500 packages the document stays small, and the last shape is in reach", async () => {
    const page = await open(reportOf(generatedTable(500, 40)).html);
    const rows = await page.getByRole("rowheader").allTextContents();
    expect(rows).toHaveLength(16);
    await page.setViewportSize({ width: 1024, height: 768 });
    expect(await page.locator(".scrolls").evaluate((map) => map.scrollWidth - map.clientWidth)).toBe(0);
    expect(rows.at(-1)).toContain("485 other packages");
    await page.getByRole("link", { name: "Within 485 other packages: 1 shared, 1 conflicting" }).click();
    await arrival(page, "Within the other packages");
    expect(await page.locator(".collisions li").count()).toBe(2);

    await page.getByRole("searchbox").fill("src");
    expect(await page.getByRole("status").textContent()).toBe("20,000 of 20,000 shapes");
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("End");
    expect(await activeRow(page)).toContain("only499x39");
    expect(await page.getByRole("treeitem").count()).toBeLessThan(100);

    await search(page, "member:pageNo p499");
    const equals = section(page, "The same members, yet another type");
    await equals.getByRole("button", { name: "Show more (489 left)" }).click();
    expect(await equals.getByRole("link").count()).toBe(210);
  });
});
