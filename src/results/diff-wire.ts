/** What `diff` adds to its result when one side is a .NET server and the other is its TypeScript client. */
import type { Match } from "../compare/diff/wire/judge-pair.js";
import type { CallCounts } from "../compare/diff/wire/pair-routes.js";
import type { DiffChange, DiffPair, DiffResult, TypeView } from "./diff.js";
import type { ShapeView } from "./views.js";

export interface WireChangeView extends DiffChange {
  /** Of a missing member: those that are sent beside it and not read. */
  readonly unread?: readonly string[];
  /** Another pair tells the same difference, between the same two types. */
  readonly repeated?: true;
}

export interface WirePairView<T> extends DiffPair<T>, Pick<Match, "pairedBy" | "sender" | "route"> {
  readonly changes: readonly WireChangeView[];
  /** It conflicts only in that the server may send null, or nothing, where the client allows none. */
  readonly onlyNulls?: true;
}

export interface WireTypeView extends TypeView {
  /** What its author calls it. */
  readonly name?: string;
  /** In an assembly, whose positions have line 0: the class or the action. */
  readonly owner?: string;
}

export interface WireDiffResult extends DiffResult {
  readonly wire: {
    readonly server: "left" | "right";
    /** The client's typed requests. */
    readonly calls: CallCounts;
  };
  readonly pairs: readonly WirePairView<ShapeView>[];
  readonly namedPairs: readonly WirePairView<WireTypeView>[];
}

export function isWireDiff(result: DiffResult): result is WireDiffResult {
  return "wire" in result;
}
