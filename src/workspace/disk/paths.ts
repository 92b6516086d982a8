import path from "node:path";

/** Every path in this program is written with `/`, as the compiler writes them. */
export function slash(file: string): string {
  return path.sep === "/" ? file : file.replaceAll(path.sep, "/");
}

export function absolute(...parts: string[]): string {
  return slash(path.resolve(...parts));
}

export function relative(from: string, to: string): string {
  return to.startsWith(`${from}/`) ? to.slice(from.length + 1) : slash(path.relative(from, to)) || ".";
}

export function isWithin(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

/** The folder itself, then each one above it, up to `last` or the root of the file system. */
export function* ancestors(folder: string, last?: string): Generator<string> {
  for (let current = folder; ; current = path.dirname(current)) {
    yield current;
    if (current === last || current === path.dirname(current)) return;
  }
}

export function commonFolder(folders: readonly [string, ...string[]]): string {
  return [...ancestors(folders[0])].find((above) => folders.every((folder) => isWithin(above, folder))) ?? folders[0];
}

/** A path for a message: from the current folder where it lies beneath that. */
export function shown(file: string): string {
  const here = slash(process.cwd());
  return isWithin(here, file) ? relative(here, file) : file;
}
