/** Finds the declarations, schemas and unions that a user means, and what each has to do with others. */
import { comparePositions } from "../../model/order.js";
import type { Table } from "../../model/table/table.js";
import { surveyOf } from "../collisions/survey.js";
import type { Copy } from "../declared/copy.js";
import type { Drift } from "../declared/drift.js";
import { versionOf } from "../evidence/versioned.js";
import { parsePlace } from "./place.js";

/** By id, by name, or by `file:line[:column]` of where one starts. `spellings` is as for `findShapes`. */
export function findWritten(table: Table, what: string, spellings: (file: string) => readonly string[]): Copy[] {
  const all = surveyOf(table)
    .variants.flat()
    .filter(({ written }) => written)
    .sort((a, b) => comparePositions(a.at, b.at));
  const place = parsePlace(what);
  if (!place)
    return all.filter(({ id, name }) => name === what || (/^[0-9a-f]{6,16}$/.test(what) && id.startsWith(what)));
  const { line, column } = place;
  const files = spellings(place.file);
  const onLine = all.filter(({ at }) => at.line === line && files.some((given) => `/${at.file}`.endsWith(`/${given}`)));
  return (column === undefined ? onLine : onLine.filter(({ at }) => at.column === column)).slice(0, 1);
}

export interface Relations {
  /** All that have its type, itself included. */
  readonly equal: readonly Copy[];
  /** Those of `equal` that are taken for one thing with it. */
  readonly tied: readonly Copy[];
  readonly drifts: readonly Drift[];
}

export function relationsOf(table: Table, copy: Copy): Relations {
  const { variants, repeats, drifts } = surveyOf(table);
  const equal = (variants.find((variant) => variant.includes(copy)) ?? [copy]).filter(({ form }) => form !== "literal");
  const repeat = repeats.find(({ copies }) => copies.includes(copy));
  const namesakes = equal.filter(({ name, at }) => name === copy.name && versionOf(at) === versionOf(copy.at));
  return {
    equal,
    tied: repeat && repeat.worth !== "minor" ? repeat.copies : namesakes,
    drifts: drifts.filter(({ left, right }) => left.includes(copy) || right.includes(copy)),
  };
}
