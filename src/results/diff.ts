import type { NameClash } from "../compare/collisions/name-clashes.js";
import type { Breaking } from "../compare/diff/breaking.js";
import type { Verdict } from "../compare/diff/verdict.js";
import type { ChangeView } from "../compare/types/change.js";
import type { Position } from "../model/order.js";
import type { Usage } from "../model/table/table.js";
import type { Assignable } from "../model/types/assignability.js";
import type { PackageView, Result, ShapeView } from "./views.js";

export interface DiffChange extends ChangeView {
  /** `address.zip: string vs number` */
  readonly message: string;
  /** Only between versions. Null where the compiler could not say. */
  readonly breaking?: Breaking;
}

export interface DiffPair<T> {
  readonly verdict: Verdict;
  readonly left: T;
  readonly right: T;
  readonly changes: readonly DiffChange[];
  readonly assignable: Assignable;
  /** These three only between versions, for what consumers can reach. */
  readonly path?: string;
  readonly usage?: Usage;
  readonly breaking?: Breaking;
}

/** A named type or a union that a package exposes. */
export interface TypeView extends Position {
  readonly text: string;
}

export interface DiffSide {
  readonly target: string;
  readonly packages: readonly PackageView[];
}

export interface ExportChange {
  readonly package: string;
  readonly path: string;
}

export interface DiffResult extends Result {
  readonly left: DiffSide;
  readonly right: DiffSide;
  /** The sides are versions of the same packages, and left is taken for the older. */
  readonly versions: boolean;
  readonly pairs: readonly DiffPair<ShapeView>[];
  /** Between versions, the pairs of which a side is not an anonymous shape. */
  readonly namedPairs: readonly DiffPair<TypeView>[];
  readonly onlyLeft: readonly ShapeView[];
  readonly onlyRight: readonly ShapeView[];
  readonly removedExports: readonly ExportChange[];
  readonly addedExports: readonly ExportChange[];
  readonly nameClashes: readonly NameClash[];
  /** What limited the comparison. */
  readonly notes: readonly string[];
}
