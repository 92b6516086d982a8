/** What only the compiler can answer, as plain data. */
import type { Position } from "../order.js";
import type { TypeRef } from "./types.js";

/** Where to find a type again. Its `type` lets the finder make sure that it is the one in the table. */
export type Handle = { readonly package: string; readonly type: TypeRef } & (
  | { readonly kind: "site" | "named"; readonly at: Position }
  /** With `whole`, all that can stand at the path, and not the one arm. */
  | { readonly kind: "exposure"; readonly key: string; readonly whole?: boolean }
);

/** A member's name, or the elements of an array. */
export type PathStep = string | typeof ELEMENT;
export const ELEMENT = null;

export interface AssignabilityQuestion {
  readonly left: Handle;
  readonly right: Handle;
  /** Asks about this part of each, and not the whole. */
  readonly access?: readonly PathStep[];
}

/** Null where it cannot be known. */
export interface Assignable {
  readonly leftToRight: boolean | null;
  readonly rightToLeft: boolean | null;
}

export const NOT_KNOWN: Assignable = { leftToRight: null, rightToLeft: null };
