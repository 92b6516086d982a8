/** The judgement of one package's new version against its old one, as plain data. */
import type { Position } from "./order.js";

export type ApiChangeKind =
  | "package-removed"
  | "entry-removed"
  | "entry-added"
  | "entry-untyped"
  | "module-format"
  | "export-removed"
  | "export-added"
  | "value-removed"
  | "type-removed"
  | "declaration-kind"
  | "type"
  | "member-removed"
  | "member-added"
  | "optional"
  | "readonly"
  | "visibility"
  | "abstract"
  | "method"
  | "enum-value"
  | "parameter-added"
  | "parameter-removed"
  | "parameter-required"
  | "signature-removed"
  | "signature-added"
  | "type-parameters"
  | "type-guard"
  | "unresolved"
  | "too-large";

/** `proven` and `unproven` are breaks, with and without a consumer that shows them. */
export type ApiVerdict = "proven" | "unproven" | "not-judged" | "compatible";

/** Consumer code that compiles against the old version under `strict`, and not against the new one. */
export interface Proof {
  /** `consumer.cts` for a CommonJS consumer. */
  readonly file: string;
  readonly code: string;
  /** What it needs in its tsconfig beside `strict`. */
  readonly compilerOptions: Readonly<Record<string, string | readonly string[]>>;
  /** The compiler that gets these declarations, where `typesVersions` gives the newest one others. */
  readonly typescript?: string;
  readonly error: { readonly code: number; readonly line: number; readonly message: string };
}

/** One cause, at the declaration that changed. */
export interface ApiChange {
  /** Made of the kind, the subject and the two types, and of no wording or position. */
  readonly id: string;
  readonly kind: ApiChangeKind;
  readonly verdict: ApiVerdict;
  /** `Options.retry`, `connect(url)`, `getUser().id` */
  readonly subject: string;
  readonly message: string;
  /** In the new version if it is declared there, and else in the old. */
  readonly at: Position & { readonly side: "left" | "right" };
  /** How many exports lead to it, and the nearest of them. */
  readonly reach: number;
  readonly exports: readonly string[];
  /** The conditions of `exports` under which alone it shows. */
  readonly conditions?: readonly string[];
  readonly proof?: Proof;
}

export interface UnjudgedExport {
  readonly export: string;
  readonly reason: string;
}

export interface ApiJudgement {
  /** Of the old version: each subpath that has a file behind it. */
  readonly entryPoints: number;
  /** Of the old version, with the members of namespaces, and without those marked `@internal`. */
  readonly exports: number;
  readonly internal: number;
  /** How many of their own files the two versions' entry points lead to. */
  readonly files: number;
  readonly removed: readonly string[];
  readonly added: readonly string[];
  readonly notJudged: readonly UnjudgedExport[];
  /** Packages that were not found. Their types are taken to be the same where both versions spell them alike. */
  readonly assumedUnchanged: readonly string[];
  readonly changes: readonly ApiChange[];
}

export function isBreak({ verdict }: Pick<ApiChange, "verdict">): boolean {
  return verdict === "proven" || verdict === "unproven";
}
