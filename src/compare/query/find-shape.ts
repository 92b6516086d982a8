import { InspectError } from "../../model/error.js";
import { comparePositions, type Span } from "../../model/order.js";
import {
  allShapes,
  type Initializer,
  type PackagedShape,
  type PackageTable,
  type Site,
  type Table,
  type Template,
} from "../../model/table/table.js";
import { someOf } from "../../model/text.js";
import { parsePlace } from "./place.js";

export interface PackagedInitializer {
  readonly package: PackageTable;
  readonly initializer: Initializer;
}

export interface PackagedTemplate {
  readonly package: PackageTable;
  readonly template: Template;
}

export interface FoundShapes {
  readonly kind: "shapes";
  /** One id or name may stand in several packages. */
  readonly shapes: readonly PackagedShape[];
  /** Those of the name that have no shape, which only an assembly can hold. */
  readonly templates: readonly PackagedTemplate[];
  /** Where a position was given. */
  readonly site?: Site;
}

export type Found = FoundShapes | ({ readonly kind: "initializer" } & PackagedInitializer);

/** Shorter prefixes are too easily a word. */
const ID_PREFIX = /^[0-9a-f]{3,16}$/i;

/**
 * Finds what a user means by an id or its prefix, a synthesized name, an export path or `file:line[:column]`.
 * `spellings` gives the paths in the table that a file name may stand for.
 */
export function findShapes(
  table: Table,
  what: string,
  spellings: (file: string) => readonly string[] = (file) => [file],
): Found {
  const place = parsePlace(what);
  if (place) return findAt(table, what, spellings(place.file), place.line, place.column);

  const all = allShapes(table);
  const byId = ID_PREFIX.test(what) ? all.filter(({ shape }) => shape.id.startsWith(what.toLowerCase())) : [];
  const ids = [...new Set(byId.map(({ shape }) => shape.id))];
  if (ids.length > 1) throw new InspectError(`${what}: several ids start with this: ${someOf(ids, 8)}.`);
  // A shell makes `<>` and the backquote awkward, so they may be left out.
  const bare = (name: string): string => name.replace(/^<>/, "").replace(/^f__/, "").replace(/`\d+$/, "");
  const isNamed = (name: string): boolean => (!what.includes("`") || name.endsWith(what)) && bare(name) === bare(what);
  const shapes =
    byId.length > 0
      ? byId
      : all.filter(({ shape }) => isNamed(shape.template) || shape.sites.some((site) => site.exportPath === what));
  const templates = table.packages.flatMap((pkg) =>
    pkg.templates
      .filter(({ name }) => isNamed(name) && !pkg.shapes.some((shape) => shape.template === name))
      .map((template) => ({ package: pkg, template })),
  );
  if (shapes.length + templates.length === 0) {
    throw new InspectError(
      `${what}: no shape has this id, name or export path. 'anoninspect list' shows the ids; file:line works too.`,
    );
  }
  return { kind: "shapes", shapes, templates };
}

interface Spot {
  readonly span: Span;
  readonly found: Found;
}

function findAt(table: Table, what: string, files: readonly string[], line: number, column: number | undefined): Found {
  const everywhere = table.packages.flatMap((pkg): Spot[] => [
    ...pkg.shapes.flatMap((shape) =>
      shape.sites.map((site): Spot => ({
        span: site,
        found: { kind: "shapes", shapes: [{ package: pkg, shape }], templates: [], site },
      })),
    ),
    ...pkg.initializers.map((initializer): Spot => ({
      span: initializer,
      found: { kind: "initializer", package: pkg, initializer },
    })),
  ]);
  const known = new Set(everywhere.map(({ span }) => span.file));
  const endings = [...known].filter((file) => files.some((given) => file.endsWith(`/${given}`)));
  const file = files.find((given) => known.has(given)) ?? (endings.length === 1 ? endings[0] : undefined);
  if (file === undefined) {
    const cause =
      endings.length > 1
        ? `it may be ${someOf(endings, 5)}`
        : "no such file was read, or it holds no literal or inline type";
    throw new InspectError(`${what}: ${cause}.`);
  }

  const places = everywhere.filter(({ span }) => span.file === file).sort((a, b) => comparePositions(a.span, b.span));
  const holds = ({ span }: Spot): boolean =>
    (span.line < line || (span.line === line && span.column <= (column ?? Infinity))) &&
    (span.endLine > line || (span.endLine === line && span.endColumn > (column ?? 0)));
  const onLine = places.find(({ span }) => span.line === line);
  const place = column === undefined ? (onLine ?? places.findLast(holds)) : (places.findLast(holds) ?? onLine);
  if (place) return place.found;
  const [nearest] = places.toSorted((a, b) => Math.abs(a.span.line - line) - Math.abs(b.span.line - line));
  throw new InspectError(
    `${what}: no literal or inline type is there. The nearest is on line ${nearest?.span.line ?? 1}.`,
  );
}
