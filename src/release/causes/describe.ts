/** A difference in words. Long types are shortened only where they agree. */
import { diffArrays } from "diff";
import { ts } from "ts-morph";
import type { Both, Difference } from "../compare/comparison.js";
import { armsOf, isOptional, printed } from "../type-facts.js";
import type { Blame } from "./blame.js";

const SHORT = 90;
/** How many tokens stay on each side of a difference. */
const CONTEXT = 8;
const MOST_EDITS = 400;
const OR_UNDEFINED = " | undefined";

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
  const whole = textsOf(types, expanded);
  const areOptional = [whole.before, whole.after].every((text) => text.endsWith(OR_UNDEFINED));
  const trimmed = (text: string): string => (areOptional ? text.slice(0, -OR_UNDEFINED.length) : text);
  const texts = { before: trimmed(whole.before), after: trimmed(whole.after) };
  const { before, after } = elided(texts);
  const became = `\`${before}\` became \`${after}\``;
  if (!types.before.isUnion() || !types.after.isUnion()) return became;

  const armsIn = (type: ts.Type): string[] => armsOf(type).map((arm) => printed(arm));
  const only = (verb: string, own: ts.Type, other: ts.Type): string[] => {
    const others = new Set(armsIn(other));
    const arms = armsIn(own).filter((arm) => !others.has(arm));
    return arms.length > 0 ? [`${verb} \`${arms.join(" | ")}\``] : [];
  };
  const arms = [...only("lost", types.before, types.after), ...only("gained", types.after, types.before)].join(" and ");
  if (arms === "") return became;
  if (texts.before.length + texts.after.length > SHORT) return arms.length < became.length ? arms : became;
  const areNames = [texts.before, texts.after].every((text) => /^[A-Z][\w.]*$/.test(text));
  return areNames && arms.length <= SHORT ? `${became}, which ${arms}` : became;
}

export function describe(difference: Difference, blamed: Blame): string {
  const { kind, steps, message, effect } = difference;
  const last = steps.at(-1);
  const { types } = difference;
  if (blamed.types)
    return blamed.after && ts.isTypeParameterDeclaration(blamed.after)
      ? `the default ${describeTypes(blamed.types, false)}`
      : describeTypes(blamed.types, true);
  if (message !== undefined) return message;
  switch (kind) {
    case "export-added":
      return "is a new export";
    case "export-removed":
      return effect === "unsure"
        ? "is not exported, unless a package that was not found has it"
        : "is not exported any more";
    case "value-removed":
      return "is only a type, and was a value";
    case "type-removed":
      return "is only a value, and was a type too";
    case "member-removed":
      return effect === "unsure" ? "is gone, unless it is inherited from a type that was not found" : "was removed";
    case "member-added":
      return last?.kind === "member" && last.after && isOptional(last.after)
        ? "is a new optional member"
        : effect === "breaks" && difference.flow !== "read"
          ? "is a new required member"
          : "is a new member";
    case "parameter-added":
      return effect === "breaks" ? "is a new required parameter" : "is a new parameter";
    case "parameter-removed":
      return "was removed";
    case "parameter-required":
      return "is required, and was optional";
    case "signature-removed":
    case "signature-added": {
      const signature = last?.kind === "call" ? last.after : undefined;
      const parameters = signature?.declaration?.parameters.map((node) => node.getText().replace(/\s+/g, " "));
      return `${kind === "signature-added" ? "gained" : "lost"} the signature \`(${parameters?.join(", ") ?? ""})\``;
    }
    case "too-large":
      return "is too large or too deep to compare";
    default: {
      const role = steps.findLast((step) => step.kind !== "arm")?.kind;
      const lead =
        role === "constraint" || role === "default" ? `the ${role} ` : role === "argument" ? "the type argument " : "";
      return types ? lead + describeTypes(types, last?.kind === "declaration") : "changed";
    }
  }
}
