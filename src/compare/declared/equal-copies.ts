/** Sorts copies into variants: sets whose types are equal, inside the named types that they mention too. */
import { groupBy } from "../../model/order.js";
import type { Table } from "../../model/table/table.js";
import { declarationKey, entryOf, isComplete, keyOf, membersOf, structuralRef } from "../../model/types/types.js";
import { isDifference } from "../types/change.js";
import { Comparer } from "../types/comparer.js";
import { recordLookup, type Definition, type TypeLookup } from "../types/type-lookup.js";
import type { Copies, Copy } from "./copy.js";

/** Copies with the same parts are tried against this many variants, so that the work stays linear. */
const MOST_TRIED = 12;

/** Compares types of one table, and sees inside its declarations. */
export function comparerFor(table: Table, copies: readonly Copy[]): Comparer {
  const records = recordLookup(table);
  const declared = groupBy(
    copies.flatMap((copy) => definitionOf(copy) ?? []),
    ({ named }) => declarationKey(named.declaration),
  );
  const lookup: TypeLookup = {
    define: (from, declaration) => {
      const all = declared.get(declarationKey(declaration));
      return all?.find((definition) => definition.package === from) ?? all?.[0] ?? records.define(from, declaration);
    },
  };
  return new Comparer({ left: lookup, right: lookup, deep: false });
}

/** A declared copy as the named type that it is. */
export function definitionOf({ package: pkg, written, form, type }: Copy): Definition | undefined {
  if (!written?.declaration || (form !== "interface" && form !== "alias" && form !== "enum")) return undefined;
  const { declaration, scope = "file", file, line, column } = written;
  return {
    package: pkg,
    named: { declaration, kind: form, file, line, column, typeParameters: [], body: type, scope },
  };
}

export function variantsOfCopies(copies: readonly Copy[], comparer: Comparer): Copies[] {
  return [...groupBy(copies, ({ family, parts }) => JSON.stringify([family, parts])).values()].flatMap(
    (alike): Copies[] => {
      if (alike.length === 1 || alike[0].family === "values") return [alike];
      const variants: [Copy, ...Copy[]][] = [];
      // Unknown is never equal, so an incomplete type stays alone.
      const identical = groupBy(alike, (copy) =>
        isComplete(copy.package.types, copy.type) ? keyOf(structuralRef(copy.package.types, copy.type)) : copy,
      );
      for (const group of identical.values()) {
        const equal = variants.slice(0, MOST_TRIED).find(([first]) => areEqual(first, group[0], comparer));
        if (equal) equal.push(...group);
        else variants.push(group);
      }
      return variants;
    },
  );
}

const outlines = new WeakMap<Copy, string>();

/** Equal for equal types, and far cheaper than saying how they differ: how many parameters each method and callback takes. */
function outlineOf(copy: Copy): string {
  let outline = outlines.get(copy);
  if (outline === undefined) {
    const { types } = copy.package;
    const functions = membersOf(types, copy.type).flatMap(({ name, type }) => {
      const { node } = entryOf(types, type);
      if (node.kind !== "function") return [];
      return `${name} ${node.signatures.map((one) => `${one.typeParameters.length}/${one.parameters.length}`).join()}`;
    });
    outlines.set(copy, (outline = functions.sort().join()));
  }
  return outline;
}

function areEqual(a: Copy, b: Copy, comparer: Comparer): boolean {
  if (outlineOf(a) !== outlineOf(b)) return false;
  return comparer.compare(a, b).every((change) => !isDifference(change) && change.kind !== "unknown");
}
