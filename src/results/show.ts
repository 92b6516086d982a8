import type { Tie } from "../compare/evidence/evidence.js";
import type { Importability } from "../compare/query/equal-named-types.js";
import type { ChangeView } from "../compare/types/change.js";
import type { Position } from "../model/order.js";
import type { CollidingShape } from "./collisions.js";
import type { NamedTypeView, PackageView, Result, ShapeView } from "./views.js";

/** Another shape, in brief. */
export interface RelatedShape {
  readonly id: string;
  readonly package: string;
  readonly template: string;
  readonly text: string;
  readonly sites: number;
}

export interface ShownShape extends ShapeView {
  readonly package: PackageView;
  /** The other instantiations of its template. */
  readonly instantiations: readonly RelatedShape[];
  /** Shapes with the same members: in another package, or in another order. */
  readonly equals: readonly RelatedShape[];
  /** Named types with the same members, and whether the first site could use them. */
  readonly twins: readonly (NamedTypeView & Importability)[];
  /** For a type read from an assembly: why it is taken to be anonymous. */
  readonly evidence?: readonly string[];
  readonly internalsVisibleTo?: readonly string[];
}

export interface ShownInitializer extends Position {
  readonly package: PackageView;
  readonly declaredType: string;
  readonly declaredAt?: Position;
  readonly keys: readonly string[];
}

/** A template that an assembly declares and never closes over actual types. */
export interface ShownTemplate {
  readonly package: PackageView;
  readonly name: string;
  readonly members: readonly string[];
  readonly evidence: readonly string[];
}

/** A declaration, a schema or an inline union. */
export interface ShownType extends CollidingShape {
  readonly package: PackageView;
  readonly equals: readonly CollidingShape[];
  /** The pairs that it is a side of, and that no longer agree. */
  readonly drifted: readonly {
    readonly left: CollidingShape;
    readonly right: CollidingShape;
    readonly tie: Tie;
    readonly changes: readonly ChangeView[];
  }[];
}

export interface ShowResult extends Result {
  readonly types?: readonly ShownType[];
  readonly shapes: readonly ShownShape[];
  readonly templates: readonly ShownTemplate[];
  readonly initializer?: ShownInitializer;
}
