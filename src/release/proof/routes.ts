/** A type argument is compared without regard to where it is used. A consumer needs a way to such a place. */
import type { ts } from "ts-morph";
import { checkerOf } from "../../analysis/internals.js";
import type { Step } from "../compare/comparison.js";
import { isProtected } from "../compare/members.js";
import { arityOf, armsOf, isList, isObjectLike, isPrivate, withoutUndefined } from "../type-facts.js";

const MOST_TYPES = 400;
const MOST_STEPS = 7;

interface Stop {
  readonly type: ts.Type;
  readonly steps: readonly Step[];
  readonly flips: boolean;
}

function partsOf({ type, steps, flips }: Stop): Stop[] {
  const to = (part: ts.Type, more: readonly Step[], flip = false): Stop => ({
    type: part,
    steps: [...steps, ...more],
    flips: flips !== flip,
  });
  if (type.isUnion()) return armsOf(type).map((arm) => to(arm, [{ kind: "arm", of: type, arm }]));
  if (!isObjectLike(type)) return [];
  const element = isList(type) ? type.getNumberIndexType() : undefined;
  if (element) return [to(element, [{ kind: "element", of: type }])];
  const members = type.getProperties().filter((member) => !isPrivate(member) && !isProtected(member));
  return [
    ...members.map((member) =>
      to(checkerOf(type).getTypeOfSymbol(member), [{ kind: "member", of: type, before: member, after: member }]),
    ),
    ...type.getCallSignatures().flatMap((signature) => {
      const call = { kind: "call", before: signature, after: signature, constructs: false } as const;
      const parameters = Array.from({ length: arityOf(signature).listed }, (_, index) =>
        to(signature.getTypeParameterAtPosition(index), [call, { kind: "parameter", index }], true),
      );
      return [to(signature.getReturnType(), [call, { kind: "result" }]), ...parameters];
    }),
  ];
}

export function routeTo({ of, type, flips }: Extract<Step, { kind: "argument" }>): readonly Step[] | undefined {
  const seen = new Set<ts.Type>([of]);
  const queue: Stop[] = [{ type: of, steps: [], flips: false }];
  for (const stop of queue) {
    if (seen.size > MOST_TYPES || stop.steps.length > MOST_STEPS) break;
    for (const part of partsOf(stop)) {
      if (part.flips === flips && part.type === type) return part.steps;
      if (part.flips === flips && withoutUndefined(part.type) === type)
        return [...part.steps, { kind: "arm", of: part.type, arm: type }];
      if (part.type !== type && !seen.has(part.type)) queue.push(part);
      seen.add(part.type);
    }
  }
  return undefined;
}
