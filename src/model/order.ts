/** Code-unit order: the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export function comparePositions(a: Position, b: Position): number {
  return compareText(a.file, b.file) || a.line - b.line || a.column - b.column;
}

/** Groups in order of first appearance. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, [T, ...T[]]> {
  const groups = new Map<K, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Lines and columns start at 1. The end is exclusive. */
export interface Span extends Position {
  readonly endLine: number;
  readonly endColumn: number;
}

/** Sorts by each score in turn, the highest first. Ties keep their order. */
export function ranked<T>(items: readonly T[], scoresOf: (item: T) => readonly (number | boolean)[]): T[] {
  return items
    .map((item) => ({ item, scores: scoresOf(item).map(Number) }))
    .sort((a, b) => a.scores.map((score, i) => (b.scores[i] ?? 0) - score).find((gap) => gap !== 0) ?? 0)
    .map(({ item }) => item);
}
