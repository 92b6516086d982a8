import type { Catalog, Entry, Shape, Site } from "./catalog.js";

export const FILTERS: readonly Filter[] = [
  { label: "Colliding", accepts: ({ collisions }) => collisions.some(({ minor }) => !minor) },
  { label: "Exported", accepts: ({ exportPath }) => exportPath !== undefined },
  { label: "Inline", accepts: ({ sites }) => sites.some(({ kind }) => kind === "type") },
  { label: "Literal", accepts: ({ sites }) => sites.some(({ kind }) => kind === "literal") },
  { label: "Incomplete", accepts: ({ complete }) => !complete },
];

export interface Filter {
  readonly label: string;
  readonly accepts: (shape: Shape) => boolean;
}

export interface Matches {
  readonly shapes: readonly Shape[];
  /** The shapes, with their templates and packages. */
  readonly entries: ReadonlySet<Entry>;
}

/** Undefined where nothing is asked for. A shape must have every word and pass every filter. */
export type Search = (query: string, filters: readonly Filter[]) => Matches | undefined;

export function searcher({ shapes: all }: Catalog): Search {
  let texts: string[] | undefined;
  return (query, filters) => {
    const words = query.toLowerCase().match(/\S+/g) ?? [];
    if (words.length === 0 && filters.length === 0) return undefined;
    if (words.length > 0) texts ??= all.map(textOf);
    const shapes = all.filter(
      (shape, i) =>
        filters.every(({ accepts }) => accepts(shape)) && words.every((word) => hasWord(shape, texts?.[i] ?? "", word)),
    );
    const entries = new Set<Entry>();
    for (const shape of shapes) entries.add(shape).add(shape.template).add(shape.template.package);
    return { shapes, entries };
  };
}

function hasWord({ id, template }: Shape, text: string, word: string): boolean {
  const [, member] = /^member:(.+)/.exec(word) ?? [];
  if (member !== undefined) return template.members.some((name) => name.toLowerCase() === member);
  // Only the start of an id counts, or `add` and `face` would match by chance.
  return text.includes(word) || (word.length >= 4 && id.startsWith(word));
}

function textOf({ members, template, exportPath = "", sites }: Shape): string {
  const place = ({ file, line, column, owner }: Site): string => `${file}:${line}:${column} ${owner}`;
  return [...members, template.name, template.package.name, exportPath, ...sites.map(place)].join("\n").toLowerCase();
}
