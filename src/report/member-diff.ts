/** Lays the members of the sides of a collision out in rows. */
import { diffArrays } from "diff";
import type { ChangeView } from "../compare/types/change.js";
import type { DiffCell } from "./data.js";

export interface DiffMember {
  /** As the path of a change spells it. */
  readonly name: string;
  readonly text: string;
}

type Side = readonly DiffMember[];

/** Past this many moves, finding the fewest takes long and helps nobody. */
const MOST_MOVES = 200;

/** Each side in its own order. What is marked is the least that must move to give the order of the first. */
export function rowsByPosition(sides: readonly Side[]): DiffCell[][] {
  const [first = []] = sides;
  const namesOf = (side: Side): string[] => side.map(({ name }) => name);
  const columns = sides.map((side) => {
    const edits = diffArrays(namesOf(first), namesOf(side), { maxEditLength: 2 * MOST_MOVES });
    const moved = new Set(
      edits?.flatMap(({ added, value }) => (added ? value : [])) ??
        namesOf(side).filter((name, i) => name !== first[i]?.name),
    );
    return side.map(({ name, text }): DiffCell => (moved.has(name) ? [text, "moved"] : [text]));
  });
  return first.map((_, row) => columns.map((column) => column[row] ?? null));
}

/** A member more or less renumbers the type parameters of the others. */
function unnumbered(text: string): string {
  return text.replace(/"(?:[^"\\]|\\.)*"|\bT\d+\b/g, (token) => (token.startsWith("T") ? "T" : token));
}

/** A member beside its namesake, or beside its other spelling. */
export function rowsByName(left: Side, right: Side, changes: readonly ChangeView[]): DiffCell[][] {
  const spellings = new Map(
    changes.filter(({ kind, steps }) => kind === "renamed" && steps.length === 1).map((to) => [to.left, to.right]),
  );
  // Two types may print alike and still differ, so the text alone does not decide.
  const changed = new Set(changes.map(({ steps: [first] }) => first?.kind === "member" && first.name));
  const unpaired = new Map(right.map((member) => [member.name, member]));
  const rows = left.map(({ name, text }): DiffCell[] => {
    const other = unpaired.get(spellings.get(name) ?? name);
    if (!other) return [[text, "only"], null];
    unpaired.delete(other.name);
    const differs = unnumbered(text) !== unnumbered(other.text) || changed.has(name);
    return [text, other.text].map((own) => (differs ? [own, "changed"] : [own]));
  });
  return [...rows, ...[...unpaired.values()].map(({ text }): DiffCell[] => [null, [text, "only"]])];
}
