/** A computed type that changed shows what it does only for some type arguments. This looks for such. */
import { ts } from "ts-morph";
import { checkerOf, symbolOfType } from "../../analysis/internals.js";
import type { Cause } from "../causes/causes.js";
import type { Both, Step } from "../compare/comparison.js";
import { descendants } from "../declarations.js";
import type { Compiled } from "../surface/exports.js";
import { ALL_TOUCHED } from "../surface/touched-names.js";
import { CONSUMER_FOLDER } from "../surface/version.js";
import { isFromLibrary, typeParametersOf } from "../type-facts.js";
import { differencesBetween, relationOf, type Occurrence } from "../walk.js";
import { throughType, type Attempt, type Writing } from "./attempts.js";
import { Consumer } from "./consumer.js";
import { Names } from "./names.js";
import { errorsIn, programWith } from "./prove.js";
import { access, Spelling } from "./spelling.js";

const COMMON = [
  "string",
  "number",
  "{ a: string; b?: number; readonly c: { d: boolean } }",
  "string[]",
  '"a"',
  "null",
  "undefined",
  "() => string",
  "Promise<string>",
  "[string, number]",
  "readonly string[]",
  "boolean",
  "Date",
  "string | undefined",
];
const MOST_INSTANCES = 40;
const MOST_CAUSES = 60;

/** A generic type or function that a consumer can give type arguments. */
interface Generic {
  readonly parameters: readonly ts.Type[];
  readonly flows: readonly ("read" | "supply")[];
  /** Its type for some arguments. A function comes with the expression that names it. */
  readonly instance: (typeArguments: string) => { lead: string; type: string; expression?: string };
}

function genericsOn({ root, difference }: Occurrence, spelling: Spelling, checker: ts.TypeChecker): Generic[] {
  const { before } = root.export;
  if (!before || root.use === "name") return [];
  const name = spelling.names.ofExport(root.export);
  const own = root.use === "value" ? [] : typeParametersOf(before.symbol, checker);
  const flows = root.use === "supply" ? (["supply", "read"] as const) : (["read", "supply"] as const);
  const isAlias = (before.symbol.flags & ts.SymbolFlags.TypeAlias) !== 0;
  const generics: Generic[] =
    own.length === 0
      ? []
      : [
          {
            parameters: own,
            flows: isAlias && difference.flow === "exact" ? flows : [flows[0]],
            instance: (given) => ({ lead: "", type: name + given }),
          },
        ];

  const steps = difference.steps.filter((step, i) => i > 0 || step.kind !== "declaration");
  const call = steps.find(({ kind }) => kind !== "member" && kind !== "declaration");
  if (call?.kind !== "call" || call.constructs || !call.before.typeParameters) return generics;
  const typeArguments = own.length === 0 ? "" : `<${own.map((parameter) => spelling.type(parameter)).join(", ")}>`;
  const lead = root.use === "value" ? "" : `declare const value: ${name}${typeArguments};\n`;
  const member = (text: string, step: Step): string =>
    step.kind === "member" && step.before ? access(text, step.before) : text;
  const callee = steps.slice(0, steps.indexOf(call)).reduce(member, root.use === "value" ? name : "value");
  return [
    ...generics,
    {
      parameters: call.before.typeParameters,
      flows: ["read"],
      instance: (given) => ({ lead, type: `typeof ${callee}${given}`, expression: callee + given }),
    },
  ];
}

/** What the two declarations test for, which is where their branches part. */
function testedIn({ before, after }: Cause, sides: Both<Compiled>, spelling: Spelling): string[] {
  const testsOf = (node: ts.Node | undefined, { checker }: Compiled): string[] =>
    (node ? descendants(node, ts.isConditionalTypeNode) : []).flatMap(({ extendsType }) => {
      const type = checker.getTypeFromTypeNode(extendsType);
      const arms = type.isUnion() ? type.types.slice(0, 6) : [type];
      const isUsable = (arm: ts.Type): boolean =>
        checkerOf(arm) === sides.before.checker ||
        !symbolOfType(arm) ||
        isFromLibrary(symbolOfType(arm)) ||
        !arm.isClassOrInterface();
      return arms.filter(isUsable).map((arm) => spelling.type(arm).replace(/\$\{\w+\}/g, "x"));
    });
  return [...testsOf(after, sides.after), ...testsOf(before, sides.before)];
}

function argumentLists(parameters: readonly ts.Type[], pool: readonly string[], spelling: Spelling): string[] {
  const base = parameters.map((parameter) => spelling.type(parameter));
  const lists = pool.flatMap((text) => [
    ...base.map((_, i) => base.with(i, text)),
    base.map((_, i) => (i === 0 ? text : '"a"')),
    base.map(() => text),
  ]);
  return [...new Set([base, ...lists].map((list) => `<${list.join(", ")}>`))].slice(
    0,
    MOST_INSTANCES * Math.min(parameters.length, 3),
  );
}

/** For each cause, consumers of the instances in which the versions differ. */
export function attemptsByInstance(
  sides: Both<Compiled>,
  writing: Writing,
  causes: readonly Cause[],
  strict: boolean,
): Map<Cause, Attempt[]> {
  const probes = causes.slice(0, MOST_CAUSES).flatMap((cause) =>
    [...new Map(cause.occurrences.map((occurrence) => [occurrence.root, occurrence])).values()]
      .slice(0, 2)
      .flatMap((occurrence) => {
        const names = new Names(writing.bySymbol, occurrence.root.export.entry);
        const spelling = new Spelling(names, "constraint");
        const pool = [...testedIn(cause, sides, spelling), ...COMMON];
        return genericsOn(occurrence, spelling, writing.checker).flatMap(({ parameters, flows, instance }) =>
          argumentLists(parameters, pool, spelling).map((given) => ({ cause, names, flows, ...instance(given) })),
        );
      }),
  );
  const found = new Map<Cause, Attempt[]>();
  if (probes.length === 0) return found;
  const fileOf = (i: number): string => `${CONSUMER_FOLDER}/${i}-probe.ts`;
  const files = new Map(
    probes.map(({ names, lead, type }, i) => [fileOf(i), names.finish(`${lead}type Probe = ${type};`)]),
  );
  const [before, after] = (["before", "after"] as const).map((side): Compiled => {
    const program = programWith(sides[side].version, side, files);
    return { ...sides[side], loaded: { ...sides[side].loaded, program }, checker: program.getTypeChecker() };
  }) as [Compiled, Compiled];
  const relation = relationOf({ before, after }, strict, ALL_TOUCHED);
  const typeIn = ({ loaded, checker }: Compiled, file: string): ts.Type =>
    checker.getTypeFromTypeNode(
      (loaded.program.getSourceFile(file)?.statements.at(-1) as ts.TypeAliasDeclaration).type,
    );

  probes.forEach(({ cause, names, flows, lead, type, expression }, i) => {
    const attempts = found.get(cause) ?? [];
    if (attempts.length > MOST_INSTANCES / 2 || errorsIn(before.loaded.program, fileOf(i)).length > 0) return;
    const types = { before: typeIn(before, fileOf(i)), after: typeIn(after, fileOf(i)) };
    for (const flow of flows) {
      const difference = differencesBetween(relation, flow, types);
      if (!difference) continue;
      const shown = difference.evidence ?? difference;
      const consumer = new Consumer(new Spelling(names, "constraint"), shown);
      const bodies =
        expression === undefined ? throughType(consumer, type, flow, shown) : consumer.use(expression, shown.steps);
      attempts.push(...[...new Set(bodies)].slice(0, 3).map((body) => names.finish(lead + body)));
    }
    found.set(cause, attempts);
  });
  return found;
}
