/**
 * Under format version 1, three rules reported whatever passed their thresholds of size. They now ask for a tie as well,
 * and see more shapes. Comparing the two results keeps old baselines and ignore comments in use, and marks what is new.
 */
import { locate, type PackageTable } from "../../model/table/table.js";
import type { Violation } from "../rule.js";

export function againstSizeAlone(found: readonly Violation[], bySize: readonly Violation[]): Violation[] {
  const before = new Map(bySize.map((violation) => [locate(violation.at), violation]));
  const now = new Set(found.map(({ at }) => locate(at)));
  return [
    ...found.map((violation): Violation => {
      const former = before.get(locate(violation.at));
      return former ? { ...violation, formerIds: [former.id] } : { ...violation, introduced: 2 };
    }),
    ...bySize.filter(({ at }) => !now.has(locate(at))).map((violation): Violation => ({ ...violation, dormant: true })),
  ];
}

/** Under format version 1, the projects of an Nx or Deno workspace were one package. */
export function formerPackagesOf(items: readonly { readonly package: PackageTable }[]): number {
  const projects = new Set(items.flatMap((item) => item.package.partOf ?? []));
  return new Set(items.map(({ package: pkg }) => pkg.partOf ?? (projects.has(pkg.name) ? pkg.name : pkg))).size;
}

/** Someone who lowers a threshold asks for the small shapes that a tie would hide, unless they set `onlyRelated` too. */
export function needsTie<Options extends { readonly onlyRelated?: boolean }>(
  options: Options,
  defaults: Options,
): boolean {
  const keys = Object.keys(defaults) as (keyof Options)[];
  return options.onlyRelated ?? !keys.some((key) => options[key] < defaults[key]);
}
