import type { Span } from "../model/order.js";
import type { PackageTable, Site } from "../model/table/table.js";
import { visible } from "../model/text.js";
import type { SiteData } from "./data.js";
import { excerptOf } from "./excerpt.js";

/** The lines of a file, where its source is at hand. */
export type Source = (pkg: PackageTable, file: string) => readonly string[] | undefined;

export type Place = Span & Pick<Site, "owner" | "erased"> & Pick<SiteData, "kind">;

/** Of one shape, or one side of a collision, this many sites are quoted. The rest are only listed. */
const MOST_QUOTED = 50;

/** Every place that the report points at, each once. */
export class SiteList {
  readonly all: SiteData[] = [];
  private readonly packages: ReadonlyMap<PackageTable, number>;

  constructor(
    packages: readonly PackageTable[],
    private readonly source?: Source,
  ) {
    this.packages = new Map(packages.map((pkg, i) => [pkg, i]));
  }

  /** Returns the site's index. `ordinal` is its position among those that it is listed with. */
  add(pkg: PackageTable, place: Place, ordinal: number, shape?: number): number {
    const { kind, file, line, column, owner, erased } = place;
    const lines = ordinal < MOST_QUOTED && line > 0 ? this.source?.(pkg, file) : undefined;
    this.all.push({
      package: this.packages.get(pkg) ?? 0,
      shape,
      kind,
      file: visible(file),
      line,
      column,
      owner: visible(owner),
      erased,
      excerpt: lines && excerptOf(lines, place),
    });
    return this.all.length - 1;
  }
}
