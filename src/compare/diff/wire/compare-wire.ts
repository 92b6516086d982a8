/** A .NET server against a TypeScript client, as their values travel in JSON. */
import { comparePositions } from "../../../model/order.js";
import { allShapes, type PackagedShape, type Table } from "../../../model/table/table.js";
import { onTheWire, type WireOptions, type WirePackage } from "../dotnet-json.js";
import type { WirePair } from "./judge-pair.js";
import { pairByRoute, type CallCounts } from "./pair-routes.js";
import { pairTypes } from "./pair-types.js";
import { clientTypes, serverTypes, signatureOf, signaturesWithin, type WireType } from "./wire-types.js";

export interface WireComparison {
  /** The server's packages, on the wire. */
  readonly packages: readonly WirePackage[];
  readonly pairs: readonly WirePair[];
  readonly calls: CallCounts;
  readonly onlyServer: readonly PackagedShape[];
  readonly onlyClient: readonly PackagedShape[];
}

export function compareWire(server: Table, client: Table, options: WireOptions): WireComparison {
  const packages = server.packages.map((pkg) => onTheWire(pkg, options));
  const [servers, clients] = [serverTypes(packages), clientTypes(client.packages)];
  const both = { ...client, packages: [...packages, ...client.packages] };
  const { pairs: byRoute, calls } = pairByRoute(both, servers);
  // What a route has tied, at any depth, is not open to a weaker reason.
  const untied = (side: "server" | "client"): ((type: WireType) => boolean) => {
    const tied = signaturesWithin(byRoute.map((pair) => pair[side]));
    return ({ types, refs }) => !refs.some((ref) => tied.has(signatureOf(types, ref)));
  };
  const [isFreeServer, isFreeClient] = [untied("server"), untied("client")];
  const pairs = [...byRoute, ...pairTypes(servers, clients.filter(isFreeClient), isFreeServer)];

  const accountedFor = new Set(
    [
      ...pairs.flatMap((pair) => [pair.server, pair.client]),
      ...servers.filter((type) => !isFreeServer(type)),
      ...clients.filter((type) => !isFreeClient(type)),
    ].map(({ shape }) => shape?.shape),
  );
  const rest = (table: Table): PackagedShape[] => allShapes(table).filter(({ shape }) => !accountedFor.has(shape));
  return {
    packages,
    pairs: pairs.sort((a, b) => comparePositions(a.client.at, b.client.at)),
    calls,
    onlyServer: rest({ ...server, packages }),
    onlyClient: rest(client),
  };
}
