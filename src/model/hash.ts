import * as crypto from "node:crypto";

// The one-shot function is twice as fast on short input, and missing before Node 20.12.
const oneShot = (crypto as Partial<typeof crypto>).hash;

/** 64 bits of SHA-256, in hexadecimal. Ids are stored by users, so this never changes. */
export function hash(content: string | Uint8Array): string {
  const digest = oneShot ? oneShot("sha256", content) : crypto.createHash("sha256").update(content).digest("hex");
  return digest.slice(0, 16);
}
