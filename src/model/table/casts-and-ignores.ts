/** What analysis records for `check` alone. */
import type { Position, Span } from "../order.js";
import type { TypeRef } from "../types/types.js";

/** An erased value that is asserted back to a shape which none of its producers fits. */
export interface Cast extends Span {
  readonly asserted: TypeRef;
  readonly producers: readonly Producer[];
}

export interface Producer extends Position {
  readonly type: TypeRef;
  /** Why it does not fit, as in `it has no name`. */
  readonly misfit: string;
}

/** An `anoninspect-ignore` comment. */
export interface Suppression extends Position {
  readonly scope: "next-line" | "file";
  /** None means every rule. */
  readonly rules: readonly string[];
}
