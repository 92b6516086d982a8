/** TypeScript, IL and source, lightly coloured. */
import { count } from "../../model/text.js";
import type { Excerpt } from "../data.js";
import { h, type Child } from "./dom.js";

/** The name of each group is the class of what it matches. */
const TYPESCRIPT =
  /(?<name>^[\p{ID_Continue}$]+$|(?:"(?:[^"\\]|\\.)*"|(?<![\p{ID_Continue}$])[\p{ID_Continue}$]+)(?=\??:))|(?<literal>"(?:[^"\\]|\\.)*"|\b(?:\d[\d.]*n?|true|false)\b)|(?<keyword>\b(?:readonly|keyof|typeof|extends|new|interface|class|enum)\b)|(?<unknown>\bunresolved\b)|(?<type>[\p{ID_Start}_$][\p{ID_Continue}$]*)/gu;
const IL =
  /(?<name>'(?:[^'\\\n]|\\.)*')|(?<literal>"(?:[^"\\\n]|\\.)*")|(?<dim>\/\/.*|\bIL_\w+:)|(?<keyword>^ *\.\w+)/gm;

/** Past this, colouring would make more elements than a browser lays out at once. */
const MOST_COLOURED = 100_000;

function coloured(text: string, grammar: RegExp): Child {
  if (text.length > MOST_COLOURED) return text;
  const parts: Child[] = [];
  let end = 0;
  for (const { 0: token, index, groups = {} } of text.matchAll(grammar)) {
    const kind = Object.keys(groups).find((name) => groups[name] !== undefined);
    parts.push(text.slice(end, index), h("span", { class: kind }, token));
    end = index + token.length;
  }
  return [parts, text.slice(end)];
}

export function typeScript(text: string): HTMLElement {
  return h("code", {}, coloured(text, TYPESCRIPT));
}

export function ilBlock(text: string): HTMLElement {
  return h("pre", { class: "scrolls", tabindex: 0 }, h("code", {}, coloured(text.trimEnd(), IL)));
}

export function excerptBlock({ firstLine, lines, more }: Excerpt): HTMLElement {
  return h(
    "pre",
    lines.filter(([, site]) => site !== "").length > 1 ? "excerpt" : "excerpt short",
    lines.map(([before, site, after], i) =>
      h("code", { "data-line": firstLine + i }, h("span", {}, before, h("mark", {}, site), after)),
    ),
    more > 0 && h("code", { class: "dim", "data-line": "⋮" }, count(more, "more line")),
  );
}
