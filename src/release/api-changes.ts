/** Causes and changes to entry points, as the plain data that leaves the worker. */
import { ts } from "ts-morph";
import { positionOf } from "../analysis/syntax.js";
import { compareText } from "../model/order.js";
import type { ApiChange, ApiVerdict, Proof } from "../model/release.js";
import { relative } from "../workspace/disk/paths.js";
import { idOf, type Cause } from "./causes/causes.js";
import type { Both, Effect } from "./compare/comparison.js";
import type { EntryChange } from "./entry-changes.js";
import { conditionsOf, type Entry } from "./surface/entries.js";
import { exportsOnOneSide, type Compiled } from "./surface/exports.js";
import { Version } from "./surface/version.js";

const MOST_EXPORTS_NAMED = 5;
const VERDICT_ORDER: readonly ApiVerdict[] = ["proven", "unproven", "not-judged", "compatible"];

export function inOrder(changes: readonly ApiChange[]): ApiChange[] {
  return changes.toSorted(
    (a, b) =>
      VERDICT_ORDER.indexOf(a.verdict) - VERDICT_ORDER.indexOf(b.verdict) ||
      b.reach - a.reach ||
      compareText(a.subject, b.subject) ||
      compareText(a.id, b.id),
  );
}

function verdictOf(effect: Effect, proof: Proof | undefined): ApiVerdict {
  return proof ? "proven" : effect === "breaks" ? "unproven" : effect === "unsure" ? "not-judged" : "compatible";
}

export function changeOf(
  sides: Both<Compiled>,
  entries: readonly Entry[],
  cause: Cause,
  proof: Proof | undefined,
): ApiChange {
  const { id, kind, effect, subject, message, exports } = cause;
  const source = cause.after?.getSourceFile();
  const side = source && sides.after.loaded.program.getSourceFile(source.fileName) === source ? "after" : "before";
  const node = cause[side];
  const { folder } = sides[side].version.owner;
  const position = node
    ? positionOf(
        ts.getNameOfDeclaration(node as ts.Declaration) ?? node,
        relative(folder, node.getSourceFile().fileName),
      )
    : { file: "package.json", line: 1, column: 1 };
  const labels = [
    ...new Set(
      exports
        .toSorted((a, b) => Number(a.entry.subpath !== ".") - Number(b.entry.subpath !== "."))
        .map(({ label }) => label),
    ),
  ];
  const reached = [...new Set(exports.map(({ entry }) => entry))];
  const isUsual = (entry: Entry): boolean => entries.find(({ subpath }) => subpath === entry.subpath) === entry;
  const [first] = reached;
  return {
    id,
    kind,
    verdict: verdictOf(effect, proof),
    subject,
    message,
    at: { side: side === "after" ? "right" : "left", ...position },
    reach: labels.length,
    exports: labels.slice(0, MOST_EXPORTS_NAMED),
    ...(first && !reached.some(isUsual) && { conditions: conditionsOf(first.audiences[0]) }),
    ...(proof && { proof }),
  };
}

export function changeOfEntry(
  sides: Both<Compiled>,
  { kind, effect, message, entry, conditions }: EntryChange,
  proof: Proof | undefined,
): ApiChange {
  const labels = exportsOnOneSide(sides, entry).map(({ label }) => label);
  return {
    id: idOf(kind, entry.specifier),
    kind,
    verdict: verdictOf(effect, proof),
    subject: entry.specifier,
    message,
    at: { side: kind === "package-removed" ? "left" : "right", file: "package.json", line: 1, column: 1 },
    reach: labels.length,
    exports: labels.slice(0, MOST_EXPORTS_NAMED),
    ...(conditions && { conditions }),
    ...(proof && { proof }),
  };
}

/** Those who only run its commands lose it too, though no compiler can show it. */
export function goneWithoutTypes({ owner: { name } }: Version): ApiChange {
  const at = { side: "left", file: "package.json", line: 1, column: 1 } as const;
  return {
    id: idOf("package-removed", name),
    kind: "package-removed",
    verdict: "unproven",
    subject: name,
    message: "is gone",
    at,
    reach: 0,
    exports: [],
  };
}
