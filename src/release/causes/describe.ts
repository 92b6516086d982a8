/** A difference in words. Long types are shortened only where they agree. */
import { diffArrays } from "diff";
import type { ts } from "ts-morph";
import type { Both, Difference } from "../compare/comparison.js";
import { armsOf, isOptional, printed, withoutUndefined } from "../type-facts.js";

const SHORT = 90;
/** How many tokens stay on each side of a difference. */
const CONTEXT = 8;
const MOST_EDITS = 400;

export function elided({ before, after }: Both<string>): Both<string> {
  if (before.length + after.length <= SHORT) return { before, after };
  const tokens = (text: string): string[] => text.match(/"(?:[^"\\]|\\.)*"|[\w$]+|[^]/gu) ?? [];
  const runs = diffArrays(tokens(before), tokens(after), { maxEditLength: MOST_EDITS });
  if (!runs) return { before, after };
  const texts = runs.map(({ value, added, removed }, i) => {
    const [head, tail] = [i === 0 ? 0 : CONTEXT, i === runs.length - 1 ? 0 : CONTEXT];
    if (added || removed || value.length <= head + tail + CONTEXT) return value.join("");
    return `${value.slice(0, head).join("")}…${value.slice(value.length - tail).join("")}`;
  });
  const without = (side: "added" | "removed"): string => texts.filter((_, i) => !runs[i]?.[side]).join("");
  return { before: without("added"), after: without("removed") };
}

/** By their names where those differ, and else by what they stand for. */
export function textsOf(types: Both<ts.Type>, expanded: boolean): Both<string> {
  const [before, after] = [printed(types.before, expanded), printed(types.after, expanded)];
  return before === after && !expanded ? textsOf(types, true) : { before, after };
}

function describeTypes(types: Both<ts.Type>, expanded: boolean): string {
  const texts = textsOf(types, expanded);
  const { before, after } = elided(texts);
  const became = `\`${before}\` became \`${after}\``;
  if (!types.before.isUnion() || !types.after.isUnion()) return became;
  const [ours, theirs] = [types.before, types.after].map((type) => new Set(armsOf(type).map((arm) => printed(arm)))) as [Set<string>, Set<string>];
  const only = (verb: string, arms: Set<string>, others: Set<string>): string[] => {
    const own = [...arms].filter((arm) => !others.has(arm));
    return own.length > 0 ? [`${verb} \`${own.join(" | ")}\``] : [];
  };
  const arms = [...only("lost", ours, theirs), ...only("gained", theirs, ours)].join(" and ");
  const areNames = /^[\w.]+(?: \| undefined)?$/.test(texts.before) || /^[\w.]+(?: \| undefined)?$/.test(texts.after);
  if (areNames && arms !== "" && texts.before.length + texts.after.length <= SHORT) return `${became}, which ${arms}`;
  return texts.before.length + texts.after.length <= SHORT || arms === "" ? became : arms;
}

/** `types` are those of the alias that is to blame, if one is. */
export function describe(difference: Difference, alias: Both<ts.Type> | undefined): string {
  const { kind, steps, message, effect } = difference;
  const last = steps.at(-1);
  const types = alias ?? difference.types;
  if (alias) return describeTypes(alias, true);
  if (message !== undefined) return message;
  switch (kind) {
    case "export-added":
      return "is a new export";
    case "export-removed":
      return effect === "unsure" ? "is not exported, unless a package that was not found has it" : "is not exported any more";
    case "value-removed":
      return "is only a type, and was a value";
    case "type-removed":
      return "is only a value, and was a type too";
    case "member-removed":
      return effect === "unsure" ? "is gone, unless it is inherited from a type that was not found" : "was removed";
    case "member-added":
      return last?.kind === "member" && last.after && isOptional(last.after) ? "is a new optional member" : effect === "breaks" && difference.flow !== "read" ? "is a new required member" : "is a new member";
    case "parameter-added":
      return effect === "breaks" ? "is a new required parameter" : "is a new parameter";
    case "parameter-removed":
      return "was removed";
    case "parameter-required":
      return "is required, and was optional";
    case "signature-removed":
    case "signature-added": {
      const signature = last?.kind === "call" ? last.after : undefined;
      const parameters = signature?.parameters.map(({ name }, i) => `${name}: ${printed(withoutUndefined(signature.getTypeParameterAtPosition(i)))}`);
      return `${kind === "signature-added" ? "gained" : "lost"} the signature \`(${parameters?.join(", ") ?? ""})\``;
    }
    case "too-large":
      return "is too large or too deep to compare";
    default: {
      const role = steps.findLast((step) => step.kind !== "arm" && step.kind !== "argument")?.kind;
      const lead = role === "constraint" || role === "default" ? `the ${role} ` : steps.at(-1)?.kind === "argument" ? "the type argument " : "";
      return types ? lead + describeTypes(types, last?.kind === "declaration") : "changed";
    }
  }
}
