import { findInitializerOrders, findShapeOrders, type Ordering } from "../compare/collisions/member-orders.js";
import { textOf } from "../compare/types/type-lookup.js";
import { hash } from "../model/hash.js";
import { someOf } from "../model/text.js";
import { printName } from "../model/types/print.js";
import type { Rule } from "./rule.js";

interface Options {
  readonly minMembers: number;
}

export const memberOrder: Rule<Options> = {
  name: "member-order",
  summary: "Literals of one type are written in different key orders.",
  help: "Each order is another V8 hidden class and another JSON.stringify text. Write the keys in one order.",
  severity: "off",
  defaults: { minMembers: 2 },
  needs: () => ({ literals: true }),
  run({ table, candidates, options }) {
    const spell = ({ keys }: Ordering): string =>
      `{ ${someOf(
        keys.map((name) => printName({ name })),
        8,
      )} }`;
    return [...findShapeOrders(candidates), ...findInitializerOrders(table)].flatMap(({ subject, orderings }) => {
      const [usual, ...others] = orderings
        .map((ordering) => ({ ...ordering, written: ordering.written.filter(({ isLiteral }) => isLiteral) }))
        .filter(({ written, keys }) => written.length > 0 && keys.length >= options.minMembers)
        .sort((a, b) => b.written.length - a.written.length);
      if (!usual) return [];
      const type = usual.candidates ? "this shape" : textOf(subject);
      return others.flatMap((ordering) =>
        ordering.written.map(({ package: pkg, place }) => ({
          package: pkg,
          at: place,
          message: `The keys are ${spell(ordering)} here, and ${spell(usual)} in other literals of ${type}. Use that order.`,
          id: hash(JSON.stringify(ordering.keys)),
          subject: spell(ordering),
          group: JSON.stringify([subject.type, ordering.keys]),
          related: usual.written
            .slice(0, 3)
            .map(({ place: { file, line, column } }) => ({ file, line, column, message: "The usual order" })),
        })),
      );
    });
  },
};
