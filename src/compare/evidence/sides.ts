/** The line between a client and a server that lie in one package. Neither imports from the other, so each has its own types. */
import type { PackageTable } from "../../model/table/table.js";
import { membersOf } from "../../model/types/types.js";

type Side = "client" | "server";

const SIDES = new Map<string, Side>([
  ...["client", "frontend", "web", "ui", "renderer"].map((name) => [name, "client"] as const),
  ...["server", "backend", "main"].map((name) => [name, "server"] as const),
]);

interface Placed {
  readonly package: PackageTable;
  readonly file: string;
}

/** The folder that a file's side would start in, as `src/` for `src/backend/db.ts`. Only the top of a package counts. */
function claimOf({ package: pkg, file }: Placed): { readonly parent: string; readonly side: Side } | undefined {
  const inner = pkg.path === "." ? file : file.slice(pkg.path.length + 1);
  const [, parent = "", name = ""] = /^(src\/)?([^/]+)\//.exec(inner) ?? [];
  const side = SIDES.get(name);
  return side && { parent, side };
}

const divided = new WeakMap<PackageTable, ReadonlySet<string>>();

/** The folders that hold both a client and a server. */
function dividedFoldersOf(pkg: PackageTable): ReadonlySet<string> {
  let folders = divided.get(pkg);
  if (!folders) {
    const inline = pkg.shapes
      .filter(({ type }) => membersOf(pkg.types, type).length > 1)
      .flatMap(({ sites }) => sites.filter(({ kind }) => kind === "type"));
    const claims = [...inline, ...(pkg.written?.types ?? [])].flatMap(
      ({ file }) => claimOf({ package: pkg, file }) ?? [],
    );
    const parentsOf = (side: Side): string[] =>
      claims.filter((claim) => claim.side === side).map(({ parent }) => parent);
    const servers = new Set(parentsOf("server"));
    divided.set(pkg, (folders = new Set(parentsOf("client").filter((parent) => servers.has(parent)))));
  }
  return folders;
}

/** Undefined for a file that both sides may import, and in a package that is not divided. */
export function sideOf(place: Placed): Side | undefined {
  const claim = claimOf(place);
  return claim && dividedFoldersOf(place.package).has(claim.parent) ? claim.side : undefined;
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
