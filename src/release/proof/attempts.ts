/** The consumers that are tried for a difference. */
import { ts } from "ts-morph";
import type { Difference } from "../compare/comparison.js";
import { requiredOf } from "../compare/type-parameters.js";
import type { Entry } from "../surface/entries.js";
import type { Export } from "../surface/exports.js";
import { typeParametersOf } from "../type-facts.js";
import type { Occurrence, Root } from "../walk.js";
import { Consumer } from "./consumer.js";
import { Names } from "./names.js";
import { Spelling } from "./spelling.js";

export interface Attempt {
  readonly code: string;
  /** Those that it imports. The audience of the first is the consumer's. */
  readonly entries: readonly Entry[];
}

export interface Writing {
  /** Of the old version. */
  readonly checker: ts.TypeChecker;
  readonly bySymbol: ReadonlyMap<ts.Symbol | undefined, readonly Export[]>;
}

export function attemptsFor({ checker, bySymbol }: Writing, { root, difference }: Occurrence): Attempt[] {
  if (root.export.style === "augmented") return [];
  const variants = (["default", "constraint", "any"] as const).map((free) =>
    [difference.evidence ?? [], difference].flat().flatMap((shown) => {
      const names = new Names(bySymbol, root.export.entry);
      const consumer = new Consumer(new Spelling(names, free), shown);
      return bodiesFor(
        checker,
        consumer,
        { ...root, bare: root.bare === true || free === "default" },
        names.ofExport(root.export),
        shown,
      ).map((body) => names.finish(body));
    }),
  );
  return [
    ...interleaved(variants),
    ...(difference.kind === "value-removed" ? throughRequire(bySymbol, root.export) : []),
  ];
}

/** A name that can still be imported may be missing from the module as a value. */
function throughRequire(bySymbol: Writing["bySymbol"], item: Export): Attempt[] {
  if (item.style !== "named" || item.entry.audiences[0].mode !== "require") return [];
  const names = new Names(bySymbol, item.entry);
  return [names.finish(`${names.ofExport({ ...item, style: "assigned" })};`)];
}

/** The first of each list, then the second of each, and so on. */
export function interleaved<T>(lists: readonly (readonly T[])[]): T[] {
  return lists
    .flatMap((list) => list.map((item, rank) => ({ item, rank })))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}

function bodiesFor(
  checker: ts.TypeChecker,
  consumer: Consumer,
  root: Root,
  name: string,
  difference: Difference,
): string[] {
  const { kind, steps } = difference;
  const { before } = root.export;
  if (!before) return [];
  if (root.use === "value")
    return kind === "readonly" && steps.length === 0
      ? consumer.make([]).map((value) => `${name} = ${value};`)
      : consumer.use(name, steps);
  const all = before.symbol.flags & ts.SymbolFlags.Type ? typeParametersOf(before.symbol, checker) : [];
  const least = all.slice(0, requiredOf(all));
  if (root.use !== "name")
    return throughType(
      consumer,
      name + consumer.typeArguments(root.bare ? least : all),
      kind === "enum-value" ? "read" : root.use,
      difference,
    );

  const [first, ...rest] = steps;
  const naming = (typeArguments: string): string => `type Mine = ${name}${typeArguments};`;
  if (first?.kind === "constraint") {
    const around = (text: string): string =>
      `<${all.map((parameter, i) => (i === first.index ? text : consumer.typeArguments([parameter]).slice(1, -1))).join(", ")}>`;
    return [
      naming(consumer.typeArguments(all, first.index)),
      ...consumer.make(rest).map((value) => `const value = ${value};\n${naming(around("typeof value"))}`),
    ];
  }
  const named = [naming(consumer.typeArguments(least)), naming(consumer.typeArguments(all))];
  if (kind === "export-removed")
    return root.export.path.length === 1 && root.export.style === "named"
      ? [`\0${name}`, `${name}.prototype;`]
      : [`${name};`, ...named, `import Mine = ${name};`];
  if (kind === "value-removed") return [`${name};`];
  if (kind !== "declaration-kind") return named;
  const [own = ""] = root.export.path;
  const parameters = all.length === 0 ? "" : `<${all.map((parameter) => parameter.symbol.name).join(", ")}>`;
  return [
    `Object.values(${name});`,
    `declare module ${JSON.stringify(root.export.entry.specifier)} { interface ${own}${parameters} { mine?: string } }`,
    `const ${name} = 1;`,
    `type ${name} = 1;`,
  ];
}

/** A consumer that has a value of a type, or gives one. */
export function throughType(consumer: Consumer, type: string, use: "read" | "supply", { steps }: Difference): string[] {
  if (use === "supply") return consumer.make(steps).map((value) => `const value: ${type} = ${value};`);
  return consumer
    .use("value", steps)
    .map((body) => (/\bvalue\b/.test(body) ? `declare const value: ${type};\n${body}` : body));
}
