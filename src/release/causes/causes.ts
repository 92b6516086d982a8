/** Gathers the differences that have one cause. */
import { ts } from "ts-morph";
import { hash } from "../../model/hash.js";
import { groupBy } from "../../model/order.js";
import type { ApiChangeKind } from "../../model/release.js";
import type { Both, Effect } from "../compare/comparison.js";
import { spellingOf } from "../declarations.js";
import type { Compiled, Export } from "../surface/exports.js";
import { isInDoubt, missingIn } from "../surface/missing-imports.js";
import type { Occurrence, Walked } from "../walk.js";
import { blame, sitesOf, writtenAt, type Blame } from "./blame.js";
import { describe, textsOf } from "./describe.js";

export interface Cause extends Both<ts.Node | undefined> {
  readonly id: string;
  readonly kind: ApiChangeKind;
  readonly effect: Effect;
  readonly subject: string;
  readonly message: string;
  /** Those with the cause's effect, the shortest way first. */
  readonly occurrences: readonly Occurrence[];
  readonly exports: readonly Export[];
}

const EFFECTS: readonly Effect[] = ["breaks", "unsure", "harmless"];
const ABOUT_THE_NAME: readonly ApiChangeKind[] = ["export-removed", "export-added", "value-removed", "type-removed"];

export function idOf(...parts: readonly string[]): string {
  return hash(JSON.stringify(parts));
}

export function causesOf(sides: Both<Compiled>, { occurrences, reaching }: Walked): Cause[] {
  const all = occurrences.flatMap((found) => {
    const occurrence = found.difference.kind === "unresolved" ? judgeUnresolved(sides, found) : found;
    return occurrence ? { occurrence, ...blame(sides, occurrence) } : [];
  });
  // Values may lead to an alias that leaves no trace in their types. Then they say which way it travels.
  const traced = new Set(
    all.flatMap(({ occurrence, types, before }) => (types && !occurrence.root.assumed ? before : [])),
  );
  const blamed = all.filter(({ occurrence, before }) => !occurrence.root.assumed || !traced.has(before));
  const keyOf = ({
    occurrence: { difference },
    subject,
    before,
    after,
    types,
  }: Blame & { occurrence: Occurrence }): string => {
    // Overloads have one name, so their spelling tells them apart.
    const isPart = (node: ts.Node | undefined): node is ts.Node =>
      node !== undefined && (ts.isParameter(node) || ts.isTypeParameterDeclaration(node) || ts.isFunctionLike(node));
    const spelled = [before, after].map((node) =>
      isPart(node) && difference.kind !== "member-removed" ? spellingOf(node) : "",
    );
    return JSON.stringify([types ? "type" : difference.kind, subject, spelled]);
  };
  const causes = [...groupBy(blamed, keyOf).values()].map((group): Cause => {
    const effect =
      EFFECTS.find((worst) => group.some(({ occurrence }) => occurrence.difference.effect === worst)) ?? "harmless";
    const [first = group[0], ...rest] = group
      .filter(({ occurrence }) => occurrence.difference.effect === effect)
      .sort((a, b) => a.occurrence.difference.steps.length - b.occurrence.difference.steps.length);
    const { subject, before, after, occurrence } = first;
    const kind = first.types ? "type" : occurrence.difference.kind;
    const types = first.types ?? (kind === "type" ? occurrence.difference.types : undefined);
    const own = [first, ...rest].map((item) => item.occurrence);
    return {
      id: idOf(kind, subject, ...(types ? Object.values<string>({ ...textsOf(types, true) }) : [])),
      kind,
      effect,
      subject,
      message: describe(occurrence.difference, first),
      before,
      after,
      occurrences: own,
      exports: ABOUT_THE_NAME.includes(kind)
        ? own.map(({ root }) => root.export)
        : reaching(own.map(({ holder }) => holder)),
    };
  });
  return [...groupBy(causes, ({ id, effect }) => id + effect).values()].map(([first, ...rest]) => ({
    ...first,
    exports: [first, ...rest].flatMap(({ exports }) => exports),
  }));
}

/** A type that was not found is unchanged if both versions spell it alike and take it from the same place. */
function judgeUnresolved(sides: Both<Compiled>, occurrence: Occurrence): Occurrence | undefined {
  const site = sitesOf(occurrence).at(-1);
  const [before, after] = site ? [writtenAt(site, "before"), writtenAt(site, "after")] : [];
  const spelled = (node: ts.Node): string => {
    const { heritageClauses } = node as Partial<ts.InterfaceDeclaration>;
    const from = ts.findAncestor(node, ts.isExportDeclaration)?.moduleSpecifier;
    return [...(heritageClauses ?? [node]), ...(from ? [from] : [])].map(spellingOf).join();
  };
  const doubtful = (["before", "after"] as const).flatMap((side) => {
    const node = site?.[side];
    return node ? missingIn(sides[side], node.getSourceFile()).filter((specifier) => isInDoubt(sides, specifier)) : [];
  });
  const isSame = before && after && spelled(before) === spelled(after);
  if (isSame && doubtful.length === 0) return undefined;
  const message = isSame
    ? `may depend on '${doubtful[0] ?? ""}', which was not found`
    : "changed, and has a type that was not found";
  return { ...occurrence, difference: { ...occurrence.difference, effect: "unsure", message } };
}
