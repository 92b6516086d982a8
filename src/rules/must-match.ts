import { exposureSides, slotSide, type Side } from "../compare/diff/diff-tables.js";
import { describeChange, isDifference } from "../compare/types/change.js";
import { Comparer } from "../compare/types/comparer.js";
import { nearest } from "../compare/types/spelling.js";
import { InspectError } from "../model/error.js";
import { locate, type PackageTable, type Table } from "../model/table/table.js";
import { someOf } from "../model/text.js";
import { addType } from "../model/types/type-builder.js";
import { idOfDifferences, releasedIdOfDifferences } from "./must-match-ids.js";
import type { Reach, Rule, RuleContext, Violation } from "./rule.js";

interface Match {
  /** `<package>#<type name or export path>` */
  readonly left: string;
  readonly right: string;
  /** `equal` by default. `assignable` is left to right; `mutual` is both ways. */
  readonly relation?: "equal" | "assignable" | "mutual";
}

interface Options {
  readonly pairs: readonly Match[];
}

export const mustMatch: Rule<Options> = {
  name: "must-match",
  summary: "Two types that are configured as copies of each other no longer match.",
  help: "A deliberate copy was changed on one side only. Make the same change on the other.",
  severity: "error",
  defaults: { pairs: [] },
  isConfigured: ({ pairs }) => pairs.length > 0,
  needs: () => ({ literals: true, exports: true, surface: true, records: true }),
  async run(context) {
    const found: Violation[] = [];
    for (const match of context.options.pairs) found.push(...(await judge(match, context)));
    return found;
  },
};

async function judge(
  match: Match,
  { table, reach, skip, lookup, assignability }: RuleContext<Options>,
): Promise<Violation[]> {
  const { relation = "equal" } = match;
  const subject = `${match.left} and ${match.right}`;
  const [left, right] = [findType(table, reach, match.left), findType(table, reach, match.right)];
  if (!left || !right) {
    skip(subject);
    return [];
  }
  const changes = new Comparer({ left: lookup, right: lookup, deep: true }).compare(left, right);
  const differences = changes.filter(isDifference);
  const unknown = changes.find(({ kind }) => kind === "unknown");
  const cannotTell = (cause: string): InspectError =>
    new InspectError(`must-match: cannot tell whether ${match.left} matches ${match.right}: ${cause}.`);
  const advice = table.diagnostics.some(({ remedy }) => remedy === "install") ? ". Install the dependencies" : "";
  if (differences.length === 0 && unknown) throw cannotTell(describeChange(unknown) + advice);
  if (differences.length === 0) return [];

  let fault = "differs from";
  if (relation !== "equal") {
    const [answer] = await assignability([{ left: left.handle, right: right.handle }]);
    const needed = [answer?.leftToRight, ...(relation === "mutual" ? [answer?.rightToLeft] : [])];
    if (!needed.includes(false) && (unknown || !needed.every(Boolean)))
      throw cannotTell("the compiler has no answer, since a type is unresolved or generic");
    if (!needed.includes(false)) return [];
    fault = needed[0] === false ? "does not accept" : "is not assignable to";
  }
  const { file, line, column } = right.at;
  const pair = [match.left, match.right] as const;
  const reasons = differences.map(describeChange);
  return [
    {
      package: right.package,
      at: { file, line, column, endLine: line, endColumn: column + 1 },
      message: `${match.right} ${fault} ${match.left} (there vs here: ${someOf(reasons, 3)}). Bring them into line.`,
      id: idOfDifferences(pair, differences, [left, right]),
      formerIds: [releasedIdOfDifferences(pair, differences, [left, right])],
      subject,
      group: subject,
      related: [{ file: left.at.file, line: left.at.line, column: left.at.column, message: match.left }],
    },
  ];
}

/** Undefined if it may be in code that this run has not read. */
function findType(table: Table, reach: Reach, reference: string): Side | undefined {
  const fail = (cause: string): InspectError => new InspectError(`must-match: ${reference}: ${cause}.`);
  const [, name = "", what = ""] = /^([^#]*)#(.*)$/s.exec(reference) ?? [];
  // A type in an Nx or Deno project also goes by the name of the package.json around it.
  const holds = ({ namedTypes }: PackageTable): boolean =>
    namedTypes.some(({ declaration: { module, name: own } }) => own === what || `${module}#${own}` === what);
  const direct = reach.packagesNamed(name);
  const parts = direct.some(holds) ? [] : table.packages.filter((part) => part.partOf === name && holds(part));
  const [pkg, other] = parts.length > 0 ? parts : direct;
  if (!pkg && reach.isLeftOut(name)) return undefined;
  if (!pkg)
    throw fail(
      `no package '${name}' was read. There are: ${someOf(
        table.packages.map((candidate) => candidate.name),
        20,
      )}`,
    );
  if (other) throw fail(`several packages have this name. Use a folder, such as ${pkg.path}`);

  // An exported name comes first, since it is unique.
  const exposed = pkg.exposures.filter(({ path }) => path === what);
  const [first] = exposed;
  if (first?.slot !== undefined) return slotSide(pkg, first);
  if (first && exposed.length > 1) throw fail("overloads give this path several types");
  if (first) return exposureSides(pkg)(first);

  const [named, second] = pkg.namedTypes.filter(
    ({ declaration: { module, name: own } }) => own === what || `${module}#${own}` === what,
  );
  if (named && second)
    throw fail(
      `it is declared at ${locate(named)} and at ${locate(second)}. Write ${name}#${named.declaration.module}#${what}`,
    );
  if (!named) {
    if (reach.isLeftOut(name)) return undefined;
    const suggestion = nearest(what, [
      ...pkg.namedTypes.map(({ declaration }) => declaration.name),
      ...pkg.exposures.map(({ path }) => path),
    ]);
    throw fail(`no type has this name or export path${suggestion === undefined ? "" : `. Did you mean ${suggestion}`}`);
  }
  const types = { ...pkg.types };
  const args = named.typeParameters.map((_, index) => addType(types, { kind: "parameter", index }));
  const type = addType(types, { kind: "named", declaration: named.declaration, arguments: args });
  const widened: PackageTable = { ...pkg, types };
  return { package: widened, type, at: named, handle: { kind: "named", package: pkg.path, type, at: named } };
}
