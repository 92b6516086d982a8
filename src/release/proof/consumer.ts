/**
 * Writes consumer code that follows the steps to a difference: `use` takes a value apart, and `make` builds one. Each
 * gives several attempts, the most natural first. Nothing here need be right, since the compiler tries each.
 */
import { ts } from "ts-morph";
import { checkerOf, modifiersOf } from "../../analysis/internals.js";
import type { CallStep, Difference, MemberStep, Step } from "../compare/comparison.js";
import { layoutOf } from "../compare/lists.js";
import { routeToArgument } from "../compare/routes.js";
import { boundOf } from "../compare/type-parameters.js";
import {
  arityOf,
  armsOf,
  classOf,
  has,
  isList,
  isOptional,
  isProtected,
  parameterAt,
  printed,
  referenceOf,
  tagsOf,
  typeParametersOf,
  withoutUndefined,
} from "../type-facts.js";
import { access, ANYTHING, braces, keyText, returning, type Spelling } from "./spelling.js";

const { TypeFlags } = ts;
const MOST_LISTED = 6;

type Steps = readonly Step[];

export class Consumer {
  private locals = 0;

  constructor(
    private readonly spelling: Spelling,
    private readonly difference: Difference,
  ) {}

  /** Statements that use `expression`. */
  use(expression: string, [step, ...rest]: Steps): string[] {
    const { spelling } = this;
    if (!step) return this.useWhole(expression);
    switch (step.kind) {
      case "declaration":
        for (const [parameter, type] of step.given)
          if (parameter !== type) spelling.given.set(parameter, spelling.actual(type));
        return this.use(expression, rest);
      case "member":
        return this.useMember(expression, step, rest);
      case "call":
        return this.call(expression, step, rest);
      case "index":
        return this.useSlot(`${expression}[${spelling.value(step.key)}]`, rest);
      case "element":
        return this.use(`${expression}[${step.index ?? 0}]`, rest);
      case "arm":
        return [...this.narrow(expression, step, rest), this.holding(expression, step.of)];
      case "argument": {
        const route = routeToArgument(step);
        return [...(route ? this.use(expression, [...route, ...rest]) : []), this.holding(expression, step.of, false)];
      }
      case "default":
        return this.use(expression, rest);
      default:
        return [];
    }
  }

  /** Expressions for a value that the old version took. */
  make([step, ...rest]: Steps): string[] {
    const { spelling } = this;
    if (!step) return this.makeWhole();
    switch (step.kind) {
      case "declaration":
        for (const [parameter, type] of step.given)
          if (parameter !== type) spelling.given.set(parameter, spelling.actual(type));
        return this.make(rest);
      case "member":
        return this.makeObject(step, rest);
      case "call":
        return this.makeFunction(step, rest);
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

  /** Type arguments for a generic declaration or signature, with the old constraint itself at `widest`. */
  typeArguments(parameters: readonly ts.Type[], widest?: number): string {
    const texts = parameters.map((parameter, i) =>
      this.spelling.type(i === widest ? boundOf(parameter) : parameter, 0, i === widest),
    );
    return texts.length === 0 ? "" : `<${texts.join(", ")}>`;
  }

  private local(): string {
    return `result${this.locals++ || ""}`;
  }

  private holding(expression: string, type: ts.Type, inside = true): string {
    return `const ${this.local().replace(/\d+$/, "")}: ${this.spelling.type(type, 0, inside)} = ${expression};`;
  }

  private useWhole(expression: string): string[] {
    const { types, arms, kind } = this.difference;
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
            `const result: ${tags.map((own) => this.spelling.type(own.get(tag) ?? before)).join(" | ")} = ${expression}[${JSON.stringify(tag)}];`.replace(
              /\["(\w+)"\];$/,
              ".$1;",
            ),
          ];
    const mayBeMissing =
      kind === "optional" || arms?.after.some((arm) => has(arm, TypeFlags.Null | TypeFlags.VoidLike));
    const lacking = before.getProperties().find(({ name }) => !types.after.getProperty(name));
    const gained = arms?.after.find((arm) => arm.isLiteral() && !has(arm, TypeFlags.EnumLike));
    const excluding =
      gained && armsOf(before).length > MOST_LISTED
        ? [`const given = ${expression}; const result: Exclude<typeof given, ${printed(gained)}> = given;`]
        : [];
    return [
      ...excluding,
      ...byTag,
      this.holding(expression, before, false),
      this.holding(expression, before),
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

  private makeWhole(): string[] {
    const { types, arms } = this.difference;
    if (!types) return [];
    const { spelling } = this;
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

  /** A member or an index that may be assigned as well as read. */
  private useSlot(slot: string, rest: Steps): string[] {
    const { kind, types } = this.difference;
    return kind === "readonly" && rest.length === 0 && types
      ? [`${slot} = ${this.spelling.value(types.before)};`]
      : this.use(slot, rest);
  }

  private useMember(expression: string, step: MemberStep, rest: Steps): string[] {
    const { kind } = this.difference;
    const { before, of } = step;
    const isLast = rest.length === 0;
    const member = before ?? step.after;
    if (!member) return [];
    if (member.flags & ts.SymbolFlags.EnumMember && has(of, TypeFlags.EnumLike))
      return this.useEnum(expression, step, member);
    if (isLast && kind === "abstract")
      return this.subclass(
        of,
        "class",
        abstractMembersOf(of).map((other) => this.stub(other)),
      );
    if (isLast && kind === "method") return this.subclass(of, "abstract class", [this.stub(member)]);
    if (isLast && kind === "member-removed" && !isProtected(member)) return [`${access(expression, member)};`];
    const through = (holder: string): string[] =>
      step.written
        ? this.make(rest).map((value) => `${access(holder, member)} = ${value};`)
        : this.useSlot(access(holder, member), rest);
    const isStatic = (modifiersOf(member) & ts.ModifierFlags.Static) !== 0;
    const used = isProtected(member)
      ? through("this").flatMap((body) =>
          this.subclass(of, "abstract class", [`${isStatic ? "static " : ""}use() { ${body} }`]),
        )
      : through(expression);
    const implemented =
      modifiersOf(member) & ts.ModifierFlags.Abstract
        ? this.make(rest).flatMap((value) =>
            this.subclass(of, "abstract class", [
              `${keyText(member)}: ${this.spelling.type(of)}[${JSON.stringify(member.name)}] = ${value};`,
            ]),
          )
        : [];
    return [...implemented, ...used];
  }

  private useEnum(expression: string, { of, before }: MemberStep, member: ts.Symbol): string[] {
    const name = this.spelling.named(of);
    if (!before) return [this.holding(expression, of)];
    if (name === undefined) return [];
    const value = checkerOf(of).getConstantValue(member.valueDeclaration as ts.EnumMember);
    const text = access(name, member);
    return this.difference.kind === "enum-value"
      ? [
          typeof value === "number"
            ? `const result: ${value} = ${text};`
            : `const result: \`\${${text}}\` = ${JSON.stringify(value)};`,
        ]
      : [`${text};`];
  }

  private stub(member: ts.Symbol): string {
    return member.flags & ts.SymbolFlags.Method
      ? `${keyText(member)}(): never { throw new Error(); }`
      : `${keyText(member)} = ${ANYTHING};`;
  }

  private subclass(of: ts.Type, keyword: string, members: readonly string[]): string[] {
    const symbol = classOf(of);
    const name = symbol && this.spelling.names.of(symbol);
    if (!symbol || name === undefined) return [];
    const head = `${keyword} Mine extends ${name}${this.typeArguments(typeParametersOf(symbol, checkerOf(of)))}`;
    return [`${head} {${members.map((member) => ` ${member}`).join("")} }`];
  }

  private narrow(expression: string, { of, arm }: Extract<Step, { kind: "arm" }>, rest: Steps): string[] {
    const own = armsOf(arm);
    const others = armsOf(of).filter((other) => !own.includes(other));
    if (others.every((other) => has(other, TypeFlags.Null | TypeFlags.VoidLike)))
      return this.use(others.length > 0 ? `${expression}!` : expression, rest);
    const name = this.local();
    const [tag] = tagsOf(arm);
    const telling = arm
      .getProperties()
      .find((member) => !isOptional(member) && others.every((other) => !other.getProperty(member.name)));
    const guards = [
      tag &&
        `typeof ${name} === "object" && ${name}?.[${JSON.stringify(tag[0])}] === ${this.spelling.value(tag[1])}`.replace(
          /\?\.\["(\w+)"\]/,
          "?.$1",
        ),
      arm.getCallSignatures().length > 0 && `typeof ${name} === "function"`,
      isList(arm) && `Array.isArray(${name})`,
      telling && `${name} && typeof ${name} === "object" && ${JSON.stringify(telling.name)} in ${name}`,
      `${name} && typeof ${name} === "object"`,
    ].filter((guard) => typeof guard === "string");
    const bodies = this.use(name, rest);
    return guards
      .slice(0, 2)
      .flatMap((guard) => bodies.map((body) => `const ${name} = ${expression}; if (${guard}) { ${body} }`));
  }

  private call(expression: string, { before, constructs }: CallStep, [step, ...rest]: Steps): string[] {
    const { spelling } = this;
    const parameters = before.typeParameters ?? [];
    const calling = (values: readonly string[], typeArguments = ""): string =>
      `${constructs ? "new " : ""}${expression}${typeArguments}(${values.join(", ")})`;
    const least = spelling.arguments(before);
    const explicit = this.typeArguments(parameters);
    const calls = [
      ...new Set([
        calling(least),
        calling(least, explicit),
        calling(spelling.arguments(before, arityOf(before).listed)),
      ]),
    ];
    const withArgument = (index: number, value: string): string[] =>
      spelling.arguments(before, index + 1).with(index, value);
    const instance = constructs ? before.getReturnType() : undefined;
    const inSubclass = (values: readonly string[]): string[] =>
      instance ? this.subclass(instance, "abstract class", [`constructor() { super(${values.join(", ")}); }`]) : [];
    switch (step?.kind) {
      case undefined:
        return [...calls.map((call) => `${call};`), ...inSubclass(least)];
      case "parameter": {
        const isBare = rest.length === 0 && !this.difference.types;
        const lists = isBare
          ? [this.difference.kind === "parameter-removed" ? spelling.arguments(before, step.index + 1) : least]
          : this.make(rest).map((value) => withArgument(step.index, value));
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
        const inferred = index < 0 ? [] : this.make(rest).map((value) => `${calling(withArgument(index, value))};`);
        return [
          ...inferred,
          `${calling(
            least.map(() => ANYTHING),
            this.typeArguments(parameters, step.index),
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
          this.difference.kind === "type-guard"
            ? [type ? this.holding(narrowed, type, false) : `const result: {} = ${narrowed};`]
            : this.use(narrowed, rest);
        const asserts =
          predicate.kind === ts.TypePredicateKind.AssertsIdentifier ||
          predicate.kind === ts.TypePredicateKind.AssertsThis;
        return bodies.map((body) => (asserts ? `${lead}${call}; ${body}` : `${lead}if (${call}) { ${body} }`));
      }
      case "this":
        return [
          `${calling(least)};`,
          ...this.make(rest).map((value) => `${expression}.call(${[value, ...least].join(", ")});`),
        ];
      default:
        return [...calls.flatMap((call) => this.use(call, rest)), ...this.chained(before, least)];
    }
  }

  /** A method that returned `this` kept the members of a subclass. */
  private chained(signature: ts.Signature, values: readonly string[]): string[] {
    const name = ts.getNameOfDeclaration(signature.declaration)?.getText();
    if (name === undefined || this.difference.message === undefined) return [];
    return this.subclass(signature.getReturnType(), "abstract class", [
      `own = 1;`,
      `use() { this.${name}(${values.join(", ")}).own; }`,
    ]);
  }

  private makeObject({ of, before, after }: MemberStep, rest: Steps): string[] {
    const { spelling, difference } = this;
    if (has(of, TypeFlags.EnumLike)) return before ? [access(spelling.named(of) ?? "", before)] : [];
    const isLeftOut = rest.length === 0 && (!before || difference.kind === "optional") && difference.kind !== "type";
    const member = before ?? after;
    if (!member) return [];
    const values = isLeftOut
      ? [undefined]
      : rest.length === 0 && !difference.types
        ? [spelling.value(checkerOf(of).getTypeOfSymbol(member))]
        : this.make(rest);
    const fillers = spelling.fillers(of, before);
    const name = spelling.named(of);
    const others = name === undefined ? undefined : `{} as Omit<${name}, ${JSON.stringify(member.name)}>`;
    const required = of.getProperties().filter((other) => !isOptional(other) && other !== before);
    return values.flatMap((value) => {
      const own = value === undefined ? [] : [`${keyText(member)}: ${value}`];
      const listed = [
        braces([...fillers, ...own]),
        braces([...required.map((other) => `${keyText(other)}: ${ANYTHING}`), ...own]),
      ];
      const brief = others === undefined ? [] : [value === undefined ? others : braces([`...(${others})`, ...own])];
      return fillers.length > MOST_LISTED ? [...brief, ...listed] : [...listed, ...brief];
    });
  }

  private makeFunction({ before, constructs }: CallStep, [step, ...rest]: Steps): string[] {
    const { spelling } = this;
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
    if (constructs) return [whole];
    if (step?.kind === "result")
      return [
        ...(has(result, TypeFlags.Void) ? ["() => {}"] : []),
        ...this.make(rest).map((value) => returning("", value)),
        whole,
      ];
    if (step?.kind === "this")
      return [
        ...this.use("this", rest).map((body) => `function () { ${body}${ending} }`),
        `function () { this.valueOf();${ending} }`,
      ];
    if (step?.kind !== "parameter") return [spelling.implementation(before, ""), whole];
    const names = namesUpTo(step.index + 1);
    if (rest.length === 0 && !this.difference.types) return [spelling.implementation(before, names.join(", ")), whole];
    return [
      ...this.use(names[step.index] ?? "", rest).map((body) => `(${names.join(", ")}) => { ${body}${ending} }`),
      whole,
    ];
  }
}

function abstractMembersOf(type: ts.Type): ts.Symbol[] {
  return type.getProperties().filter((member) => modifiersOf(member) & ts.ModifierFlags.Abstract);
}
