/** The arguments of the `extract` command that fixes a collision, where there is one that will run. */
import { isComponent } from "../../model/components.js";
import { comparePositions, groupBy, ranked, type Position } from "../../model/order.js";
import { locate, type PackageTable, type Table } from "../../model/table/table.js";
import { shortId } from "../../model/text.js";
import { declarationKey, keyOf, reachableTypes, structuralRef } from "../../model/types/types.js";
import type { Copies, Copy } from "../declared/copy.js";
import { definitionOf } from "../declared/equal-copies.js";
import type { Repeat } from "../declared/repeats.js";
import { shareAPackage } from "../evidence/dependencies.js";
import { wordsOf } from "../evidence/words.js";
import { importabilityOf } from "../query/equal-named-types.js";
import type { Definition } from "../types/type-lookup.js";
import { namesFor } from "./suggest-name.js";
import { surveyOf } from "./survey.js";

interface Unnamed {
  readonly id: string;
  readonly copies: Copies;
}

/** What each fix must look up in the whole table. */
interface Index {
  readonly names: ReadonlyMap<string, string>;
  /** Where each name is declared. */
  readonly places: ReadonlyMap<string | undefined, readonly Position[]>;
  /** The first variant that has a copy with each key. */
  readonly variants: ReadonlyMap<string, Copies>;
  /** The `declarationKey`s of the types that are local to a function. */
  readonly locals: ReadonlySet<string>;
}

const indexes = new WeakMap<Table["packages"], Index>();

function indexOf(table: Table): Index {
  const known = indexes.get(table.packages);
  if (known) return known;
  const written = table.packages.flatMap((pkg) => pkg.written?.types ?? []);
  const variants = new Map<string, Copies>();
  for (const variant of surveyOf(table).variants.toReversed())
    for (const copy of variant) variants.set(keyOfCopy(copy), variant);
  const index = {
    names: assignNames(table),
    places: groupBy(
      [...table.packages.flatMap((pkg) => pkg.namedTypes), ...written],
      ({ declaration }) => declaration?.name,
    ),
    variants,
    locals: new Set(
      written.flatMap(({ scope, declaration }) =>
        scope === "local" && declaration ? declarationKey(declaration) : [],
      ),
    ),
  };
  indexes.set(table.packages, index);
  return index;
}

export class Fixes {
  constructor(private readonly table: Table) {}

  /** With a new name, for copies of a shape or of an inline union. */
  declare(copies: readonly Copy[]): string[] | undefined {
    const [first] = copies;
    const name = first && indexOf(this.table).names.get(keyOfCopy(first));
    const packages = this.packagesFlag(copies);
    return first && name !== undefined && packages && copies.some(isEditable) && canMove(this.table, first)
      ? [shortId(first.id), "--name", name, ...packages]
      : undefined;
  }

  use(copy: Copy, { named }: Definition): string[] | undefined {
    if (!isEditable(copy) || isComponent(named.file)) return undefined;
    const { name } = named.declaration;
    const namesakes = indexOf(this.table).places.get(name) ?? [];
    const isAmbiguous = namesakes.some((other) => locate(other) !== locate(named));
    return [shortId(copy.id), "--use", isAmbiguous ? `${named.file}#${name}` : name];
  }

  /** Merges a repeat into its original. An enum and a schema are values too, which `extract` leaves alone. */
  merge({ copies, original }: Repeat): string[] | undefined {
    if (!original) return copies.every(({ form }) => form === "union") ? this.declare(copies) : undefined;
    const definition = original.form === "enum" ? undefined : definitionOf(original);
    const mergeable = definition && copies.slice(1).find((copy) => isEditable(copy) && canMerge(copy, definition));
    return mergeable && this.use(mergeable, definition);
  }

  /** `extract` looks for the shape in every package, and refuses those that could not import it. */
  private packagesFlag(copies: readonly Copy[]): string[] | undefined {
    if (!shareAPackage(this.table, copies)) return undefined;
    const equal = (copies[0] && indexOf(this.table).variants.get(keyOfCopy(copies[0]))) ?? [];
    const ours = new Set(copies.map((copy) => copy.package));
    const isElsewhere = equal.some((copy) => !ours.has(copy.package) && copy.form === copies[0]?.form);
    return isElsewhere ? [...ours].flatMap(({ path }) => ["--package", path]) : [];
  }
}

/** A declaration that its file keeps to itself is exported by the merge. */
export function canMerge(copy: Copy, original: Definition): boolean {
  const exported =
    original.named.scope === "file"
      ? { ...original, named: { ...original.named, scope: "module" as const } }
      : original;
  const isType = copy.form === "interface" || copy.form === "alias" || copy.form === "union";
  return isType && copy.written?.scope !== "global" && importabilityOf(exported, copy.package, copy.at).importable;
}

function isEditable({ at }: Copy): boolean {
  return !isComponent(at.file);
}

function byPosition(a: Copy, b: Copy): number {
  return comparePositions(a.at, b.at);
}

function keyOfCopy({ package: pkg, type }: Copy): string {
  return keyOf(structuralRef(pkg.types, type));
}

/** A type that mentions one that is local to a function cannot be declared at the top of a file. */
function canMove(table: Table, { package: pkg, type }: Copy): boolean {
  const { locals } = indexOf(table);
  return !Object.values(reachableTypes(pkg.types, [type])).some(
    ({ node }) => node.kind === "named" && locals.has(declarationKey(node.declaration)),
  );
}

/** For every shape and union that repeats, whether or not this run reports it: each command then suggests the same name. */
function assignNames(table: Table): Map<string, string> {
  const unnamed = surveyOf(table)
    .variants.flatMap((variant) => [
      ...groupBy(variant.filter(({ form }) => form === "inline" || form === "union").sort(byPosition), keyOfCopy),
    ])
    .flatMap(([id, copies]): Unnamed | [] => (copies.length > 1 ? { id, copies } : []))
    // The order of variants follows their literals too, of which `check` reads fewer than `collisions` does.
    .sort((a, b) => byPosition(a.copies[0], b.copies[0]));
  const taken = new Map(
    table.packages.map((pkg) => [
      pkg,
      new Set((pkg.written?.takenNames ?? pkg.namedTypes.map(({ declaration }) => declaration.name)).map(foldType)),
    ]),
  );
  const wordsInUse = new Map(
    table.packages.map((pkg) => {
      const words = pkg.written?.types.flatMap(({ declaration }) => wordsOf(declaration?.name ?? "")) ?? [];
      return [pkg, groupBy(words, (word) => word)];
    }),
  );
  const byName = groupBy(table.packages, ({ name }) => name);
  const names = new Map<string, string>();
  for (const { id, copies } of ranked(unnamed, ({ copies: all }) => [
    all[0].parts.length > 1,
    all.length * all[0].parts.length,
  ])) {
    const users = [...new Set(copies.map((copy) => copy.package))];
    const affected = [
      ...new Set(users.flatMap((user) => [user, ...user.dependencies.flatMap((name) => byName.get(name) ?? [])])),
    ];
    // Beside `GiteaIssue`, a plain `Issue` does not say which it is, unless that is the only one and all copies agree.
    const tolerated = Number(copies.length > 2 && copies.every(({ label }) => label === copies[0].label));
    const isFree = (candidate: string, pkg: PackageTable): boolean =>
      !taken.get(pkg)?.has(foldType(candidate)) &&
      (!users.includes(pkg) || (wordsInUse.get(pkg)?.get(candidate)?.length ?? 0) <= tolerated);
    const name = namesFor(
      copies.map(({ label, at }) => ({ holder: label, owner: at.owner, file: at.file })),
      copies[0].parts,
    ).find((candidate) => affected.every((pkg) => isFree(candidate, pkg)));
    if (name === undefined) continue;
    names.set(id, name);
    for (const pkg of users.length === 1 ? users : affected) taken.get(pkg)?.add(foldType(name));
  }
  return names;
}

/** `LlmConfig` is too like `LLMConfig`, and not like the variable `llmConfig`. */
function foldType(name: string): string {
  return name.charAt(0) + name.slice(1).toLowerCase();
}
