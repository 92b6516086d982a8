import type { Position } from "../model/order.js";
import type { NamedType } from "../model/table/table.js";
import type { Result } from "./views.js";

export interface ExtractResult extends Result {
  readonly structuralId: string;
  readonly type: {
    readonly name: string;
    readonly kind: NamedType["kind"];
    readonly file: string;
    /** False with `use`. */
    readonly declared: boolean;
  };
  /** At their positions before the edits, each with the text that replaces it. */
  readonly rewritten: readonly (Position & { readonly text: string })[];
  readonly skipped: readonly (Position & { readonly reason: string })[];
  readonly changes: readonly { readonly file: string; readonly created: boolean }[];
  /** A unified diff of all the changes. */
  readonly diff: string;
  /** The folder that the paths in `diff` start from, relative to the current one. */
  readonly diffFolder: string;
  /** How many files were type-checked with the edits in place. */
  readonly checked: number;
  readonly written: boolean;
  readonly notes: readonly string[];
}
