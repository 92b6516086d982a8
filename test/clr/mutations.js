import fc from "fast-check";

export const FUZZ_CASES = Number(process.env.FUZZ_CASES ?? 2_000);

const value = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 0x7f, 0x80, 0xff));
const edit = fc.record({ at: fc.noBias(fc.nat()), value, length: fc.constantFrom(1, 1, 1, 2, 4) });

/** A few runs of bytes to overwrite. */
export const EDITS = fc.array(edit, { minLength: 1, maxLength: 6 });

export function edited(original, edits) {
  const bytes = Buffer.from(original);
  for (const { at, value, length } of edits) {
    const start = at % (bytes.length - length);
    bytes.fill(value, start, start + length);
  }
  return bytes;
}
