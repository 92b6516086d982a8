import { deflateRawSync, gzipSync } from "node:zlib";

/** A zip file of `{ name: content }`. `sizes` are the unpacked sizes that entries claim in the place of their own. */
export function zip(files, sizes = {}) {
  const numbers = (width, ...values) => {
    const bytes = Buffer.alloc(width * values.length);
    values.forEach((value, i) => bytes.writeUIntLE(value, i * width, width));
    return bytes;
  };
  const [locals, directory] = [[], []];
  let offset = 0;
  for (const [name, content] of Object.entries(files)) {
    const [text, packed] = [Buffer.from(name), deflateRawSync(content)];
    const common = Buffer.concat([
      numbers(2, 20, 0, 8, 0, 0),
      gzipSync(content).subarray(-8, -4),
      numbers(4, packed.length, sizes[name] ?? content.length),
      numbers(2, text.length, 0),
    ]);
    directory.push(numbers(4, 0x02014b50), numbers(2, 20), common, numbers(2, 0, 0, 0), numbers(4, 0, offset), text);
    locals.push(Buffer.concat([numbers(4, 0x04034b50), common, text, packed]));
    offset += locals.at(-1).length;
  }
  const [listing, count] = [Buffer.concat(directory), locals.length];
  const end = [
    numbers(4, 0x06054b50),
    numbers(2, 0, 0, count, count),
    numbers(4, listing.length, offset),
    numbers(2, 0),
  ];
  return Buffer.concat([...locals, listing, ...end]);
}
