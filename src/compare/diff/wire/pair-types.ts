/** Pairs the types that no route ties: by the stems of their names, and else by their members. */
import { groupBy } from "../../../model/order.js";
import { judgePair, type Match, type WirePair } from "./judge-pair.js";
import type { ClientType, ServerType } from "./wire-types.js";

const SUFFIXES = /(?<=.)(?:Dto|DTO|ViewModel|Model|Vm|VM|Response|Resource|Entity|Request|Command|Input|Type){1,3}$/;
const TRANSFER = /(?:Dto|DTO|ViewModel|Vm|VM|Response|Resource|Request|Command|Input)$/;
const REQUEST = /(?:Request|Command|Input)(?:Dto|DTO|Model)?$/;
const RESPONSE = /Response(?:Dto|DTO|Model)?$/;
/** Of the types that are equally close to one, this many are judged. */
const MOST_TRIED = 60;

/** `OrderDto`, `IOrder` and `Order` are all `order`. */
export function stemOf(name: string): string {
  return name
    .replace(/^.*\./, "")
    .replace(/^I(?=\p{Lu}\p{Ll})/u, "")
    .replace(SUFFIXES, "")
    .toLowerCase();
}

/** Each type of the client is paired once at most with its closest. A shape that is left over may still meet its equal in names. */
export function pairTypes(
  servers: readonly ServerType[],
  clients: readonly ClientType[],
  isFree: (server: ServerType) => boolean,
): WirePair[] {
  const byStem = groupBy(servers, ({ name }) => name && stemOf(name));
  const byMember = groupBy(
    servers.flatMap((server) => [...server.members].map((member) => ({ member, server }))),
    ({ member }) => member,
  );
  const pairs = clients.flatMap((client) => {
    const namesakes = client.name === undefined ? [] : (byStem.get(stemOf(client.name)) ?? []);
    const byName = namesakes.filter((server) => isNamesake(server, client));
    if (byName.length > 0)
      return closest(
        byName.map((server) => [server, client]),
        "name",
      );
    const sharing = new Set(
      [...client.members].flatMap((member) => byMember.get(member)?.map(({ server }) => server) ?? []),
    );
    const alike = [...sharing].filter(
      (server) => hasMembersOf(server, client) && (isFree(server) || overlap(server, client) === 1),
    );
    return closest(
      alike.map((server) => [server, client]),
      "members",
    );
  });

  const paired = new Set(pairs.map(({ server }) => server.at));
  const tiedByName = new Set(pairs.flatMap(({ client, pairedBy }) => (pairedBy === "name" ? client : [])));
  const byNames = groupBy(
    clients.filter((client) => !tiedByName.has(client) && !client.isValue),
    namesOf,
  );
  const again = servers
    .filter((server) => server.shape && !paired.has(server.at) && isFree(server))
    .flatMap((server) =>
      closest(
        (byNames.get(namesOf(server)) ?? [])
          .filter((client) => hasMembersOf(server, client))
          .map((client) => [server, client]),
        "members",
      ),
    );
  return [...pairs, ...again];
}

function namesOf({ members }: ServerType | ClientType): string {
  return JSON.stringify([...members].sort());
}

function sharedBy(server: ServerType, client: ClientType): number {
  return [...client.members].filter((member) => server.members.has(member)).length;
}

/** The share of all their members that both have. */
function overlap(server: ServerType, client: ClientType): number {
  const shared = sharedBy(server, client);
  return shared / (server.members.size + client.members.size - shared);
}

/** A request and the response to it share a stem, and are two things. */
function isNamesake(server: ServerType, client: ClientType): boolean {
  const names = [server.name ?? "", client.name ?? ""];
  const areOpposite = names.some((name) => REQUEST.test(name)) && names.some((name) => RESPONSE.test(name));
  return !areOpposite && sharedBy(server, client) * 2 >= client.members.size;
}

/** The less else speaks for a pair, the more members it must share. Two different names speak against it. */
function hasMembersOf(server: ServerType, client: ClientType): boolean {
  const [shared, share] = [sharedBy(server, client), overlap(server, client)];
  if (server.use === "neither" && (shared < 3 || share < 0.75)) return false;
  if (client.isValue) return share === 1 && shared >= 2 && server.shape !== undefined;
  if (server.shape)
    return share === 1 || (shared >= 2 && share >= 0.5) || (shared >= 3 && shared === client.members.size);
  return client.shape ? shared >= 2 && share >= 2 / 3 : shared >= 4 && share >= 0.75;
}

/** Of the candidates that rank first, one that does not conflict, if there is one. */
function closest(
  candidates: readonly (readonly [ServerType, ClientType])[],
  pairedBy: Match["pairedBy"],
): WirePair | [] {
  // An entity often has the name of the class that travels in its place.
  const rankOf = ([server, client]: readonly [ServerType, ClientType]): number =>
    overlap(server, client) +
    (pairedBy === "name" ? Number(server.use !== "neither") * 4 + Number(TRANSFER.test(server.name ?? "")) * 2 : 0);
  const best = candidates.reduce((most, candidate) => Math.max(most, rankOf(candidate)), 0);
  const judged = candidates
    .filter((candidate) => rankOf(candidate) === best)
    .slice(0, MOST_TRIED)
    .map(([server, client]) => judgePair(matchOf(server, client, pairedBy)));
  const faults = ({ verdict, changes }: WirePair): number => (verdict === "conflict" ? 1000 : 0) + changes.length;
  return judged.sort((a, b) => faults(a) - faults(b))[0] ?? [];
}

function matchOf(server: ServerType, client: ClientType, pairedBy: Match["pairedBy"]): Match {
  const isBody = server.use === "body" || (server.use !== "reply" && REQUEST.test(server.name ?? ""));
  return isBody || client.isValue
    ? { server: { ...server, ...server.read }, client, pairedBy, sender: "client" }
    : { server, client, pairedBy, sender: "server" };
}
