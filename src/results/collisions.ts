import type { Collision } from "../compare/collisions/collision.js";
import type { NameClash, VersionClash } from "../compare/collisions/name-clashes.js";
import type { Copy } from "../compare/declared/copy.js";
import type { Tie } from "../compare/evidence/evidence.js";
import type { Importability } from "../compare/query/equal-named-types.js";
import type { ChangeView } from "../compare/types/change.js";
import type { Position } from "../model/order.js";
import type { NamedTypeView, Result } from "./views.js";

export interface CollisionsResult extends Result {
  /** The most worthwhile first, and the minor ones last. */
  readonly collisions: readonly CollisionView[];
  readonly nameClashes: readonly NameClash[];
  readonly versionClashes: readonly VersionClash[];
  /** Shapes that could not be judged. */
  readonly incomplete: number;
  /** By `minorUpTo`. Then `nameClashes` is empty, and `incomplete` counts only literals that could have collided. */
  readonly minorLeftOut?: true;
}

export interface CollisionSite extends Position {
  readonly package: string;
  readonly owner: string;
}

/** One side of a collision: a shape, a declared type, a schema or a union, or for initializers one key order. */
export interface CollidingShape {
  /** Absent for initializers. */
  readonly id?: string;
  /** What it is, unless it is a shape or initializers. */
  readonly form?: Copy["form"] | "folder" | "route" | "call";
  /** What it is declared as. */
  readonly name?: string;
  readonly text: string;
  readonly sites: readonly CollisionSite[];
}

export interface CollisionView {
  readonly kind: Collision["kind"];
  readonly score: number;
  readonly minor: boolean;
  /** One sentence. */
  readonly summary: string;
  /** Why the sides are taken for one thing. */
  readonly tie?: Tie;
  readonly shapes: readonly CollidingShape[];
  /** Between the first two of `shapes`. */
  readonly changes: readonly ChangeView[];
  /** With whether the first site can import each. */
  readonly twins: readonly (NamedTypeView & Importability)[];
  /** The arguments of the `extract` command that fixes it, less the target. */
  readonly extract?: readonly string[];
}
