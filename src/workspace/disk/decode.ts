import { isUtf8 } from "node:buffer";

export interface Decoded {
  /** Without the byte-order mark, so offsets and columns are the same in every encoding. */
  readonly text: string;
  /** `latin1` is the fallback for bytes that are not UTF-8: it keeps each of them. */
  readonly encoding: "utf8" | "utf16le" | "utf16be" | "latin1";
  readonly bom: boolean;
}

/** The one decoder: every text file is read through it. */
export function decode(bytes: Buffer): Decoded {
  const [first, second, third] = bytes;
  if (first === 0xff && second === 0xfe) return decodeUtf16(bytes.subarray(2), "utf16le", true);
  if (first === 0xfe && second === 0xff) return decodeUtf16(bytes.subarray(2), "utf16be", true);
  // Source and JSON start with ASCII, which gives UTF-16 away even without a mark.
  if (first && second === 0) return decodeUtf16(bytes, "utf16le", false);
  if (first === 0 && second) return decodeUtf16(bytes, "utf16be", false);
  const bom = first === 0xef && second === 0xbb && third === 0xbf;
  const body = bom ? bytes.subarray(3) : bytes;
  const encoding = isUtf8(body) ? "utf8" : "latin1";
  return { text: body.toString(encoding), encoding, bom };
}

function decodeUtf16(bytes: Buffer, encoding: "utf16le" | "utf16be", bom: boolean): Decoded {
  const units = bytes.subarray(0, bytes.length & ~1);
  return { text: (encoding === "utf16be" ? Buffer.from(units).swap16() : units).toString("utf16le"), encoding, bom };
}
