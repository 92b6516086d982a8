/** Keeps each pair of types with what was found in it, which is also what ends the walk of a recursive type. */
import { ts } from "ts-morph";
import { objectFlagsOf, symbolOfType } from "../../analysis/internals.js";
import type { Difference, Direction, Link, Outcome, Pair } from "./comparison.js";

/** As in the compiler, a type that turns up this often inside itself is taken to go on alike. */
const MOST_REPEATS = 3;
const MOST_NESTED = 4;
const MOST_PAIRS = 400_000;
/** How many pairs one trial may open. */
const MOST_TRIED = 2_000;
const NOTHING: Outcome = { differences: [], links: [] };

export class Pairs {
  private readonly ids = new Map<ts.Type | ts.Symbol, number>();
  private readonly nested = new Map<unknown, Map<Direction, number>>();
  private readonly byKey = new Map<string, Pair>();
  private readonly outcomes = new Map<Pair, Outcome>();

  constructor(private readonly open: (pair: Pair, outcome: Outcome) => void) {}

  of(pair: Pair): Pair {
    const { before, after } = pair.declared ?? pair;
    const key = `${this.idOf(before)} ${this.idOf(after)} ${pair.flow}`;
    const known = this.byKey.get(key);
    if (!known) this.byKey.set(key, pair);
    return known ?? pair;
  }

  outcomeOf(pair: Pair): Outcome {
    let outcome = this.outcomes.get(pair);
    if (outcome) return outcome;
    if (!this.isWorthOpening(pair)) {
      this.outcomes.set(pair, NOTHING);
      return NOTHING;
    }
    outcome = { differences: [], links: [] };
    // While it is being opened, whatever leads back to it finds nothing wrong.
    this.outcomes.set(pair, NOTHING);
    if (this.outcomes.size > MOST_PAIRS) outcome.differences.push(tooLarge(pair));
    else this.open(pair, outcome);
    this.outcomes.set(pair, outcome);
    return outcome;
  }

  /** Follows links, the nearest first, up to the first break. It stops at declarations, and gives those that it met. */
  explore(start: Outcome): { failure?: Difference; declarations: Link[] } {
    const declarations: Link[] = [];
    const seen = new Set<Pair>();
    const queue: { steps: Link["steps"]; pair?: Pair }[] = [{ steps: [] }];
    let doubt: Difference | undefined;
    for (const { steps, pair } of queue) {
      if (pair && seen.size > MOST_TRIED) return { failure: { ...tooLarge(pair), steps }, declarations };
      const { differences, links } = pair ? this.outcomeOf(pair) : start;
      for (const difference of differences.filter(({ effect }) => effect !== "harmless")) {
        const failure = { ...difference, steps: [...steps, ...difference.steps] };
        if (difference.effect === "breaks") return { failure, declarations };
        doubt ??= failure;
      }
      for (const link of links.filter((next) => !seen.has(next.pair))) {
        seen.add(link.pair);
        (link.pair.declared ? declarations : queue).push({ steps: [...steps, ...link.steps], pair: link.pair });
      }
    }
    return { failure: doubt, declarations };
  }

  /** A generic type without a name has a new instance wherever it turns up inside itself. A few stand for all. */
  private isWorthOpening(pair: Pair): boolean {
    const repeats = repeatsOf(pair);
    if (repeats === 0) return true;
    const origin = originOf(pair.before);
    const opened = this.nested.get(origin) ?? new Map<Direction, number>();
    const count = (opened.get(pair.flow) ?? 0) + 1;
    this.nested.set(origin, opened.set(pair.flow, count));
    return repeats < MOST_REPEATS && (count <= MOST_NESTED || !isInstance(pair.before));
  }

  private idOf(item: ts.Type | ts.Symbol): number {
    if (!this.ids.has(item)) this.ids.set(item, this.ids.size);
    return this.ids.get(item) ?? 0;
  }
}

function isInstance(type: ts.Type): boolean {
  return (
    type.isIntersection() || (objectFlagsOf(type) & (ts.ObjectFlags.Instantiated | ts.ObjectFlags.Reference)) !== 0
  );
}

function tooLarge({ flow }: Pair): Difference {
  return { kind: "too-large", effect: "unsure", flow, steps: [] };
}

/** `Partial<A>` inside `Partial<B>` is no repeat. */
function originOf(type: ts.Type): ts.Symbol | ts.Node | undefined {
  if (type.flags & ts.TypeFlags.Conditional) return (type as ts.ConditionalType).root.node;
  const [argument] = type.aliasTypeArguments ?? [];
  const isMapped = objectFlagsOf(type) & ts.ObjectFlags.Mapped;
  return isMapped ? argument && (originOf(argument) ?? symbolOfType(type)) : (type.aliasSymbol ?? symbolOfType(type));
}

function repeatsOf(pair: Pair): number {
  const origin = originOf(pair.before);
  // All instances of a conditional type are spelled alike, so one inside itself adds nothing.
  const weight = pair.before.flags & ts.TypeFlags.Conditional ? MOST_REPEATS : 1;
  let repeats = 0;
  for (let outer = pair.parent; outer && origin; outer = outer.parent)
    if (originOf(outer.before) === origin) repeats += weight;
  return repeats;
}
