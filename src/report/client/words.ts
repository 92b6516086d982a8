/** What things are called on the page. */
import { shortId as shorten, someOf } from "../../model/text.js";
import { printName } from "../../model/types/print.js";
import type { RankedKind } from "../data.js";
import type { Shape, Site, Template } from "./catalog.js";

/** Whether the sides of a collision have the same members, or disagree. */
export type Tone = "shared" | "conflicting";

interface KindWords {
  readonly label: string;
  readonly tone: Tone;
  readonly meaning: string;
}

export const KINDS: Readonly<Record<RankedKind, KindWords>> = {
  conflict: {
    label: "Conflict",
    tone: "conflicting",
    meaning: "The sides stand for one thing, but a type or a modifier differs. One side may have drifted.",
  },
  "near-miss": {
    label: "Near miss",
    tone: "conflicting",
    meaning: "The sides are equal but for a few members or values, or a spelling.",
  },
  duplicate: {
    label: "Duplicate",
    tone: "shared",
    meaning: "One type stands in several places, and nothing keeps the copies in step.",
  },
  twin: { label: "Twin", tone: "shared", meaning: "A named type has exactly these members already." },
  order: {
    label: "Order",
    tone: "shared",
    meaning: "The same members are written in several orders. TypeScript does not mind; JSON.stringify shows it.",
  },
};

export const SITE_KINDS: Readonly<Record<Site["kind"], string>> = {
  type: "inline type",
  literal: "literal",
  method: "method",
  initializer: "initializer",
  named: "declaration",
};

/** No line on the page has room for more. */
const MOST_MEMBERS = 24;

export function shapeText({ members }: Shape): string {
  if (members.length === 0) return "{}";
  return `{ ${members.slice(0, MOST_MEMBERS).join("; ")}${members.length > MOST_MEMBERS ? "; …" : ""} }`;
}

export function templateText({ members }: Template): string {
  // A member without a name has one such as `()` or `[string]`, which needs no quotes.
  const names = members.map((name) =>
    /^(?:\(\)|new\(\)|\.\.\.|\[[\w. ]+\])$/.test(name) ? name : printName({ name }),
  );
  return names.length === 0 ? "{}" : `{ ${someOf(names, MOST_MEMBERS)} }`;
}

export function shortId({ id }: Shape): string {
  return shorten(id);
}

export function fileName(file: string): string {
  return file.slice(file.lastIndexOf("/") + 1);
}

/** Short, for where the package is known. */
export function siteText({ kind, file, line, owner }: Site): string {
  return kind === "method" ? owner.replace(/^(?:\w+\.)+/, "") : `${fileName(file)}:${line}`;
}
