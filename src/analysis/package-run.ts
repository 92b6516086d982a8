import type { Earlier } from "../model/table/facts.js";
import type { LeftOut } from "../model/table/file-counts.js";
import type { Demand } from "../model/table/name-index.js";
import type { Facets } from "../model/table/table.js";
import type { MutableTypes } from "../model/types/type-builder.js";
import type { Workspace } from "../workspace/packages/workspace.js";
import type { PackagePlan } from "../workspace/plan.js";
import type { Environment } from "./program/load-program.js";
import type { SharedImports } from "./program/shared-imports.js";

export interface Job {
  readonly workspace: Workspace;
  readonly plan: PackagePlan;
  readonly facets: Facets;
  /** With `matchingLiterals`: the literals to type. */
  readonly demand?: Demand;
  /** The result of an earlier run with the same facets. What still holds of it is kept. */
  readonly earlier?: Earlier;
}

/** What the programs of one package share, and add to. */
export interface PackageRun extends Job {
  /** See `bare-program.ts`. */
  readonly isBare: boolean;
  readonly environment: Environment;
  readonly sharedImports: SharedImports;
  readonly types: MutableTypes;
  /** Files of the plan that no tsconfig includes, and that no program has imported so far. */
  readonly unread: Set<string>;
  /** Files that a program has taken for its own. */
  readonly seen: Set<string>;
  /** Files of the plan that turned out not to be source. */
  readonly leftOut: LeftOut[];
  /** The entry points that no program has held so far. */
  readonly entries: Map<string, string>;
  /** The `declarationKey` of each named type that has been described. */
  readonly described: Set<string>;
  readonly onFile: () => void;
}
