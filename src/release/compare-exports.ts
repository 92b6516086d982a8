/** What is compared of an export itself, before its types are followed. */
import { ts } from "ts-morph";
import { enter, record, type Both, type Place } from "./compare/comparison.js";
import { TypeRelation } from "./compare/relation.js";
import { bind, compareTypeParameters, requiredOf } from "./compare/type-parameters.js";
import { modulesOf, type Compiled, type Export, type Exported } from "./surface/exports.js";
import { typeParametersOf } from "./type-facts.js";

const { SymbolFlags } = ts;

export function isUnresolved({ symbol }: Exported): boolean {
  return !symbol.declarations && symbol.name === "unknown";
}

/** Beside one, a named export is no member of what `require` gives, and TypeScript 7 cannot import it by name either. */
function hasExportAssignment(sides: Both<Compiled>, { entry, style, path }: Export): boolean {
  const exports = style === "named" && path.length === 1 ? modulesOf(sides, entry).after?.exports : undefined;
  return exports?.has(ts.InternalSymbolName.ExportEquals) === true;
}

/** Whether the name is still there, and still means all that it did. */
export function compareNames(at: Place, sides: Both<Compiled>, item: Export): void {
  const { before, after, mayBePassedOn } = item;
  if (!before) return record(at, "export-added", "harmless");
  if (!after) return record(at, "export-removed", mayBePassedOn ? "unsure" : "breaks");
  if (isUnresolved(before) || isUnresolved(after)) return record(at, "unresolved", "harmless");
  const [was, is] = [before.symbol.flags, after.symbol.flags];
  const lost = (flags: ts.SymbolFlags): boolean => (was & flags) !== 0 && !(is & flags);
  const kind = (breaks: boolean, message: string): void =>
    record(at, "declaration-kind", breaks ? "breaks" : "harmless", { message });
  const { strict } = at.relation;
  const isBesideAssignment = (is & SymbolFlags.Value) !== 0 && hasExportAssignment(sides, item);
  if (before.isValue && !after.isValue)
    record(
      at,
      "value-removed",
      "breaks",
      isBesideAssignment ? { message: "is not a member of the new `export =`" } : {},
    );
  else if (lost(SymbolFlags.RegularEnum) && is & SymbolFlags.ConstEnum)
    kind(true, "is a const enum, which has no object at run time");
  if (lost(SymbolFlags.Type)) record(at, "type-removed", "breaks");
  if (!before.isValue && after.isValue) kind(strict, "is also a value");
  if (!(was & SymbolFlags.Type) && is & SymbolFlags.Type) kind(strict, "is also a type");
  if (was & SymbolFlags.Interface && is & SymbolFlags.TypeAlias) {
    // An empty interface is there only to be merged with.
    const isEmpty = before.symbol.declarations?.every(
      (node) => ts.isInterfaceDeclaration(node) && node.members.length === 0 && !node.heritageClauses,
    );
    kind(strict || isEmpty === true, "is an alias, so declarations cannot be merged with it");
  }
  if (!(was & SymbolFlags.Type && is & SymbolFlags.Type)) return;
  const [ours, theirs] = [
    typeParametersOf(before.symbol, sides.before.checker),
    typeParametersOf(after.symbol, sides.after.checker),
  ];
  compareTypeParameters({ ...at, bindings: bind(at.bindings, ours, theirs) }, ours, theirs, false);
}

export function compareValues(
  at: Place,
  relation: TypeRelation,
  sides: Both<Compiled>,
  { before, after, style }: Export,
): void {
  if (!before?.isValue || !after?.isValue || isUnresolved(before) || isUnresolved(after)) return;
  // The members of a namespace are exports in their own right.
  if ((before.symbol.flags & SymbolFlags.Value) === SymbolFlags.ValueModule.valueOf()) return;
  if (before.symbol.flags & SymbolFlags.Enum && after.symbol.flags & SymbolFlags.Enum) return;
  const [old, next] = [
    sides.before.checker.getTypeOfSymbol(before.symbol),
    sides.after.checker.getTypeOfSymbol(after.symbol),
  ];
  if (isVersionText(before.symbol, old) && isVersionText(after.symbol, next)) return;
  relation.compare(at, old, next);
  const isAssignable = ({ valueDeclaration }: ts.Symbol): boolean =>
    valueDeclaration !== undefined &&
    ts.isVariableDeclaration(valueDeclaration) &&
    !(valueDeclaration.parent.flags & ts.NodeFlags.Constant);
  if (style === "global" && isAssignable(before.symbol) && !isAssignable(after.symbol))
    record(at, "readonly", "breaks", {
      types: { before: old, after: next },
      message: "is a constant, and could be assigned",
    });
}

/** A constant that holds the version changes with each release. */
function isVersionText({ name }: ts.Symbol, type: ts.Type): boolean {
  return type.isLiteral() && (/version/i.test(name) || (type.isStringLiteral() && /^v?\d+\.\d+\.\d+/.test(type.value)));
}

export function compareDefaults(
  at: Place,
  relation: TypeRelation,
  sides: Both<Compiled>,
  declared: Both<ts.Symbol>,
): void {
  const [ours, theirs] = [
    typeParametersOf(declared.before, sides.before.checker),
    typeParametersOf(declared.after, sides.after.checker),
  ];
  const bindings = bind(at.bindings, ours, theirs);
  ours.forEach((parameter, index) => {
    const other = theirs[index];
    const [before, after] = [parameter.getDefault(), other?.getDefault()];
    const mentions = declared.before.declarations
      ?.flatMap((node) => node.getText().split(/[^\w$]+/))
      .filter((word) => word === parameter.symbol.name);
    const isUnused = mentions?.length === 1;
    if (index < requiredOf(ours) || isUnused || !other || !before || !after) return;
    const here = enter({ ...at, bindings }, { kind: "default", index, before: parameter, after: other });
    relation.compareArgument(
      here,
      sides.before.checker.getDeclaredTypeOfSymbol(declared.before),
      declared.before,
      index,
      { before, after },
    );
  });
}
