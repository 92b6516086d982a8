/** A NuGet package: a zip file with a folder of assemblies for each target framework. Nothing is written to disk. */
import path from "node:path";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { fromBufferPromise, type Entry } from "yauzl";
import { causeOf, InspectError } from "../../model/error.js";
import { LIMITS, mebibytes } from "../../model/limits.js";
import { compareText, groupBy } from "../../model/order.js";
import { visible } from "../../model/text.js";
import { shown } from "../../workspace/disk/paths.js";
import { readBytes } from "../../workspace/disk/read.js";
import { assembliesAmong, MOST_ASSEMBLY_BYTES, ownAmong, type AssemblyFile, type Build } from "./build.js";

/** Where assemblies are looked for, the best first: a library's, a tool's, and reference assemblies, which have no code. */
const ROOTS = ["lib", "tools", "ref"];
const FOLDER = /^(lib|tools|ref)(?:\/([^/]+)(?:\/any)?)?$/i;

export async function unpackNupkg(file: string): Promise<Build> {
  const refuse = (cause: string, options?: ErrorOptions): InspectError =>
    new InspectError(`${shown(file)}: ${visible(cause)}.`, options);
  const bytes = readBytes(file, LIMITS.archiveBytes);
  const all: AssemblyFile[] = [];
  try {
    // The library refuses a path that leaves the package, and an entry that unpacks to more than it says.
    const zip = await fromBufferPromise(bytes);
    const entries: Entry[] = [];
    for await (const entry of zip.eachEntry()) entries.push(entry);
    if (entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0) > LIMITS.archiveBytes)
      throw refuse(`it unpacks to more than the limit of ${mebibytes(LIMITS.archiveBytes)}`);
    for (const entry of newestAssemblies(entries)) {
      if (entry.uncompressedSize > MOST_ASSEMBLY_BYTES)
        throw refuse(`${entry.fileName} is larger than the limit of ${mebibytes(MOST_ASSEMBLY_BYTES)}`);
      const content = await buffer(await zip.openReadStreamPromise(entry));
      if (crc32(content) !== entry.crc32) throw refuse(`${entry.fileName} does not match its checksum`);
      const name = path.posix.basename(entry.fileName);
      all.push({ name, shown: `${shown(file)}: ${visible(entry.fileName)}`, read: () => content });
    }
  } catch (error) {
    throw error instanceof InspectError ? error : refuse(`not a readable package: ${causeOf(error)}`, { cause: error });
  }
  return { own: ownAmong(all, shown(file)), all };
}

/** A gzip stream ends with the CRC-32 and the length of its content. `zlib.crc32` needs Node 20.15. */
function crc32(content: Buffer): number {
  return gzipSync(content, { level: 0 }).subarray(-8).readUInt32LE();
}

/** Those of one folder, each name once. */
function newestAssemblies(entries: readonly Entry[]): Entry[] {
  const byName = new Map(entries.map((entry) => [entry.fileName, entry]));
  const folders = groupBy(assembliesAmong([...byName.keys()]).sort(), (name) => path.posix.dirname(name));
  const ranked = [...folders].flatMap(([folder, names]) => {
    const [, root, framework = ""] = FOLDER.exec(folder.toLowerCase()) ?? [];
    return root === undefined ? [] : { folder, names, root: ROOTS.indexOf(root), age: -versionOf(framework) };
  });
  ranked.sort((a, b) => a.root - b.root || a.age - b.age || compareText(a.folder, b.folder));
  return ranked[0]?.names.flatMap((name) => byName.get(name) ?? []) ?? [];
}

/** Orders target frameworks: `net8.0` and `netcoreapp3.1`, then `netstandard2.0`, then .NET Framework's `net472`. */
function versionOf(framework: string): number {
  const [, family, version = "0"] = /^net(standard|coreapp|)(\d+\.\d+)/.exec(framework) ?? [];
  if (family === undefined) return Number(`0.${/^net(\d+)/.exec(framework)?.[1] ?? ""}`);
  return Number(version) + (family === "standard" ? 1 : 100);
}
