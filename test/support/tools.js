import { existsSync } from "node:fs";
import path from "node:path";

/** The path of a program that some tests need. Where it is missing they skip, except in CI. */
export function tool(...names) {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const found = names
    .flatMap((name) => folders.map((folder) => path.join(folder, name)))
    .find((file) => existsSync(file));
  if (!found && process.env.CI) throw new Error(`${names[0]} is not installed, and CI skips nothing`);
  return found;
}
