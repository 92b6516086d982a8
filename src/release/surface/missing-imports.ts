import type { ts } from "ts-morph";
import { unresolvedImportsOf } from "../../analysis/program/diagnostics.js";
import { isObject } from "../../workspace/disk/json.js";
import { splitSpecifier } from "../../workspace/packages/manifest.js";
import type { Both } from "../compare/comparison.js";
import type { Compiled } from "./exports.js";

/** The imports of a file that lead to no types. */
export function missingIn({ loaded }: Compiled, source: ts.SourceFile): string[] {
  return unresolvedImportsOf(loaded, source).map(({ specifier }) => specifier.text);
}

/** A missing file of the package, or a missing package that the versions ask for differently, may hide any change. */
export function isInDoubt(sides: Both<Compiled>, specifier: string): boolean {
  const [name] = splitSpecifier(specifier);
  const rangeIn = ({ version: { owner } }: Compiled): unknown =>
    [owner.manifest.dependencies, owner.manifest.peerDependencies].filter(isObject).find((field) => name in field)?.[
      name
    ];
  return /^[.#~]|^@\//.test(specifier) || rangeIn(sides.before) !== rangeIn(sides.after);
}
