import path from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { project } from "../support/project.js";
import { tool } from "../support/tools.js";

export const CHROMIUM = tool("chromium", "chromium-browser");

/**
 * Gives a suite a function that opens a report from disk. Every test of the suite then fails on a console message,
 * an uncaught error, a dialog, or a request for anything but the report itself.
 */
export function useBrowser() {
  let browser;
  const incidents = [];
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: CHROMIUM });
  });
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(incidents.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());

  return async (html, { fragment = "", ...options } = {}) => {
    const url = pathToFileURL(path.join(project({ "report.html": html }), "report.html")).href;
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, offline: true, ...options });
    page.on("console", (message) => incidents.push(`console: ${message.text()}`));
    page.on("pageerror", (error) => incidents.push(`error: ${error.message}`));
    page.on("dialog", (dialog) => incidents.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
    page.on("request", (request) => request.url().split("#")[0] === url || incidents.push(`request: ${request.url()}`));
    await page.goto(url + fragment);
    await page.getByRole("heading", { level: 1 }).waitFor();
    return page;
  };
}

/** Waits for the page with this heading. */
export function arrival(page, name) {
  return page.getByRole("heading", { level: 1, name, exact: true }).waitFor();
}

export function section(page, name) {
  return page.locator("section").filter({ has: page.getByRole("heading", { level: 2, name, exact: true }) });
}

/** The text of each cell of the member diff, signs included. */
export function diffRows(page) {
  return page
    .getByRole("table", { name: "Members" })
    .locator("tbody tr")
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
}

export function treeTexts(page) {
  return page.getByRole("treeitem").locator(".text").allTextContents();
}

/** The text of the row that the keyboard is on. */
export async function activeRow(page) {
  const id = await page.getByRole("tree").getAttribute("aria-activedescendant");
  return page.locator(`#${id} .text`).textContent();
}
