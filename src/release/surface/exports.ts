/** Pairs the exports of two versions by name: of modules, of namespaces, and what they add to the global scope. */
import { ts } from "ts-morph";
import { internalsOf, localsOf, symbolOfNode } from "../../analysis/internals.js";
import type { Loaded } from "../../analysis/program/load-program.js";
import type { Both } from "../compare/comparison.js";
import { hasTag, resolveAlias } from "../declarations.js";
import { isInternal } from "../type-facts.js";
import type { Entry } from "./entries.js";
import type { Version } from "./version.js";

const { SymbolFlags } = ts;

/** A version with its program. */
export interface Compiled {
  readonly version: Version;
  readonly loaded: Loaded;
  readonly checker: ts.TypeChecker;
}

export interface Exported {
  readonly symbol: ts.Symbol;
  /** As it is exported, which may be an alias. */
  readonly alias: ts.Symbol;
  /** Not exported as a type only. */
  readonly isValue: boolean;
}

export interface Export extends Both<Exported | undefined> {
  readonly entry: Entry;
  /** `assigned` is `export =`. An `augmented` name is added to another package's module. */
  readonly style: "named" | "assigned" | "global" | "augmented";
  /** With the namespaces that hold it. */
  readonly path: readonly string[];
  /** `Client`, `./sub:Client`, `global fetch` */
  readonly label: string;
  readonly internal: boolean;
  /** The new version may pass it on from a package that was not found. */
  readonly mayBePassedOn?: boolean;
}

const MOST_NESTING = 6;

function moduleOf({ loaded, checker }: Compiled, file: string | undefined, specifier: string): ts.Symbol | undefined {
  const source = file === undefined ? undefined : loaded.program.getSourceFile(file);
  const own = source && (checker.getSymbolAtLocation(source) ?? symbolOfNode(source));
  return own ?? checker.getAmbientModules().find(({ name }) => name === `"${specifier}"`);
}

function membersOf({ checker }: Compiled, holder: ts.Symbol | undefined): Map<string, Exported> {
  if (!holder || !(holder.flags & SymbolFlags.Module)) return new Map();
  const values = checker.getTypeOfSymbol(holderOfValues(checker, holder));
  // Static members and those of an enum belong to its type.
  const own = checker
    .getExportsOfModule(holder)
    .filter(
      ({ flags, name }) =>
        (name === "default" || !(flags & (SymbolFlags.ClassMember | SymbolFlags.EnumMember))) && name !== "export=",
    );
  return new Map(
    own.map((alias) => [
      alias.name,
      {
        alias,
        symbol: resolveAlias(alias, checker),
        isValue: checker.getPropertyOfType(values, alias.name) !== undefined,
      },
    ]),
  );
}

function holderOfValues(checker: ts.TypeChecker, module: ts.Symbol): ts.Symbol {
  return internalsOf(checker).resolveExternalModuleSymbol(module);
}

/** A value of a namespace may have become a property of an object. */
function propertyOf({ checker }: Compiled, holder: ts.Symbol | undefined, name: string): Exported | undefined {
  const values = holder && holderOfValues(checker, holder);
  const symbol =
    values && values.flags & SymbolFlags.Value
      ? checker.getPropertyOfType(checker.getTypeOfSymbol(values), name)
      : undefined;
  return symbol && { symbol, alias: symbol, isValue: true };
}

/** The specifiers of the `export * from` lines that lead nowhere. */
export function unresolvedStarsOf(
  checker: ts.TypeChecker,
  module: ts.Symbol | undefined,
  seen = new Set<ts.Symbol>(),
): string[] {
  if (!module || seen.has(module)) return [];
  seen.add(module);
  const stars = module.exports?.get(ts.InternalSymbolName.ExportStar)?.declarations ?? [];
  return stars.filter(ts.isExportDeclaration).flatMap(({ moduleSpecifier }) => {
    const target = moduleSpecifier && checker.getSymbolAtLocation(moduleSpecifier);
    return target ? unresolvedStarsOf(checker, target, seen) : (moduleSpecifier as ts.StringLiteral).text;
  });
}

export function modulesOf(sides: Both<Compiled>, { before, after, specifier }: Entry): Both<ts.Symbol | undefined> {
  return {
    before: moduleOf(sides.before, before?.file, specifier),
    after: moduleOf(sides.after, after?.file, specifier),
  };
}

function isMarkedInternal({ symbol, alias }: Exported): boolean {
  const statement = ts.findAncestor(alias.declarations?.[0], ts.isExportDeclaration);
  return isInternal(symbol) || isInternal(alias) || (statement !== undefined && hasTag(statement, "internal"));
}

type ExportPlace = Pick<Export, "entry" | "style" | "path"> & { readonly prefix: string };

/** The export itself, and then all that it holds. */
function withMembers(
  sides: Both<Compiled>,
  scope: ExportPlace,
  found: Both<Exported | undefined>,
  outer: readonly ts.Symbol[],
): Export[] {
  const { prefix, ...where } = scope;
  const { before, after } = found;
  const either = before ?? after;
  const own = {
    ...where,
    before,
    after,
    label: prefix + (where.path.join(".") || "export ="),
    internal: either !== undefined && isMarkedInternal(either),
  };
  if (!before || !after || own.internal || outer.includes(before.symbol) || outer.length > MOST_NESTING) return [own];
  // Of a namespace that others declare too, such as `NodeJS`, only the package's own part is its API.
  const isOwn = (member: Export): boolean => {
    const side = member.before ? "before" : "after";
    return (
      member[side]?.symbol.declarations?.some((node) => sides[side].version.isOwn(node.getSourceFile().fileName)) ===
      true
    );
  };
  const members = pairMembers(sides, scope, { before: before.symbol, after: after.symbol }, [...outer, before.symbol]);
  return [own, ...(scope.style === "global" ? members.filter(isOwn) : members)];
}

function pairMembers(
  sides: Both<Compiled>,
  scope: ExportPlace,
  holders: Both<ts.Symbol | undefined>,
  outer: readonly ts.Symbol[],
): Export[] {
  const [ours, theirs] = [membersOf(sides.before, holders.before), membersOf(sides.after, holders.after)];
  const mayBePassedOn = unresolvedStarsOf(sides.after.checker, holders.after).length > 0;
  return [...new Set([...ours.keys(), ...theirs.keys()])].sort().flatMap((name) => {
    const assigned = name === "default" ? assignedBy(sides.after, holders.after) : undefined;
    const found = {
      before: ours.get(name),
      after: theirs.get(name) ?? assigned ?? propertyOf(sides.after, holders.after, name),
    };
    const all = withMembers(sides, { ...scope, path: [...scope.path, name] }, found, outer);
    return found.after || !mayBePassedOn ? all : all.map((item) => ({ ...item, mayBePassedOn }));
  });
}

function assignedBy({ checker }: Compiled, module: ts.Symbol | undefined): Exported | undefined {
  const symbol = module && holderOfValues(checker, module);
  return symbol && symbol !== module
    ? { symbol, alias: symbol, isValue: (symbol.flags & SymbolFlags.Value) !== 0 }
    : undefined;
}

export function exportsOf(sides: Both<Compiled>, entry: Entry): Export[] {
  const modules = modulesOf(sides, entry);
  const scope: ExportPlace = {
    entry,
    style: "named",
    path: [],
    prefix: entry.subpath === "." ? "" : `${entry.subpath}:`,
  };
  const before = assignedBy(sides.before, modules.before);
  if (!before) return pairMembers(sides, scope, modules, modules.before ? [modules.before] : []);
  // `require` gives the whole module, and a default import its `default`.
  const isRequired = entry.audiences.some(({ mode }) => mode === "require") && entry.after?.isModule === false;
  const whole = modules.after && { symbol: modules.after, alias: modules.after, isValue: true };
  const after =
    assignedBy(sides.after, modules.after) ??
    (isRequired ? undefined : membersOf(sides.after, modules.after).get("default")) ??
    whole;
  const [own] = withMembers(sides, { ...scope, style: "assigned" }, { before, after }, [before.symbol]);
  return [...(own ? [own] : []), ...pairMembers(sides, { ...scope, style: "assigned" }, modules, [before.symbol])];
}

/** Of an entry that is not compared: what the old version exports, or if it had none, the new. */
export function exportsOnOneSide(sides: Both<Compiled>, entry: Entry): Export[] {
  return exportsOf(sides, entry.before ? { ...entry, after: undefined } : entry).filter(({ internal }) => !internal);
}

/** The names that the files behind an entry declare outside any module of their own, by the scope that they go to. */
function ambientNamesOf(
  side: Compiled,
  file: string | undefined,
  ownName: string,
): Map<string, { scope: string; symbol: ts.Symbol }> {
  const { loaded, version, checker } = side;
  const found = new Map<string, { scope: string; symbol: ts.Symbol }>();
  const add = (scope: string, table: ts.SymbolTable | undefined): void =>
    table?.forEach((symbol) => {
      if (!symbol.name.startsWith('"'))
        found.set(`${scope}\0${symbol.name}`, { scope, symbol: resolveAlias(symbol, checker) });
    });
  const files = new Set(file === undefined ? [] : [file]);
  for (const name of files) {
    const source = loaded.program.getSourceFile(name);
    if (!source || !version.isOwn(name)) continue;
    for (const { target } of loaded.imports.get(name) ?? []) if (target !== undefined) files.add(target);
    for (const { fileName } of source.referencedFiles) files.add(ts.resolveTripleslashReference(fileName, name));
    if (!ts.isExternalModule(source) && source.isDeclarationFile) add("", localsOf(source));
    for (const block of source.statements.filter(ts.isModuleDeclaration)) {
      if (block.flags & ts.NodeFlags.GlobalAugmentation) add("", symbolOfNode(block)?.exports);
      else if (
        ts.isStringLiteral(block.name) &&
        !block.name.text.startsWith(".") &&
        !`${block.name.text}/`.startsWith(`${ownName}/`)
      )
        add(block.name.text, symbolOfNode(block)?.exports);
    }
  }
  return found;
}

/** Each name once, with the first entry that brings it. */
export function ambientExportsOf(sides: Both<Compiled>, entries: readonly Entry[]): Export[] {
  const { name } = sides.before.version.owner;
  const seen = new Set<string>();
  return entries.flatMap((entry) => {
    const [ours, theirs] = [
      ambientNamesOf(sides.before, entry.before?.file, name),
      ambientNamesOf(sides.after, entry.after?.file, name),
    ];
    return [...new Map([...theirs, ...ours])].flatMap(([key, { scope, symbol }]) => {
      if (seen.has(key)) return [];
      seen.add(key);
      const exported = (one: ts.Symbol | undefined): Exported | undefined =>
        one && { symbol: one, alias: one, isValue: (one.flags & SymbolFlags.Value) !== 0 };
      const elsewhere =
        scope === "" ? sides.after.checker.resolveName(symbol.name, undefined, SymbolFlags.All, false) : undefined;
      const found = { before: exported(ours.get(key)?.symbol), after: exported(theirs.get(key)?.symbol ?? elsewhere) };
      const where =
        scope === ""
          ? ({ style: "global", prefix: "global " } as const)
          : ({ style: "augmented", prefix: `${scope}:` } as const);
      return withMembers(sides, { entry, path: [key.slice(scope.length + 1)], ...where }, found, []);
    });
  });
}
