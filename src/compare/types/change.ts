import type { PathStep } from "../../model/types/assignability.js";
import type { Member } from "../../model/types/types.js";
import { textOf, type Typed } from "./type-lookup.js";

/**
 * `interchangeable` marks two declarations, or a declaration and an anonymous type, that have the same inside.
 * `declaration` says where two named types of one spelling are declared, beside the changes inside them.
 * `unknown` marks a part that could not be compared. None of the three is a difference.
 */
export type ChangeKind =
  | "type"
  | "optional"
  | "readonly"
  | "added"
  | "removed"
  | "renamed"
  | "order"
  | "declaration"
  | "interchangeable"
  | "unknown";

/** One step of a change's path. A member's `name` is spelled as in the path, with its quotes or brackets. */
export type ChangeStep =
  | { readonly kind: "member"; readonly name: string }
  | { readonly kind: "element"; readonly index?: number }
  | { readonly kind: "parameter" | "type-argument"; readonly index: number }
  | { readonly kind: "this" | "result" };

export interface ChangeView {
  /** `address.zip`, `items[].id`, `onDone(#0)`. Empty for the type as a whole. */
  readonly path: string;
  /** The path as data. */
  readonly steps: readonly ChangeStep[];
  readonly kind: ChangeKind;
  /** What each side has there, in words. */
  readonly left: string;
  readonly right: string;
  /** The outermost named type that the change is inside. */
  readonly within?: string;
}

export interface Change extends ChangeView {
  /** The start of the path, as far as it leads through members and elements only. */
  readonly access: readonly PathStep[];
  /** `access` is the whole path. */
  readonly direct: boolean;
  /** Of a change to a member: each side's, if it has one. */
  readonly members?: readonly [Member | undefined, Member | undefined];
  /** Of a `type` change. */
  readonly types?: readonly [Typed, Typed];
}

export function isDifference({ kind }: ChangeView): boolean {
  return !["order", "declaration", "interchangeable", "unknown"].includes(kind);
}

/** A member of the shape itself was added, dropped or respelled. */
export function changesNames(change: Change): boolean {
  return change.direct && change.access.length === 1 && ["added", "removed", "renamed"].includes(change.kind);
}

export function viewChange({ path, steps, kind, left, right, within }: Change): ChangeView {
  return { path, steps, kind, left, right, ...(within !== undefined && { within }) };
}

/** `address.zip: string vs number` */
export function describeChange({ path, kind, left, right, within }: Omit<ChangeView, "steps">): string {
  const subject = path !== "" ? `${path}: ` : within === undefined ? "" : `in ${within}: `;
  switch (kind) {
    case "added":
      return `${subject}absent vs ${right}`;
    case "removed":
      return `${subject}${left} vs absent`;
    case "renamed":
      return `${path === left ? "" : subject}${left} vs ${right}`;
    case "order":
      return `${subject}order (${left}) vs (${right})`;
    case "interchangeable":
      return `${subject}${left} and ${right} are declared apart, but interchangeable`;
    case "unknown":
      return `${subject}cannot compare ${left === right ? left : `${left} with ${right}`}`;
    case "declaration":
    case "type":
    case "optional":
    case "readonly":
      return `${subject}${left} vs ${right}`;
  }
}

export function change(kind: ChangeKind, left: string, right: string): Change {
  return { path: "", steps: [], kind, left, right, access: [], direct: true };
}

export function typeChange(left: Typed, right: Typed): Change {
  return { ...change("type", textOf(left), textOf(right)), types: [left, right] };
}

export function textOfStep(step: ChangeStep): string {
  switch (step.kind) {
    case "member":
      return step.name;
    case "element":
      return `[${step.index ?? ""}]`;
    case "parameter":
      return `(#${step.index})`;
    case "type-argument":
      return `<${step.index}>`;
    case "this":
      return "(this)";
    case "result":
      return "()";
  }
}

/** The changes of a part, as seen from the whole. Without `access`, the part is not a member or an element. */
export function under(
  step: ChangeStep | undefined,
  changes: readonly Change[],
  access?: readonly PathStep[],
): Change[] {
  const text = step ? textOfStep(step) : "";
  return changes.map((inner) => {
    const rest = inner.path;
    const joiner = text !== "" && rest !== "" && !/^(?:\[\d*\]|\(|<)/.test(rest) ? "." : "";
    const placed = { ...inner, path: `${text}${joiner}${rest}`, steps: step ? [step, ...inner.steps] : inner.steps };
    return access ? { ...placed, access: [...access, ...inner.access] } : { ...placed, access: [], direct: false };
  });
}
