/** Consumers that call a function, or give one. */
import { ts } from "ts-morph";
import { checkerOf } from "../../analysis/internals.js";
import type { CallStep } from "../compare/comparison.js";
import { arityOf, has, parameterAt, withoutUndefined } from "../type-facts.js";
import { ANYTHING, returning } from "./spelling.js";
import { holding, subclass, type Steps, type Writer } from "./writer.js";

const { TypeFlags } = ts;

export function call(
  writer: Writer,
  expression: string,
  { before, constructs }: CallStep,
  [step, ...rest]: Steps,
): string[] {
  const { spelling } = writer;
  const parameters = before.typeParameters ?? [];
  const calling = (values: readonly string[], typeArguments = ""): string =>
    `${constructs ? "new " : ""}${expression}${typeArguments}(${values.join(", ")})`;
  const least = spelling.arguments(before);
  const explicit = writer.typeArguments(parameters);
  const calls = [
    ...new Set([calling(least), calling(least, explicit), calling(spelling.arguments(before, arityOf(before).listed))]),
  ];
  const withArgument = (index: number, value: string): string[] =>
    spelling.arguments(before, index + 1).with(index, value);
  const instance = constructs ? before.getReturnType() : undefined;
  const inSubclass = (values: readonly string[]): string[] =>
    instance ? subclass(writer, instance, "abstract class", [`constructor() { super(${values.join(", ")}); }`]) : [];
  switch (step?.kind) {
    case undefined:
      return [...calls.map((call) => `${call};`), ...inSubclass(least)];
    case "parameter": {
      const isBare = rest.length === 0 && !writer.difference.types;
      const lists = isBare
        ? [writer.difference.kind === "parameter-removed" ? spelling.arguments(before, step.index + 1) : least]
        : writer.make(rest).map((value) => withArgument(step.index, value));
      return [
        ...lists.map((list) => `${calling(list)};`),
        ...(explicit === "" ? [] : lists.map((list) => `${calling(list, explicit)};`)),
        ...lists.flatMap(inSubclass),
      ];
    }
    case "constraint": {
      const index = before.parameters.findIndex(
        (_, i) => withoutUndefined(before.getTypeParameterAtPosition(i)) === step.before,
      );
      const inferred = index < 0 ? [] : writer.make(rest).map((value) => `${calling(withArgument(index, value))};`);
      return [
        ...inferred,
        `${calling(
          least.map(() => ANYTHING),
          writer.typeArguments(parameters, step.index),
        )};`,
      ];
    }
    case "guard": {
      const predicate = checkerOf(before).getTypePredicateOfSignature(before);
      if (!predicate) return [];
      const { parameterIndex: index, type } = predicate;
      const narrowed = index === undefined ? expression.replace(/\.\w+$/, "") : "input";
      const lead =
        index === undefined
          ? ""
          : `const input = ${ANYTHING} as ${spelling.type(before.getTypeParameterAtPosition(index)).replace(/^any$/, "unknown")}; `;
      const call = calling(index === undefined ? least : withArgument(index, "input"));
      const bodies =
        writer.difference.kind === "type-guard"
          ? [type ? holding(writer, narrowed, type, false) : `const result: {} = ${narrowed};`]
          : writer.use(narrowed, rest);
      const asserts =
        predicate.kind === ts.TypePredicateKind.AssertsIdentifier ||
        predicate.kind === ts.TypePredicateKind.AssertsThis;
      return bodies.map((body) => (asserts ? `${lead}${call}; ${body}` : `${lead}if (${call}) { ${body} }`));
    }
    case "this":
      return [
        `${calling(least)};`,
        ...writer.make(rest).map((value) => `${expression}.call(${[value, ...least].join(", ")});`),
      ];
    default:
      return [...calls.flatMap((call) => writer.use(call, rest)), ...chained(writer, before, least)];
  }
}

/** A method that returned `this` kept the members of a subclass. */
function chained(writer: Writer, signature: ts.Signature, values: readonly string[]): string[] {
  const name = ts.getNameOfDeclaration(signature.declaration)?.getText();
  if (name === undefined || writer.difference.message === undefined) return [];
  return subclass(writer, signature.getReturnType(), "abstract class", [
    `own = 1;`,
    `use() { this.${name}(${values.join(", ")}).own; }`,
  ]);
}

export function makeFunction(writer: Writer, { before, constructs }: CallStep, [step, ...rest]: Steps): string[] {
  const { spelling } = writer;
  const namesUpTo = (count: number): string[] =>
    Array.from({ length: count }, (_, i) => {
      const name = parameterAt(before, i)?.name ?? "";
      return /^[a-z]\w*$/i.test(name) && i < before.parameters.length && !/^(?:value|result|input)$/.test(name)
        ? name
        : `arg${i + 1}`;
    });
  const result = before.getReturnType();
  const ending = has(result, TypeFlags.Void | TypeFlags.Any | TypeFlags.Unknown) ? "" : ` return ${ANYTHING};`;
  const whole = `${ANYTHING} as ${constructs ? "new " : ""}(${namesUpTo(arityOf(before).listed)
    .map((name, i) => `${name}: ${spelling.type(before.getTypeParameterAtPosition(i), 0, true)}`)
    .join(", ")}) => ${spelling.type(result, 0, true)}`;
  if (constructs) return [whole, whole.replace(" as new ", " as abstract new ")];
  if (step?.kind === "result")
    return [
      ...(has(result, TypeFlags.Void) ? ["() => {}"] : []),
      ...writer.make(rest).map((value) => returning("", value)),
      whole,
    ];
  if (step?.kind === "this")
    return [
      ...writer.use("this", rest).map((body) => `function () { ${body}${ending} }`),
      `function () { this.valueOf();${ending} }`,
    ];
  if (step?.kind !== "parameter") return [spelling.implementation(before, ""), whole];
  const names = namesUpTo(step.index + 1);
  if (rest.length === 0 && !writer.difference.types) return [spelling.implementation(before, names.join(", ")), whole];
  return [
    ...writer.use(names[step.index] ?? "", rest).map((body) => `(${names.join(", ")}) => { ${body}${ending} }`),
    whole,
  ];
}
