/** Counts collisions by the pairs of packages that they set against each other. */
import { sitesOf, type Catalog, type Collision, type Site } from "./catalog.js";
import { fileName, KINDS, type Tone } from "./words.js";

/** A row of the heat map: a package, or in a report of one package a file. */
export interface Area {
  /** Its path. */
  readonly key: string;
  readonly label: string;
}

export type Heat = Record<Tone, Collision[]>;

export interface HeatMap {
  /** The busiest first. Those past the limit are folded into a last one, whose key is `REST`. */
  readonly areas: readonly Area[];
  /** How many areas have a collision. */
  readonly involved: number;
  readonly between: (a: string, b: string) => Heat;
}

/** No relative path is this. */
export const REST = "/";
const MOST_AREAS = 15;

export function areaNoun({ packages }: Catalog): string {
  return packages.length === 1 ? "file" : "package";
}

function areaKey({ packages }: Catalog, site: Site): string {
  return packages.length === 1 ? site.file : site.package.path;
}

export function areaLabel({ packages }: Catalog, key: string): string {
  return packages.find(({ path }) => path === key)?.label ?? key;
}

/** The pairs that differ: every two copies of a duplicate, and otherwise only those of opposite sides. */
function pairsOf({ kind, sides }: Collision, keyOf: (site: Site) => string, only?: string): [string, string][] {
  const parties =
    kind === "duplicate" ? sides.flatMap(({ sites }) => sites.map((site) => [site])) : sides.map(({ sites }) => sites);
  const SEVERAL = -1;
  const partyOf = new Map<string, number>();
  parties.forEach((sites, party) => {
    for (const key of sites.map(keyOf)) partyOf.set(key, (partyOf.get(key) ?? party) === party ? party : SEVERAL);
  });
  const all = [...partyOf];
  return all
    .filter(([key]) => only === undefined || key === only)
    .flatMap(([a, own]) =>
      all.filter(([, other]) => own !== other || own === SEVERAL).map(([b]): [string, string] => [a, b]),
    );
}

function noHeat(): Heat {
  return { shared: [], conflicting: [] };
}

function add(heats: Map<string, Heat>, key: string, collision: Collision): void {
  const heat = heats.get(key) ?? noHeat();
  heats.set(key, heat);
  heat[KINDS[collision.kind].tone].push(collision);
}

/** A conflict is more likely a fault than a copy is. */
export function weightOf({ shared, conflicting }: Heat): number {
  return shared.length + 2 * conflicting.length;
}

export function heatMapOf(catalog: Catalog, collisions: readonly Collision[]): HeatMap {
  const totals = new Map<string, Heat>();
  for (const collision of collisions) {
    for (const key of new Set(sitesOf(collision).map((site) => areaKey(catalog, site)))) add(totals, key, collision);
  }
  const ranked = [...totals].sort(([, a], [, b]) => weightOf(b) - weightOf(a)).map(([key]) => key);
  // One more area takes the row that the rest would.
  const own = new Set(ranked.length > MOST_AREAS + 1 ? ranked.slice(0, MOST_AREAS) : ranked);
  // Folding comes first, so a shape that is in 500 packages makes a few hundred pairs and not 250,000.
  const fold = (site: Site): string => (own.has(areaKey(catalog, site)) ? areaKey(catalog, site) : REST);
  const cells = new Map<string, Heat>();
  for (const collision of collisions) {
    for (const [a, b] of pairsOf(collision, fold)) add(cells, `${a}\0${b}`, collision);
  }
  const labelOf = (key: string): string =>
    catalog.packages.length === 1 ? shortPath(key, own) : areaLabel(catalog, key);
  const rest = ranked.length - own.size;
  return {
    areas: [
      ...[...own].map((key) => ({ key, label: labelOf(key) })),
      ...(rest > 0 ? [{ key: REST, label: `${rest} other ${areaNoun(catalog)}s` }] : []),
    ],
    involved: ranked.length,
    between: (a, b) => cells.get(`${a}\0${b}`) ?? noHeat(),
  };
}

function shortPath(file: string, among: ReadonlySet<string>): string {
  return [...among].some((other) => other !== file && fileName(other) === fileName(file)) ? file : fileName(file);
}

/** One whole row of the heat map, with nothing folded. */
export function partnersOf(catalog: Catalog, collisions: readonly Collision[], key: string): Map<string, Heat> {
  const partners = new Map<string, Heat>();
  for (const collision of collisions) {
    for (const [, other] of pairsOf(collision, (site) => areaKey(catalog, site), key)) add(partners, other, collision);
  }
  return partners;
}
