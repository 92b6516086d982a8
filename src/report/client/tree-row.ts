/** One line of the tree. */
import { locate } from "../../model/table/table.js";
import { count, digits } from "../../model/text.js";
import type { Entry, Shape } from "./catalog.js";
import { h, type Child } from "./dom.js";
import type { Matches } from "./search.js";
import { KINDS, shapeText, siteText, templateText, type Tone } from "./words.js";

interface Line {
  /** The number in a template's name. */
  readonly number?: string;
  readonly text: string;
  readonly detail?: string;
  readonly title: string;
  readonly shapes: readonly Shape[];
  readonly tally?: readonly [number: number, noun: string];
}

function lineOf(entry: Entry, matches?: Matches): Line {
  const kept = (shapes: readonly Shape[]): readonly Shape[] =>
    matches ? shapes.filter((shape) => matches.entries.has(shape)) : shapes;
  switch (entry.is) {
    case "package": {
      const shapes = kept(entry.templates.flatMap((template) => template.shapes));
      return { text: entry.label, title: entry.path, shapes, tally: [shapes.length, "shape"] };
    }
    case "template": {
      const shapes = kept(entry.shapes);
      const number = /(\d+)(?:`\d+)?$/.exec(entry.name)?.[1];
      return { number, text: templateText(entry), title: entry.name, shapes, tally: [shapes.length, "shape"] };
    }
    case "shape": {
      const text = shapeText(entry);
      return { text, title: text, shapes: [entry], tally: [entry.sites.length, "site"] };
    }
    case "site": {
      const detail = entry.kind === "method" ? undefined : entry.owner;
      return { text: siteText(entry), detail, title: locate(entry), shapes: [] };
    }
  }
}

export function toneOf(shapes: readonly Shape[]): Tone | undefined {
  const has = (tone: Tone): boolean =>
    shapes.some(({ collisions }) => collisions.some(({ kind, minor }) => !minor && KINDS[kind].tone === tone));
  return (["conflicting", "shared"] as const).find(has);
}

export function toneDot(tone: Tone | undefined): Child {
  return tone && h("span", { class: `dot ${tone}`, role: "img", "aria-label": tone, title: tone });
}

export function rowContent(entry: Entry, matches?: Matches): Child {
  const { number, text, detail, title, shapes, tally } = lineOf(entry, matches);
  return [
    h("span", { class: "twisty", "aria-hidden": "true" }),
    number && h("span", { class: "number", title }, number),
    h("span", { class: "text", title }, text, detail && h("span", "dim", ` ${detail}`)),
    toneDot(toneOf(shapes)),
    tally && h("span", { class: "tally", title: count(...tally) }, digits(tally[0])),
  ];
}
