/** The line between a client and a server that lie in one package. Neither imports from the other, so each has its own types. */
import type { PackageTable } from "../../model/table/table.js";
import { membersOf } from "../../model/types/types.js";

type Side = "client" | "server";

const SIDES = new Map<string, Side>([
  ...["client", "frontend", "web", "ui", "renderer"].map((name) => [name, "client"] as const),
  ...["server", "backend", "main"].map((name) => [name, "server"] as const),
]);

export interface Placed {
  readonly package: PackageTable;
  readonly file: string;
}

function innerPathOf({ package: pkg, file }: Placed): string {
  return pkg.path === "." ? file : file.slice(pkg.path.length + 1);
}

const layouts = new WeakMap<PackageTable, readonly (readonly [folder: string, side: Side])[]>();

/** The folders of a package, or of its `src`, that are a client beside a server. */
function layoutOf(pkg: PackageTable): readonly (readonly [folder: string, side: Side])[] {
  let layout = layouts.get(pkg);
  if (layout) return layout;
  // Every command reads these, so all see one layout.
  const inline = pkg.shapes
    .filter(({ type }) => membersOf(pkg.types, type).length > 1)
    .flatMap(({ sites }) => sites.filter(({ kind }) => kind === "type"));
  const files = [...inline, ...(pkg.written?.types ?? [])].map(({ file }) => innerPathOf({ package: pkg, file }));
  const has = (folder: string): boolean => files.some((file) => file.startsWith(folder));
  const [top = [], inSource = []] = ["", "src/"].map((parent) =>
    [...SIDES].map(([name, side]) => [`${parent}${name}/`, side] as const).filter(([folder]) => has(folder)),
  );
  const isDivided = (folders: typeof top): boolean => new Set(folders.map(([, side]) => side)).size > 1;
  layout = [top, inSource].filter(isDivided).flat();
  // Beside `server` alone, `src` is the client, and the other way round.
  const [only] = top.filter(([folder]) => !/^(?:ui|main)\//.test(folder));
  if (layout.length === 0 && only && has("src/")) layout = [only, ["src/", only[1] === "client" ? "server" : "client"]];
  layouts.set(pkg, layout);
  return layout;
}

/** Undefined for a file that both sides may import, and in a package that is not divided. */
export function sideOf(place: Placed): Side | undefined {
  const file = innerPathOf(place);
  return layoutOf(place.package).find(([folder]) => file.startsWith(folder))?.[1];
}

export function areOnOppositeSides(a: Placed, b: Placed): boolean {
  const [ours, theirs] = [a, b].map(sideOf);
  return a.package === b.package && ours !== undefined && theirs !== undefined && ours !== theirs;
}

/** All the items, unless each lies on one side or the other of one package: then those of the side that has more. */
export function onOneSide<T>(items: readonly T[], placeOf: (item: T) => Placed): readonly T[] {
  const places = items.map(placeOf);
  const sides = places.map(sideOf);
  if (sides.includes(undefined) || places.some((place) => place.package !== places[0]?.package)) return items;
  const [servers = [], clients = []] = ["server", "client"].map((side) => items.filter((_, i) => sides[i] === side));
  return clients.length > servers.length ? clients : servers;
}
