/** The project that the stored files beside this one were made from. Editing it would unpin them. */
import { monorepo } from "../support/project.js";

const EVERY_NODE = `
import type { Gone } from "not-installed";
import type { User } from "core";
export interface Box<T> { value: T }
export enum Level { Low, High }
export class Clock { now = 0 }
export type Json = string | Json[];
export namespace Outer { export interface Inner { a: 1 } }
declare const tag: unique symbol;
const loop = { self() { return loop; } };
export declare const primitives: { s: string; n: number; b: boolean; i: bigint; y: symbol; o: object; z: null; u: undefined; v: void; e: never; a: any; k: unknown };
export declare const literals: { s: "a"; n: -1; i: 2n; t: true };
export declare const arrays: { a: string[]; r: readonly number[]; t: [a: string, b?: number, ...rest: boolean[]]; f: readonly [1, 2] };
export declare const sets: { u: "b" | "a" | null; i: User & { extra: 1 } };
export declare const modifiers: { readonly a?: string; nested: { z: 1; a: 2 } };
export declare const keys: { (n: number): string; new (): Clock; [key: string]: unknown; [Symbol.iterator](): void; [tag]: 1 };
export declare const functions: { f<T extends User>(this: Clock, a: T, b?: 1, ...c: 2[]): T; is(x: unknown): x is string; c: new () => Clock };
export declare const named: { d: Date; u: User; b: Box<string>; l: Level; m: Level.Low; c: typeof Clock; j: Json; n: Outer.Inner; p: Partial<User> };
export declare function operators<T, K extends keyof T, S extends string>(o: { k: keyof T; i: T[K]; c: T extends string ? 1 : 2; m: { [P in keyof T]?: T[P] }; t: \`a\${S}\`; u: Uppercase<S> }): void;
export declare const unresolved: { g: Gone; all: Gone[] };
export const spread = <T extends object>(rest: T) => ({ ...rest, id: 1, 2: "two" });
export const frozen = { a: 1, b: ["x"] } as const;
export function local() { interface Row { n: 1 } const row: { r: Row } = { r: { n: 1 } }; return row.r.n; }
`;

const EVERY_RULE = `
import type { User } from "core";
export function first(query: { page: number; size: number; owner: User }) { return query; }
export function second(query: { page: number; size: number; owner: User }) { return query; }
export function third(query: { size: number; page: number; owner: User }) { return query; }
export function draw(at: { x: number; y: number }, to: { x: number; y: number }, by: { x: number; y: number }) {}
export function greet(user: { id: string; name: string; admin: boolean }) { return user; }
export function bill(order: { orderId: string; total: string; paid: boolean }) { return order; }
export interface Invoice { ref: string; total: string; lines?: string[] }
function session(): unknown { return { name: "guest" }; }
export const who = (session() as { displayName: string }).displayName;
declare function render(data: unknown): void;
render({ title: "a", body: "b" });
render({ body: "b", title: "a" });
render({ title: "c", body: "d" });
// anoninspect-ignore-next-line named-twin
export const nothing = 1;
`;

const CORE = `
export interface User { id: string; name: string; admin: boolean }
export interface Invoice { ref: string; total: number; lines: string[] }
export function charge(order: { orderId: string; total: number; paid: boolean }) { return order; }
`;

const CONFIG = {
  version: 1,
  maxWarnings: 0,
  rules: {
    "member-order": "warn",
    "exported-anonymous": "warn",
    "required-members": ["error", { calls: [{ function: "render", members: ["lang"] }] }],
    "must-match": ["error", { pairs: [{ left: "core#Invoice", right: "app#Invoice" }] }],
  },
};

export function releasedProject(files = {}) {
  return monorepo(
    {
      core: { "index.ts": CORE },
      app: {
        manifest: { dependencies: { core: "*" } },
        "index.ts": 'export * from "./nodes";\nexport * from "./rules";\n',
        "nodes.ts": EVERY_NODE,
        "rules.ts": EVERY_RULE,
      },
    },
    { "anoninspect.json": CONFIG, ...files },
  );
}
