import { count, digits } from "../text.js";

export interface FileCounts {
  readonly read: number;
  readonly tests: number;
  readonly excluded: number;
  /** Included by no tsconfig of a package that has one. */
  readonly outsideProject: number;
  /** `.vue`, `.svelte` and `.astro`. */
  readonly unsupported: number;
}

export const NO_FILES: FileCounts = { read: 0, tests: 0, excluded: 0, outsideProject: 0, unsupported: 0 };

export function sumFiles(counts: readonly FileCounts[]): FileCounts {
  const sum = (kind: keyof FileCounts): number => counts.reduce((total, files) => total + files[kind], 0);
  return {
    read: sum("read"),
    tests: sum("tests"),
    excluded: sum("excluded"),
    outsideProject: sum("outsideProject"),
    unsupported: sum("unsupported"),
  };
}

/** One sentence on the files that were not read, or nothing. */
export function describeLeftOut({ tests, excluded, outsideProject, unsupported }: FileCounts): string {
  const parts = [
    tests > 0 && `${count(tests, "test file")} (see --include-tests)`,
    excluded > 0 && `${digits(excluded)} excluded`,
    outsideProject > 0 && `${digits(outsideProject)} outside every tsconfig`,
    unsupported > 0 && `${digits(unsupported)} .vue, .svelte or .astro`,
  ].filter((part) => part !== false);
  return parts.length === 0 ? "" : `Not read: ${parts.join(", ")}.`;
}
