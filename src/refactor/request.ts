/** What a refactoring is asked and what it answers, as plain data. Every path here is absolute. */
import { InspectError } from "../model/error.js";
import type { Position } from "../model/order.js";
import type { Progress } from "../model/progress.js";
import type { NamedType } from "../model/table/table.js";
import type { Workspace } from "../workspace/packages/workspace.js";
import type { PackagePlan } from "../workspace/plan.js";

export interface WantedSite extends Position {
  /** An inline object type, an inline union of literals, or the name of a declaration that is to give way to another. */
  readonly kind: "shape" | "union" | "declaration";
}

export type Goal =
  | { readonly kind: "declare"; readonly name: string; readonly into?: string; readonly alias: boolean }
  /** Several twins may have the name that was given. */
  | { readonly kind: "use"; readonly twins: readonly NamedType[] };

export interface Request {
  readonly workspace: Workspace;
  /** Those of the target. */
  readonly plans: readonly PackagePlan[];
  readonly sites: readonly WantedSite[];
  readonly goal: Goal;
  readonly onCheck?: (progress: Progress) => void;
}

export interface RewrittenSite extends Position {
  /** What stands there now. */
  readonly text: string;
}

export interface SkippedSite extends Position {
  readonly reason: string;
}

/** One way to reach the goal. It has not been type-checked. */
export interface Proposal {
  readonly type: { readonly name: string; readonly kind: NamedType["kind"]; readonly file: string };
  /** The new text of each file. */
  readonly texts: ReadonlyMap<string, string>;
  readonly rewritten: readonly RewrittenSite[];
  readonly skipped: readonly SkippedSite[];
  readonly notes: readonly string[];
}

/** One way is barred, and another may be open. The message is a clause: the cause, then what would remove it. */
export class Obstacle extends InspectError {}

export function orObstacle<T>(attempt: () => T): T | Obstacle {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Obstacle) return error;
    throw error;
  }
}
