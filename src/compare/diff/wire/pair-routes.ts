/** Pairs what a client's requests send and claim with what the server's actions take and reply. */
import { comparePositions, groupBy } from "../../../model/order.js";
import { printEndpoint, type Payload } from "../../../model/table/contracts.js";
import type { PackagedShape, PackageTable, Table } from "../../../model/table/table.js";
import { judgeContracts, type JudgedCall } from "../../contracts/judge-calls.js";
import { judgePair, type WirePair } from "./judge-pair.js";
import type { WireType } from "./wire-types.js";

/** The client's typed requests, less those that it serves itself. */
export interface CallCounts {
  readonly judged: number;
  /** It has a route, and a type or the pairing is in doubt. */
  readonly notJudged: number;
  readonly unpaired: number;
}

/** `both` holds the server's packages, on the wire, and the client's. `servers` are the server's types. */
export function pairByRoute(both: Table, servers: readonly WireType[]): { pairs: WirePair[]; calls: CallCounts } {
  const shapes = new Map(servers.flatMap(({ refs, shape }) => (shape ? [[refs.join(), shape] as const] : [])));
  const typed = judgeContracts(both).calls.filter(
    ({ verdict, served }) => verdict !== "untyped" && (!served || served.package.assembly),
  );
  const byCall = typed.map((call) => pairsOf(call, shapes).filter(({ compared }) => compared));
  const judged = byCall.filter((pairs) => pairs.length > 0).length;
  const unpaired = typed.filter(({ served }) => !served).length;
  // Calls that claim the same of one route are one pair.
  const distinct = groupBy(byCall.flat(), ({ route, sender, client }) => [route, sender, ...client.refs].join(" "));
  return {
    pairs: [...distinct.values()].map(([first]) => first),
    calls: { judged, notJudged: typed.length - judged - unpaired, unpaired },
  };
}

function pairsOf(
  { package: client, served, comparisons }: JudgedCall,
  shapes: ReadonlyMap<string, PackagedShape>,
): WirePair[] {
  if (!served) return [];
  const { package: server, route } = served;
  return comparisons.map(({ direction, sent, read }) => {
    const [ours, theirs] = direction === "reply" ? [sent, [read]] : [[read], sent];
    const [ofServer, ofClient] = [sideOf(server, ours), sideOf(client, theirs)];
    const { file, line, column } = theirs[0] ?? read;
    const at = { file, line, column };
    const shape = client.shapes.find(({ sites }) => sites.some((site) => comparePositions(site, at) === 0));
    return judgePair({
      server: { ...ofServer, at: route, shape: shapes.get(ofServer.refs.join()) },
      client: { ...ofClient, at, shape: shape && { package: client, shape } },
      pairedBy: "route",
      sender: direction === "reply" ? "server" : "client",
      route: printEndpoint(route),
    });
  });
}

function sideOf({ types }: PackageTable, payloads: readonly Payload[]): Omit<WireType, "at"> {
  const names = payloads.filter(({ type }) => type !== "undefined").flatMap(({ name }) => name ?? []);
  return { types, refs: payloads.map(({ type }) => type), ...(names.length > 0 && { name: names.join(" | ") }) };
}
