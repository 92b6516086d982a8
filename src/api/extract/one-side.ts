import { areOnOppositeSides, onOneSide } from "../../compare/evidence/sides.js";
import { ranked } from "../../model/order.js";
import type { PackageTable } from "../../model/table/table.js";
import type { Meant } from "./meant.js";

/**
 * Less the sites that would have to import across the line between a client and its server. `home` is the file that
 * has the type, if that is settled. Where all of the sites would, that is what was asked for.
 */
export function withinOneSide(meant: Meant, home: string | undefined): Meant {
  const placeOf = ({ file }: { readonly file: string }): { package: PackageTable; file: string } => {
    const around = meant.packages.filter(({ path }) => path === "." || file.startsWith(`${path}/`));
    return { package: ranked(around, ({ path }) => [path.length])[0] ?? meant.packages[0], file };
  };
  const sites =
    home === undefined
      ? onOneSide(meant.sites, placeOf)
      : meant.sites.filter((site) => !areOnOppositeSides(placeOf(site), placeOf({ file: home })));
  if (sites.every(({ file, kind }) => file === home && kind === "declaration")) return meant;
  const reason = "it lies across the line between client and server; put the type in a folder that both import";
  const across = meant.sites.filter((site) => !sites.includes(site));
  return {
    ...meant,
    sites,
    skipped: [...meant.skipped, ...across.map(({ file, line, column }) => ({ file, line, column, reason }))],
  };
}
