/** The list of collisions: all of them, or those of one cell of the heat map. */
import { count, digits } from "../../../model/text.js";
import type { RankedKind } from "../../data.js";
import type { Catalog, Collision } from "../catalog.js";
import { h, type Child } from "../dom.js";
import { areaLabel, areaNoun, heatMapOf, partnersOf, REST, type Heat } from "../heat.js";
import { chip, collisionList, section, type Page } from "../parts.js";
import type { CollisionQuery, View } from "../router.js";
import { KINDS } from "../words.js";

export function collisionsIn({ collisions }: Catalog, minor: boolean): readonly Collision[] {
  return minor ? collisions : collisions.filter((collision) => !collision.minor);
}

export function kindChips(collisions: readonly Collision[], query: CollisionQuery): Child {
  return (Object.keys(KINDS) as RankedKind[]).map((kind) => {
    const { length } = collisions.filter((collision) => collision.kind === kind);
    const isCurrent = kind === query.kind;
    const view: View = { ...query, is: "collisions", kind: isCurrent ? undefined : kind };
    const content = [h("span", `dot ${KINDS[kind].tone}`), `${KINDS[kind].label} `, h("b", {}, digits(length))];
    return (length > 0 || isCurrent) && chip(view, isCurrent, content);
  });
}

export function minorChip(
  collisions: readonly Collision[],
  view: Extract<View, { is: "overview" | "collisions" }>,
): Child {
  const { length } = collisions.filter(({ minor }) => minor);
  const element = chip({ ...view, minor: !view.minor }, view.minor, "Include minor ", h("b", {}, digits(length)));
  element.title = "True, but seldom worth a change";
  return length > 0 && element;
}

function heatOf(catalog: Catalog, [a, b]: readonly [string, string], minor: boolean): Heat | undefined {
  if (a !== REST && b !== REST) return partnersOf(catalog, catalog.collisions, a).get(b);
  // Which areas are folded depends on the collisions that the map was drawn from.
  return heatMapOf(catalog, collisionsIn(catalog, minor)).between(a, b);
}

function titleOf(catalog: Catalog, pair: CollisionQuery["pair"]): string {
  if (!pair) return "Collisions";
  const [a = "", b = ""] = pair.map((key) =>
    key === REST ? `the other ${areaNoun(catalog)}s` : areaLabel(catalog, key),
  );
  return pair[0] === pair[1] ? `Within ${a}` : `Between ${a} and ${b}`;
}

export function collisionsPage(catalog: Catalog, query: CollisionQuery): Page {
  const { kind, pair, minor } = query;
  const heat = pair && heatOf(catalog, pair, minor);
  const all = pair ? [...(heat?.conflicting ?? []), ...(heat?.shared ?? [])] : catalog.collisions;
  const counted = all.filter((collision) => minor || !collision.minor);
  const shown = counted.filter((collision) => kind === undefined || collision.kind === kind);
  const byTone = (["Conflicting", "Shared"] as const).map((title) => {
    const own = shown.filter((collision) => KINDS[collision.kind].tone === title.toLowerCase());
    return own.length > 0 && section(title, collisionList(own));
  });
  const title = titleOf(catalog, pair);
  return {
    title,
    content: [
      h("h1", {}, title),
      h(
        "p",
        "lead",
        shown.length === 0 ? "None." : `${count(shown.length, "collision")}, the most worth fixing first.`,
      ),
      h("div", "chips", kindChips(counted, query), minorChip(all, { ...query, is: "collisions" })),
      pair ? byTone : shown.length > 0 && h("section", {}, collisionList(shown)),
    ],
  };
}
