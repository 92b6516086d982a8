/** Why a file is not a readable assembly. `read.ts` adds the file's name. */
export class FormatError extends Error {}

export function damaged(cause: string): FormatError {
  return new FormatError(`the assembly is damaged: ${cause}`);
}

export function hex(value: number): string {
  return `0x${value.toString(16)}`;
}

/** Reads one region of the file, little-endian, and never past its end. `what` names the region in errors. */
export class Cursor {
  offset = 0;

  constructor(
    readonly bytes: Buffer,
    private readonly what: string,
  ) {}

  get left(): number {
    return this.bytes.length - this.offset;
  }

  /** Moves on, and returns where it was. */
  skip(length: number): number {
    if (length > this.left) throw damaged(`${this.what} ends too soon`);
    this.offset += length;
    return this.offset - length;
  }

  take(length: number): Buffer {
    return this.bytes.subarray(this.skip(length), this.offset);
  }

  u8(): number {
    return this.bytes.readUInt8(this.skip(1));
  }

  u16(): number {
    return this.bytes.readUInt16LE(this.skip(2));
  }

  u32(): number {
    return this.bytes.readUInt32LE(this.skip(4));
  }

  /** One, two or four bytes, big-endian (ECMA-335 II.23.2). */
  compressed(): number {
    const first = this.u8();
    if (first < 0x80) return first;
    if (first < 0xc0) return ((first & 0x3f) << 8) | this.u8();
    if (first >= 0xe0) throw damaged(`${this.what} holds a number that starts with ${hex(first)}`);
    return ((first & 0x1f) << 24) | this.bytes.readUIntBE(this.skip(3), 3);
  }

  /** As many items as `count` says. Each takes a byte at least, which bounds the count before anything is allocated. */
  repeat<T>(count: number, item: () => T): T[] {
    if (count > this.left) throw damaged(`${this.what} counts ${count} items in ${this.left} bytes`);
    return Array.from({ length: count }, item);
  }

  /** UTF-8 up to a NUL. */
  text(): string {
    const end = this.bytes.indexOf(0, this.offset);
    if (end < 0) throw damaged(`${this.what} holds a name with no end`);
    return this.bytes.toString("utf8", this.skip(end + 1 - this.offset), end);
  }
}

export function cursorAt(bytes: Buffer, offset: number, what: string): Cursor {
  if (offset > bytes.length) throw damaged(`${what} is said to be at ${hex(offset)}, past ${hex(bytes.length)}`);
  const cursor = new Cursor(bytes, what);
  cursor.skip(offset);
  return cursor;
}
