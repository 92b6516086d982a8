/**
 * A shape's id holds the declarations that it names, so it moves when an import starts or ceases to resolve, or when a
 * file is found to belong to another package. A version 1 entry is then recognised by its subject.
 */
import type { BaselineEntry } from "../../model/gate/finding.js";
import { keyOf, LIB, reachableTypes } from "../../model/types/types.js";
import type { Violation } from "../rule.js";
import { memberNames } from "./member-names.js";

/** For an entry of the violation's file and rule, whose id matches nothing. */
export function isMovedFrom(violation: Violation, entry: BaselineEntry): boolean {
  if (!entry.subject.startsWith("{") || !violation.subject.startsWith("{")) return false;
  if (/\bunresolved\b/.test(entry.subject)) return memberNames(entry.subject) === memberNames(violation.subject);
  return entry.subject === violation.subject.replace(/\bunresolved /g, "") && namesDeclarations(violation);
}

/** The id of a shape of primitives and standard types cannot move, so another id is another shape. */
function namesDeclarations({ package: { shapes, types }, id }: Violation): boolean {
  const ids = id.split(" ");
  const roots = shapes.filter(({ structuralId }) => ids.includes(structuralId)).map(({ type }) => type);
  return Object.values(reachableTypes(types, [...roots, ...ids.filter((ref) => keyOf(ref) in types)])).some(
    ({ node }) => node.kind === "unresolved" || (node.kind === "named" && node.declaration.package !== LIB),
  );
}
