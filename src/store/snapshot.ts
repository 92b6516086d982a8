import { rootsOfDefinition } from "../model/clr/json-facts.js";
import { InspectError } from "../model/error.js";
import { LIMITS } from "../model/limits.js";
import { rootsOfContracts } from "../model/table/contracts.js";
import type { PackageTable, Table } from "../model/table/table.js";
import { childrenOf, keyOf } from "../model/types/types.js";
import { VERSION } from "../version.js";
import { decode } from "../workspace/disk/decode.js";
import { parseJsonObject } from "../workspace/disk/json.js";
import { shown } from "../workspace/disk/paths.js";
import { readBytes } from "../workspace/disk/read.js";
import { schemaProblem } from "./schema.js";

const FORMAT = "anoninspect-snapshot";
const FORMAT_VERSION = 1;

export interface Snapshot extends Table {
  readonly format: typeof FORMAT;
  readonly schemaVersion: typeof FORMAT_VERSION;
  /** The version of anoninspect that wrote it. */
  readonly writtenBy: string;
}

export function snapshotOf({ packages, files, diagnostics }: Table): Snapshot {
  return { format: FORMAT, schemaVersion: FORMAT_VERSION, writtenBy: VERSION, packages, files, diagnostics };
}

export function readSnapshot(file: string): Table {
  const fail = (cause: string): InspectError => new InspectError(`${shown(file)}: ${cause}.`);
  const content = parseJsonObject(file, decode(readBytes(file, LIMITS.snapshotBytes)).text);
  if (content.format !== FORMAT) throw fail("neither a tsconfig nor a file written by 'anoninspect snapshot'");
  if (typeof content.schemaVersion === "number" && content.schemaVersion > FORMAT_VERSION) {
    throw fail(
      `the snapshot has format version ${content.schemaVersion}, and this anoninspect reads up to ${FORMAT_VERSION}. Upgrade anoninspect`,
    );
  }
  const problem =
    schemaProblem("snapshot", content) ?? (content as unknown as Snapshot).packages.map(brokenReference).find(Boolean);
  if (problem !== undefined) throw fail(`the snapshot is damaged: ${problem}. Write it again`);
  return content as unknown as Snapshot;
}

/** No table that we write is this deep; the code that walks types recurses. */
const MOST_DEPTH = 200;

/** What a schema cannot say: every reference leads to a type, and no type holds itself. */
function brokenReference(pkg: PackageTable): string | undefined {
  const heights = new Map<string, number>();
  const heightOf = (ref: string, depth: number): number => {
    const key = keyOf(ref);
    const entry = Object.hasOwn(pkg.types, key) ? pkg.types[key] : undefined;
    if (!entry || depth > MOST_DEPTH) return Infinity;
    let height = heights.get(key);
    if (height === undefined) {
      heights.set(key, Infinity);
      height = 1 + childrenOf(entry.node).reduce((most, child) => Math.max(most, heightOf(child, depth + 1)), 0);
      heights.set(key, height);
    }
    return height;
  };
  const refs = [
    ...[...pkg.shapes, ...pkg.initializers, ...pkg.casts.flatMap((cast) => cast.producers)].map(({ type }) => type),
    ...pkg.shapes.flatMap(({ asWritten }) => asWritten ?? []),
    ...(pkg.written?.types ?? []).map(({ type }) => type),
    ...pkg.exposures.flatMap(({ type, slot }) => [type, slot ?? type]),
    ...[...pkg.namedTypes, ...pkg.foreignTypes].flatMap(({ body }) => body ?? []),
    ...pkg.casts.map(({ asserted }) => asserted),
    ...rootsOfContracts(pkg),
    ...(pkg.assembly?.json?.definitions.flatMap(rootsOfDefinition) ?? []),
  ];
  const broken = refs.find((ref) => heightOf(ref, 0) > MOST_DEPTH);
  if (broken !== undefined) return `type ${broken} of ${pkg.name} is missing, or refers to itself or to one that is`;
  const templates = new Set(pkg.templates.map(({ name }) => name));
  const orphan = pkg.shapes.find((shape) => !templates.has(shape.template));
  return orphan && `shape ${orphan.id} of ${pkg.name} has no template`;
}
