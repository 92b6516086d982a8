/** The heat map as a grid: one stop for Tab, and arrows within. */
import { h, hasModifier, type Child } from "./dom.js";
import { REST, type Area, type Heat, type HeatMap } from "./heat.js";
import { hrefOf } from "./router.js";
import type { Tone } from "./words.js";

const TONES: readonly Tone[] = ["shared", "conflicting"];
const LEVELS = 4;
/** With more columns than this, they go by the numbers of their rows. */
const MOST_NAMED = 5;

export function heatGrid({ areas, between }: HeatMap, minor: boolean): HTMLElement {
  // The folded row sums many quiet areas, so it is kept off the scale and drawn pale.
  const single = areas.filter(({ key }) => key !== REST);
  const heats = single.flatMap((a) => single.map((b) => between(a.key, b.key)));
  // One collision should never look like a fire.
  const most = Math.max(LEVELS, ...heats.flatMap((heat) => TONES.map((tone) => heat[tone].length)));
  const numbered = areas.length > MOST_NAMED;
  const half = (heat: Heat, tone: Tone, isFolded: boolean): Child => {
    const { length } = heat[tone];
    const level = isFolded ? 1 : 1 + Math.floor(((LEVELS - 1) * Math.log(length)) / Math.log(most) + 0.25);
    return (
      length > 0 &&
      h("span", `${tone} level-${level}`, length < 1000 ? String(length) : `${Math.floor(length / 1000)}k`)
    );
  };
  const cell = (a: Area, b: Area): HTMLElement => {
    const heat = between(a.key, b.key);
    const where = a === b ? `Within ${a.label}` : `${a.label} and ${b.label}`;
    const label = `${where}: ${heat.shared.length} shared, ${heat.conflicting.length} conflicting`;
    const named = { class: "cell", tabindex: -1, title: label, "aria-label": label };
    const halves = TONES.map((tone) => half(heat, tone, a.key === REST || b.key === REST));
    const href = hrefOf({ is: "collisions", pair: [a.key, b.key], minor });
    return h(
      "td",
      { role: "gridcell", class: a === b && "diagonal" },
      halves.some(Boolean) ? h("a", { ...named, href }, halves) : h("span", { ...named, role: "img" }),
    );
  };
  const header = ({ label }: Area, i: number): HTMLElement =>
    h("th", { scope: "col", title: label, "aria-label": label }, numbered ? String(i + 1) : label);
  const row = (a: Area, i: number): HTMLElement =>
    h(
      "tr",
      {},
      h(
        "th",
        { scope: "row", title: a.label },
        h("div", {}, h("span", {}, a.label), numbered && h("b", {}, String(i + 1))),
      ),
      areas.map((b) => cell(a, b)),
    );
  const grid = h(
    "table",
    { class: numbered ? "heat numbered" : "heat", role: "grid", "aria-label": "Collisions by pair" },
    h("thead", {}, h("tr", {}, h("td"), areas.map(header))),
    h("tbody", {}, areas.map(row)),
  );
  grid.style.setProperty("--columns", String(areas.length));
  roveIn(grid, areas.length);
  return h("div", "scrolls", grid);
}

function roveIn(grid: HTMLElement, size: number): void {
  const cells = [...grid.querySelectorAll<HTMLElement>(".cell")];
  let current = 0;
  const rest = (index: number): void => {
    cells[current]?.setAttribute("tabindex", "-1");
    cells[(current = index)]?.setAttribute("tabindex", "0");
  };
  rest(0);
  grid.addEventListener("focusin", ({ target }) =>
    rest(
      Math.max(
        cells.findIndex((cell) => cell === target),
        0,
      ),
    ),
  );
  grid.addEventListener("keydown", (event) => {
    const column = current % size;
    const steps: Partial<Record<string, number>> = {
      ArrowLeft: column > 0 ? -1 : 0,
      ArrowRight: column < size - 1 ? 1 : 0,
      ArrowUp: -size,
      ArrowDown: size,
      Home: -column,
      End: size - 1 - column,
    };
    const step = steps[event.key];
    if (step === undefined || hasModifier(event)) return;
    event.preventDefault();
    cells[current + step]?.focus();
  });
}
