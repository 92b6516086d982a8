/** The end of a consumer, where it meets the type that changed, and the way into an arm of a union. */
import { ts } from "ts-morph";
import type { Step } from "../compare/comparison.js";
import { layoutOf } from "../compare/lists.js";
import { armsOf, has, isList, isOptional, printed, tagsOf } from "../type-facts.js";
import { access, ANYTHING } from "./spelling.js";
import { holding, MOST_LISTED, type Steps, type Writer } from "./writer.js";

const { TypeFlags } = ts;

export function useWhole(writer: Writer, expression: string): string[] {
  const { types, arms, kind } = writer.difference;
  if (!types) return [`${expression};`];
  const { before } = types;
  if (has(before, TypeFlags.Any)) return [`${expression}.anything;`, `const result: symbol = ${expression};`];
  const tags = armsOf(before).map((arm) => new Map(tagsOf(arm)));
  const tag = before.isUnion()
    ? [...(tags[0]?.keys() ?? [])].find((name) => tags.every((own) => own.has(name)))
    : undefined;
  const byTag =
    tag === undefined
      ? []
      : [
          `const result: ${tags.map((own) => writer.spelling.type(own.get(tag) ?? before)).join(" | ")} = ${expression}[${JSON.stringify(tag)}];`.replace(
            /\["(\w+)"\];$/,
            ".$1;",
          ),
        ];
  const mayBeMissing = kind === "optional" || arms?.after.some((arm) => has(arm, TypeFlags.Null | TypeFlags.VoidLike));
  const lacking = before.getProperties().find(({ name }) => !types.after.getProperty(name));
  const gained = arms?.after.find((arm) => arm.isLiteral() && !has(arm, TypeFlags.EnumLike));
  const excluding =
    gained && armsOf(before).length > MOST_LISTED
      ? [`const given = ${expression}; const result: Exclude<typeof given, ${printed(gained)}> = given;`]
      : [];
  return [
    ...excluding,
    ...byTag,
    holding(writer, expression, before, false),
    holding(writer, expression, before),
    ...(mayBeMissing
      ? [
          `const result: {} = ${expression};`,
          `const result: {} | null = ${expression};`,
          `const result: {} | undefined = ${expression};`,
        ]
      : []),
    ...(lacking ? [`${access(expression, lacking)};`] : []),
    `const result: object = ${expression};`,
  ];
}

export function makeWhole(writer: Writer): string[] {
  const { types, arms } = writer.difference;
  if (!types) return [];
  const { spelling } = writer;
  const { before } = types;
  const lost = arms?.before.length ? arms.before : armsOf(before);
  const values = lost.slice(0, 3).flatMap((type) => {
    const actual = spelling.actual(type);
    if (has(actual, TypeFlags.Any | TypeFlags.Unknown) || has(type, TypeFlags.TypeParameter))
      return [spelling.value(type), "42", "null"];
    return isList(actual)
      ? [
          spelling.value(type),
          `[${layoutOf(actual)
            .elements.map((element) => spelling.value(element))
            .join(", ")}]`,
        ]
      : spelling.value(type);
  });
  const asserted = (type: ts.Type, inside: boolean): string =>
    `${has(type, TypeFlags.Object) ? "{}" : ANYTHING} as ${spelling.type(type, 0, inside)}`;
  return [...values, asserted(lost[0] ?? before, false), asserted(before, true)];
}

export function narrow(
  writer: Writer,
  expression: string,
  { of, arm }: Extract<Step, { kind: "arm" }>,
  rest: Steps,
): string[] {
  const own = armsOf(arm);
  const others = armsOf(of).filter((other) => !own.includes(other));
  if (others.every((other) => has(other, TypeFlags.Null | TypeFlags.VoidLike)))
    return writer.use(others.length > 0 ? `${expression}!` : expression, rest);
  const name = writer.local();
  const [tag] = tagsOf(arm);
  const telling = arm
    .getProperties()
    .find((member) => !isOptional(member) && others.every((other) => !other.getProperty(member.name)));
  const guards = [
    tag &&
      `typeof ${name} === "object" && ${name}?.[${JSON.stringify(tag[0])}] === ${writer.spelling.value(tag[1])}`.replace(
        /\?\.\["(\w+)"\]/,
        "?.$1",
      ),
    arm.getCallSignatures().length > 0 && `typeof ${name} === "function"`,
    isList(arm) && `Array.isArray(${name})`,
    telling && `${name} && typeof ${name} === "object" && ${JSON.stringify(telling.name)} in ${name}`,
    `${name} && typeof ${name} === "object"`,
  ].filter((guard) => typeof guard === "string");
  const bodies = writer.use(name, rest);
  return guards
    .slice(0, 2)
    .flatMap((guard) => bodies.map((body) => `const ${name} = ${expression}; if (${guard}) { ${body} }`));
}
