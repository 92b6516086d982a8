import { groupBy } from "../../model/order.js";
import { Cursor, cursorAt, damaged, FormatError } from "./bytes.js";
import { POINTERS, tagBits, type Column, type TableName } from "./columns.js";
import type { Image } from "./pe.js";
import { readStreams, type ColumnLayout, type Streams } from "./streams.js";

/** A row of some table. Rows start at 1, and 0 is none. */
export interface Token {
  readonly table: TableName;
  readonly row: number;
}

/** Rows may share one long name, signature or body, so a small file could cost any amount. This much may be read. */
const ALLOWANCE = { bytes: 16 * 1024 * 1024, timesFileSize: 16 };

/** The rows and heaps of one module. Every index is checked here, so nothing else has to. */
export class Metadata {
  private readonly streams: Streams;
  private readonly indexes = new Map<ColumnLayout, Map<number, number[]>>();
  private allowance: number;

  constructor(readonly image: Image) {
    this.streams = readStreams(image.metadata);
    this.allowance = ALLOWANCE.bytes + ALLOWANCE.timesFileSize * image.size;
    if (this.count("Module") === 0) throw damaged("the metadata describes no module");
  }

  /** Counts work against the allowance. */
  spend(bytes: number): void {
    this.allowance -= bytes;
    if (this.allowance < 0)
      throw new FormatError("the assembly's names, signatures and code expand to far more than the file's size");
  }

  count(table: TableName): number {
    return this.streams.tables[table].count;
  }

  rows(table: TableName): number[] {
    return Array.from({ length: this.count(table) }, (_, i) => i + 1);
  }

  number<T extends TableName>(table: T, row: number, column: Column<T>): number {
    const { count, rowSize, bytes } = this.streams.tables[table];
    if (row < 1 || row > count) throw damaged(`it refers to row ${row} of the ${table} table, which has ${count}`);
    const { offset, width } = this.layout(table, column);
    return bytes.readUIntLE((row - 1) * rowSize + offset, width);
  }

  string<T extends TableName>(table: T, row: number, column: Column<T>): string {
    const text = cursorAt(
      this.streams.strings,
      this.number(table, row, column),
      "an entry of the #Strings heap",
    ).text();
    this.spend(text.length + 1);
    return text;
  }

  blob<T extends TableName>(table: T, row: number, column: Column<T>): Cursor {
    const heap = cursorAt(this.streams.blobs, this.number(table, row, column), "an entry of the #Blob heap");
    const bytes = heap.take(heap.compressed());
    this.spend(bytes.length + 1);
    return new Cursor(bytes, `the ${column} of ${table} ${row}`);
  }

  token<T extends TableName>(table: T, row: number, column: Column<T>): Token {
    return decodeIndex(this.layout(table, column).targets, this.number(table, row, column));
  }

  /** The rows that a row owns: from where its column points to where the next row's does. */
  list<T extends TableName>(table: T, row: number, column: Column<T>): number[] {
    const { table: owned, row: first } = this.token(table, row, column);
    const pointers = POINTERS[owned];
    const indirect = pointers !== undefined && this.count(pointers) > 0;
    const limit = this.count(indirect ? pointers : owned) + 1;
    const end = row < this.count(table) ? this.number(table, row + 1, column) : limit;
    if (first > end || end > limit) throw damaged(`the ${column} of ${table} ${row} are out of range`);
    this.spend(end - first);
    return Array.from({ length: end - first }, (_, i) =>
      indirect ? this.number(pointers, first + i, "row") : first + i,
    );
  }

  /** The rows whose column points at `target`. Tables that claim to be sorted are not relied on to be. */
  referring<T extends TableName>(table: T, column: Column<T>, target: Token): readonly number[] {
    const layout = this.layout(table, column);
    let index = this.indexes.get(layout);
    if (!index) {
      index = groupBy(this.rows(table), (row) => this.number(table, row, column));
      this.indexes.set(layout, index);
    }
    const rows = index.get(target.row * 2 ** tagBits(layout.targets) + layout.targets.indexOf(target.table)) ?? [];
    this.spend(rows.length);
    return rows;
  }

  private layout(table: TableName, column: string): ColumnLayout {
    const layout = this.streams.tables[table].columns[column];
    if (!layout) throw new Error(`${table} has no column ${column}`);
    return layout;
  }
}

export function decodeIndex(targets: readonly (TableName | undefined)[], value: number): Token {
  const bits = tagBits(targets);
  const table = targets[value & ((1 << bits) - 1)];
  if (table === undefined) throw damaged(`an index to ${targets.filter(Boolean).join(" or ")} leads to neither`);
  return { table, row: value >>> bits };
}
