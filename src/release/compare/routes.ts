/** Searches a type of the old version for the shortest way to some part of it. */
import type { ts } from "ts-morph";
import { checkerOf, symbolOfType } from "../../analysis/internals.js";
import {
  arityOf,
  armsOf,
  classOf,
  isFromLibrary,
  isList,
  isObjectLike,
  isPrivate,
  isProtected,
  NOMINAL,
  referenceOf,
  withoutUndefined,
} from "../type-facts.js";
import type { Step } from "./comparison.js";

const MOST_TYPES = 400;
const MOST_STEPS = 12;

interface Stop {
  readonly type: ts.Type;
  readonly steps: readonly Step[];
  /** The way leads through an odd number of parameters. */
  readonly flips: boolean;
}

function beyond(from: Stop, type: ts.Type, steps: readonly Step[], flip = false): Stop {
  return { type, steps: [...from.steps, ...steps], flips: from.flips !== flip };
}

function elementsOf(stop: Stop): Stop[] {
  const element = isList(stop.type) ? stop.type.getNumberIndexType() : undefined;
  return element ? [beyond(stop, element, [{ kind: "element", of: stop.type }])] : [];
}

function partsOf(stop: Stop): Stop[] {
  const { type } = stop;
  if (type.isUnion()) return armsOf(type).map((arm) => beyond(stop, arm, [{ kind: "arm", of: type, arm }]));
  if (!isObjectLike(type)) return [];
  const members = type
    .getProperties()
    .filter((member) => !isPrivate(member) && !isProtected(member) && (!isList(type) || member.name === "forEach"));
  return [
    ...elementsOf(stop),
    ...members.map((member) =>
      beyond(stop, checkerOf(type).getTypeOfSymbol(member), [
        { kind: "member", of: type, before: member, after: member },
      ]),
    ),
    ...type.getCallSignatures().flatMap((signature) => {
      const call = { kind: "call", before: signature, after: signature, constructs: false } as const;
      const parameters = Array.from({ length: arityOf(signature).listed }, (_, index) =>
        beyond(stop, signature.getTypeParameterAtPosition(index), [call, { kind: "parameter", index }], true),
      );
      return [beyond(stop, signature.getReturnType(), [call, { kind: "result" }]), ...parameters];
    }),
  ];
}

function search(type: ts.Type, next: (stop: Stop) => Stop[], isGoal: (stop: Stop) => boolean): Stop | undefined {
  const seen = [new Set([type]), new Set<ts.Type>()] as const;
  const queue: Stop[] = [{ type, steps: [], flips: false }];
  for (const stop of queue) {
    if (queue.length > MOST_TYPES || stop.steps.length > MOST_STEPS) break;
    for (const part of next(stop)) {
      if (isGoal(part)) return part;
      const known = seen[part.flips ? 1 : 0];
      if (!known.has(part.type)) queue.push(part);
      known.add(part.type);
    }
  }
  return undefined;
}

/** A type argument is compared without regard to where it is used. A consumer needs a way to such a place. */
export function routeToArgument({ of, type, flips }: Extract<Step, { kind: "argument" }>): readonly Step[] | undefined {
  const isIt = (stop: Stop): boolean => stop.flips === flips && [stop.type, withoutUndefined(stop.type)].includes(type);
  const found = search(of, (stop) => (stop.type === type ? [] : partsOf(stop)), isIt);
  return found && (found.type === type ? found.steps : [...found.steps, { kind: "arm", of: found.type, arm: type }]);
}

/** A parameter of a callback that consumers write, which gets its type from here. */
export function routeToCallback(type: ts.Type, supplied: boolean): Stop | undefined {
  const isSupplied = (stop: Stop): boolean => stop.flips !== supplied;
  const next = (stop: Stop): Stop[] => {
    const symbol = symbolOfType(stop.type);
    const isReadyMade =
      isList(stop.type) ||
      classOf(stop.type) !== undefined ||
      (isFromLibrary(symbol) && ((symbol?.flags ?? 0) & NOMINAL) !== 0);
    if (!isSupplied(stop) || !isReadyMade) return partsOf(stop);
    const reference = referenceOf(stop.type);
    const [held] = reference?.name === "Promise" ? reference.arguments : [];
    return held
      ? [beyond(stop, held, [{ kind: "argument", of: stop.type, type: held, flips: false }])]
      : elementsOf(stop);
  };
  return search(type, next, (stop) => !isSupplied(stop) && stop.steps.at(-1)?.kind === "parameter");
}
