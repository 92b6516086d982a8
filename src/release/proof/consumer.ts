/**
 * Writes consumer code that follows the steps to a difference: `use` takes a value apart, and `make` builds one. Each
 * gives several attempts, the most natural first. Nothing here need be right, since the compiler tries each.
 */
import { ts } from "ts-morph";
import type { Difference } from "../compare/comparison.js";
import { layoutOf } from "../compare/lists.js";
import { routeToArgument } from "../compare/routes.js";
import { boundOf } from "../compare/type-parameters.js";
import { isList, referenceOf } from "../type-facts.js";
import { braces, type Spelling } from "./spelling.js";
import { call, makeFunction } from "./write-calls.js";
import { makeObject, useMember, useSlot } from "./write-members.js";
import { makeWhole, narrow, useWhole } from "./write-values.js";
import { holding, type Steps, type Writer } from "./writer.js";

export class Consumer implements Writer {
  private locals = 0;

  constructor(
    readonly spelling: Spelling,
    readonly difference: Difference,
  ) {}

  use(expression: string, [step, ...rest]: Steps): string[] {
    const { spelling } = this;
    if (!step) return useWhole(this, expression);
    switch (step.kind) {
      case "declaration":
        for (const [parameter, type] of step.given)
          if (parameter !== type) spelling.given.set(parameter, spelling.actual(type));
        return this.use(expression, rest);
      case "member":
        return useMember(this, expression, step, rest);
      case "call":
        return call(this, expression, step, rest);
      case "index":
        return useSlot(this, `${expression}[${spelling.value(step.key)}]`, rest);
      case "element":
        return this.use(`${expression}[${step.index ?? 0}]`, rest);
      case "arm":
        return [...narrow(this, expression, step, rest), holding(this, expression, step.of)];
      case "argument": {
        const route = routeToArgument(step);
        return [...(route ? this.use(expression, [...route, ...rest]) : []), holding(this, expression, step.of, false)];
      }
      case "default":
        return this.use(expression, rest);
      default:
        return [];
    }
  }

  make([step, ...rest]: Steps): string[] {
    const { spelling } = this;
    if (!step) return makeWhole(this);
    switch (step.kind) {
      case "declaration":
        for (const [parameter, type] of step.given)
          if (parameter !== type) spelling.given.set(parameter, spelling.actual(type));
        return this.make(rest);
      case "member":
        return makeObject(this, step, rest);
      case "call":
        return makeFunction(this, step, rest);
      case "index":
        return this.make(rest).map((value) =>
          braces([...spelling.fillers(step.of, undefined), `${spelling.value(step.key)}: ${value}`]),
        );
      case "element": {
        const { elements, least } = layoutOf(step.of as ts.TypeReference);
        const at = step.index ?? 0;
        return this.make(rest).map(
          (value) =>
            `[${elements
              .slice(0, Math.max(least, at + 1))
              .map((type, i) => (i === at ? value : spelling.value(type)))
              .join(", ")}]`,
        );
      }
      case "argument": {
        const name = referenceOf(step.of)?.name ?? "";
        const wrap = /^Promise/.test(name)
          ? "Promise.resolve(%)"
          : /Set$/.test(name)
            ? "new Set([%])"
            : /^(?:Iterable|ArrayLike)$/.test(name) || isList(step.of)
              ? "[%]"
              : undefined;
        const route = wrap === undefined ? routeToArgument(step) : [];
        const values = route ? this.make([...route, ...rest]) : [];
        return [...values.map((value) => (wrap ?? "%").replace("%", () => value)), `{} as ${spelling.type(step.of)}`];
      }
      case "arm":
      case "default":
        return this.make(rest);
      default:
        return [];
    }
  }

  typeArguments(parameters: readonly ts.Type[], widest?: number): string {
    const texts = parameters.map((parameter, i) =>
      this.spelling.type(i === widest ? boundOf(parameter) : parameter, 0, i === widest),
    );
    return texts.length === 0 ? "" : `<${texts.join(", ")}>`;
  }

  local(): string {
    return `item${this.locals++ || ""}`;
  }
}
