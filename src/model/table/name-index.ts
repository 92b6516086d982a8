/**
 * Decides from member names alone which literals need a type. Drift is a difference between packages, so a literal
 * matters to `check` only if someone wrote a type with its names, and more than one package uses those names. For
 * `collisions` one package is enough, and so is a literal that has the names in another order.
 */
import { groupBy } from "../order.js";
import { plainSpelling, SHORTEST_TYPO } from "../spelling.js";
import { membersOf, type TypeRef, type Types } from "../types/types.js";
import type { PackageFacts } from "./facts.js";
import type { Facets } from "./table.js";

/** Smaller types are not compared with literals, unless a rule asks for every literal. */
export const LEAST_MATCHED_MEMBERS = 3;
/** Smaller literals are not in the index at all. */
export const LEAST_COLLIDING_MEMBERS = 2;

/** Of the inline types that literals are matched with. */
export function leastMembersFor({ collidingLiterals }: Facets): number {
  return collidingLiterals ? LEAST_COLLIDING_MEMBERS : LEAST_MATCHED_MEMBERS;
}

/**
 * Equal for the same member names in any order, and for names that are respellings of them. Other names may share one,
 * which costs only the typing of a literal.
 */
export type Fingerprint = number;

export function fingerprintOf(names: Iterable<string>): Fingerprint {
  let sum = 0;
  for (const name of names) sum = (sum + numberOf(name)) | 0;
  return sum;
}

/** A typo keeps the first letter of a long name, so that letter stands for the name. */
function numberOf(name: string): number {
  const plain = plainSpelling(name);
  const text = plain.length < SHORTEST_TYPO ? plain : `${plain.charAt(0)}…`;
  let number = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) {
    number = Math.imul(number ^ text.charCodeAt(i), 0x85ebca6b);
    number ^= number >>> 15;
  }
  return number;
}

/**
 * Signatures and members that are keyed by a symbol have no name to go by. None for a type that is too small, or that
 * spreads members that cannot be listed.
 */
export function fingerprintsOfType(types: Types, type: TypeRef, least: number): Fingerprint[] {
  const members = membersOf(types, type);
  if (members.length < least || members.some(({ kind }) => kind === "spread")) return [];
  return [fingerprintOf(members.filter(({ kind }) => kind === undefined).map(({ name }) => name))];
}

export type Order = readonly string[];

export function distinctOrders(orders: readonly Order[]): Order[] {
  return [...new Map(orders.map((order) => [JSON.stringify(order), order])).values()];
}

/** The member names that one package uses. */
export interface NameIndex {
  /** Those of its inline types, declarations and schemas. */
  readonly written: readonly Fingerprint[];
  readonly literals: readonly Fingerprint[];
  /** With `collidingLiterals`: the names of the literals whose order can matter, as they stand. */
  readonly orders?: readonly Order[];
}

/** `least` is the size of the smallest inline type that counts. */
export function nameIndexOf({ files, types }: Pick<PackageFacts, "files" | "types">, least: number): NameIndex {
  const written = files.flatMap(({ sites, written: own }) => [
    ...sites.flatMap(({ site, type }) => (site.kind === "type" ? fingerprintsOfType(types, type, least) : [])),
    ...(own?.types ?? []).flatMap(({ type }) => fingerprintsOfType(types, type, LEAST_MATCHED_MEMBERS)),
  ]);
  return {
    written: [...new Set(written)],
    literals: [...new Set(files.flatMap(({ literalNames }) => literalNames?.all ?? []))],
    orders: distinctOrders(files.flatMap(({ literalNames }) => literalNames?.orders ?? [])),
  };
}

/** Which literals one package is to type. */
export interface Demand {
  /** Sorted. Its memory is shared, so that threads do not copy it for each package. */
  readonly wanted: Int32Array;
  /** Those of `wanted` that this package can do without, since no other uses them. */
  readonly unshared: ReadonlySet<Fingerprint>;
}

export function demandsOf<Key>(indexes: ReadonlyMap<Key, NameIndex>, facets: Facets): (key: Key) => Demand {
  const all = [...indexes.values()];
  const users = new Map<Fingerprint, number>();
  for (const { written } of all) for (const fingerprint of written) users.set(fingerprint, 0);
  for (const fingerprint of reorderedIn(all)) users.set(fingerprint, 0);
  for (const { written, literals } of all) {
    for (const fingerprint of new Set([...written, ...literals])) {
      const count = users.get(fingerprint);
      if (count !== undefined) users.set(fingerprint, count + 1);
    }
  }
  const wanted = new Int32Array(new SharedArrayBuffer(users.size * Int32Array.BYTES_PER_ELEMENT));
  wanted.set([...users.keys()]);
  wanted.sort();
  const isUnshared = (fingerprint: Fingerprint): boolean => !facets.collidingLiterals && users.get(fingerprint) === 1;
  return (key) => ({ wanted, unshared: new Set(indexes.get(key)?.written.filter(isUnshared)) });
}

/** For `collisions`, where what one package's own names ask for holds whatever the others have. */
export function withOwnNames({ wanted, unshared }: Demand, index: NameIndex): Demand {
  return { wanted: Int32Array.from([...wanted, ...index.written, ...reorderedIn([index])]).sort(), unshared };
}

function reorderedIn(indexes: readonly NameIndex[]): Fingerprint[] {
  const orders = distinctOrders(indexes.flatMap((index) => index.orders ?? []));
  return [...groupBy(orders, (order) => JSON.stringify(order.toSorted())).values()].flatMap(([first, second]) =>
    second ? fingerprintOf(first) : [],
  );
}

export function isDemanded({ wanted, unshared }: Demand, fingerprint: Fingerprint): boolean {
  let [low, high] = [0, wanted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((wanted[middle] ?? 0) < fingerprint) low = middle + 1;
    else high = middle;
  }
  return wanted[low] === fingerprint && !unshared.has(fingerprint);
}

/** Whether a file has typed every literal that is demanded. */
export function meetsDemand({ literalNames }: PackageFacts["files"][number], demand: Demand): boolean {
  return !literalNames?.untyped.some((fingerprint) => isDemanded(demand, fingerprint));
}

/** Less the literals that were typed on a guess or for an earlier run, so that no result can depend on either. */
export function withOnlyDemanded(facts: PackageFacts, demand: Demand): PackageFacts {
  const files = facts.files.map((file) => ({
    ...file,
    sites: file.sites.filter(({ demandedAs }) => demandedAs === undefined || isDemanded(demand, demandedAs)),
    initializers: file.initializers.filter(({ keys }) => isDemanded(demand, fingerprintOf(keys))),
  }));
  return { ...facts, files };
}
