import type { ContractMismatch } from "../contracts/mismatches.js";
import type { CopiedFolder } from "../declared/copied-folders.js";
import type { Drift } from "../declared/drift.js";
import type { Repeat } from "../declared/repeats.js";
import type { Tie, Worth } from "../evidence/evidence.js";
import type { Conflict } from "./conflicts.js";
import type { Duplicate } from "./duplicates.js";
import type { Orders } from "./member-orders.js";
import type { TwinCollision } from "./twins.js";

export const COLLISION_KINDS = ["duplicate", "order", "conflict", "near-miss", "twin", "name-clash"] as const;

export type CollisionKind = (typeof COLLISION_KINDS)[number];

interface Ranked {
  /** Roughly the member declarations that fixing it would save or bring into line. */
  readonly score: number;
  /** True, but seldom worth a change. Text leaves these out unless asked. */
  readonly minor: boolean;
  readonly tie?: Tie;
}

export interface Thresholds {
  readonly minMembers: number;
  /** Of a duplicate. */
  readonly minSites: number;
}

export type Collision = Ranked &
  (
    | ({ readonly kind: "duplicate" } & Duplicate)
    | ({ readonly kind: "order" } & Orders)
    | ({ readonly kind: "conflict" | "near-miss" } & Conflict)
    | ({ readonly kind: "twin" } & TwinCollision)
    | { readonly kind: "duplicate" | "twin"; readonly repeat: Repeat }
    | { readonly kind: "duplicate"; readonly folder: CopiedFolder }
    | { readonly kind: "conflict" | "near-miss"; readonly drift: Drift }
    | { readonly kind: "conflict"; readonly mismatches: readonly [ContractMismatch, ...ContractMismatch[]] }
  );

/** The copies beyond the first. Past a few, each further one adds less, and past a dozen nothing. */
export function surplus(copies: number): number {
  return copies <= 4 ? copies - 1 : 3 * Math.sqrt(Math.min(copies - 1, 12) / 3);
}

/** What ties the sides counts for more than their size. */
export function byWorth(worth: Worth, score: number): Pick<Ranked, "score" | "minor"> {
  return { score: worth === "finding" ? score : score / 4, minor: worth === "minor" };
}

/** Copies that cannot import from one place cost more to merge, and are more often meant. */
export const APART = 0.25;
