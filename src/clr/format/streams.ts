/** The metadata root and the header of its table stream (ECMA-335 II.24): where every heap, table and column is. */
import { Cursor, cursorAt, damaged } from "./bytes.js";
import { TABLE_NAMES, TABLES, tagBits, targetsOf, type ColumnType, type TableName } from "./columns.js";

export interface ColumnLayout {
  readonly offset: number;
  readonly width: number;
  /** Empty unless it indexes a table. */
  readonly targets: readonly (TableName | undefined)[];
}

export interface TableLayout {
  readonly count: number;
  readonly rowSize: number;
  readonly bytes: Buffer;
  readonly columns: Readonly<Record<string, ColumnLayout>>;
}

export interface Streams {
  readonly tables: Readonly<Record<TableName, TableLayout>>;
  readonly strings: Buffer;
  readonly blobs: Buffer;
}

const ROOT_SIGNATURE = 0x424a5342;
const WIDE_HEAP = { string: 0x01, guid: 0x02, blob: 0x04 } as const;
const EXTRA_DATA = 0x40;

export function readStreams(metadata: Buffer): Streams {
  const root = new Cursor(metadata, "the metadata root");
  if (root.u32() !== ROOT_SIGNATURE) throw damaged("the metadata does not start with BSJB");
  root.skip(8);
  root.skip(root.u32() + 2);
  const streams = new Map(
    root.repeat(root.u16(), () => {
      const [offset, size, name] = [root.u32(), root.u32(), root.text()];
      root.skip(-root.offset & 3);
      return [name, cursorAt(metadata, offset, "a metadata stream").take(size)] as const;
    }),
  );
  const tables = streams.get("#~") ?? streams.get("#-");
  if (!tables) throw damaged("the metadata has no tables");
  // A heap that is left out still has its empty entry.
  const heap = (name: string): Buffer => streams.get(name) ?? Buffer.alloc(1);
  return { tables: layOut(tables), strings: heap("#Strings"), blobs: heap("#Blob") };
}

function layOut(stream: Buffer): Streams["tables"] {
  const header = new Cursor(stream, "the header of the tables");
  header.skip(6);
  const heapFlags = header.u8();
  header.skip(1);
  const present = header.take(8).readBigUInt64LE();
  header.skip(8);
  const counts = Array.from({ length: 64 }, (_, number) => ((present >> BigInt(number)) & 1n ? header.u32() : 0));
  if (heapFlags & EXTRA_DATA) header.skip(4);

  const countOf = (table?: TableName): number => (table && counts[TABLE_NAMES.indexOf(table)]) ?? 0;
  const measure = (type: ColumnType): Omit<ColumnLayout, "offset"> => {
    if (typeof type === "number") return { width: type, targets: [] };
    if (type === "string" || type === "guid" || type === "blob")
      return { width: heapFlags & WIDE_HEAP[type] ? 4 : 2, targets: [] };
    const targets = targetsOf(type);
    return { width: targets.every((table) => countOf(table) < 0x10000 >> tagBits(targets)) ? 2 : 4, targets };
  };

  let start = header.offset;
  const tables = TABLE_NAMES.map((table): [TableName, TableLayout] => {
    const columns: Record<string, ColumnLayout> = {};
    let rowSize = 0;
    for (const [name, type] of Object.entries<ColumnType>(TABLES[table])) {
      const column = { offset: rowSize, ...measure(type) };
      columns[name] = column;
      rowSize += column.width;
    }
    const count = countOf(table);
    const bytes = cursorAt(stream, start, `the ${table} table, of ${count} rows,`).take(count * rowSize);
    start += bytes.length;
    return [table, { count, rowSize, bytes, columns }];
  });
  return Object.fromEntries(tables) as Streams["tables"];
}
