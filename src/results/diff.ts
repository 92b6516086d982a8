import type { NameClash } from "../compare/collisions/name-clashes.js";
import type { Breaking } from "../compare/diff/breaking.js";
import type { Bump } from "../compare/diff/bump.js";
import type { Verdict } from "../compare/diff/verdict.js";
import type { ChangeView } from "../compare/types/change.js";
import type { Position } from "../model/order.js";
import type { ApiChange, ApiJudgement } from "../model/release.js";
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
  /** Of a named type. */
  readonly name?: string;
}

export interface DiffSide {
  readonly target: string;
  readonly packages: readonly PackageView[];
}

export interface ExportChange {
  readonly package: string;
  readonly path: string;
}

export type { Bump } from "../compare/diff/bump.js";
export type { ApiChangeKind, ApiVerdict, Proof, UnjudgedExport } from "../model/release.js";

export interface ReleaseChange extends ApiChange {
  /** It is in the file of accepted breaks, and fails nothing. */
  readonly accepted?: true;
}

/** One package's new version, judged against its old one. */
export interface PackageRelease extends Omit<ApiJudgement, "files" | "removed" | "added" | "changes"> {
  readonly package: string;
  readonly from: string;
  /** Null for a package that is gone. */
  readonly to: string | null;
  readonly private: boolean;
  readonly bump: Bump;
  /** Breaks first, and among them those that reach most exports. */
  readonly changes: readonly ReleaseChange[];
}

export interface DiffResult extends Result {
  readonly left: DiffSide;
  readonly right: DiffSide;
  /** The sides are versions of the same packages, and left is taken for the older. */
  readonly versions: boolean;
  /** Between versions: how many exports the older has. */
  readonly exports?: number;
  /** Between versions of which neither is a snapshot or an assembly. */
  readonly releases?: readonly PackageRelease[];
  readonly pairs: readonly DiffPair<ShapeView>[];
  /** The pairs of which a side is not an anonymous shape: a named type, a schema or a union. */
  readonly namedPairs: readonly DiffPair<TypeView>[];
  readonly onlyLeft: readonly ShapeView[];
  readonly onlyRight: readonly ShapeView[];
  readonly removedExports: readonly ExportChange[];
  readonly addedExports: readonly ExportChange[];
  readonly nameClashes: readonly NameClash[];
  /** What limited the comparison. */
  readonly notes: readonly string[];
}
