/**
 * Finds the files in which edits could add an error.
 *
 * A name is not quite the type that it replaces: an interface has no implicit index signature, generic types are compared
 * and inferred by their arguments, and a declaration file must be able to import it. But code can come by a type only
 * through a name that leads to it. So the edits spread from the parts that changed to each part that mentions one, and
 * stop at a value whose type is written out, or is inferred as it was before. Globals need no import, so through them
 * the edits reach everything.
 */
import { ts } from "ts-morph";
import { affectsGlobals } from "../../analysis/internals.js";
import type { Loaded } from "../../analysis/program/load-program.js";
import { groupBy } from "../../model/order.js";
import { inferenceComparer, type InferenceComparer } from "./inferred-types.js";
import { mentionsIn } from "./mentions.js";
import { changedParts, holdersAround, isOpaque, isSealed, partOf, partsOf } from "./parts.js";

/** The edited files, then the others, the nearest first. */
export function affectedFiles(before: ts.Program, after: Loaded, edited: readonly ts.SourceFile[]): ts.SourceFile[] {
  const spread = new Spread(after, inferenceComparer(before, after.program), new Set(edited));
  for (const source of edited) {
    const parts = isOpaque(source) ? [source] : changedParts(before.getSourceFile(source.fileName), source);
    for (const part of parts) spread.change(part);
  }
  const isContained = spread.run() && !movesGlobals(before, after.program, edited);
  return [...new Set([...spread.files, ...(isContained ? [] : after.program.getSourceFiles())])];
}

/** An import that comes or goes can bring a file of globals into the program, or take one out. */
function movesGlobals(before: ts.Program, after: ts.Program, edited: readonly ts.SourceFile[]): boolean {
  const onlyIn = (one: ts.Program, other: ts.Program): ts.SourceFile[] => {
    const held = new Set(other.getSourceFiles().map(({ fileName }) => fileName));
    return one.getSourceFiles().filter((source) => !held.has(source.fileName) && !edited.includes(source));
  };
  return [...onlyIn(before, after), ...onlyIn(after, before)].some(affectsGlobals);
}

class Spread {
  /** The parts whose type may differ, and the modules that hold one. */
  private readonly changed = new Set<ts.Node>();
  /** What follows from a change to a part that has none so far. */
  private readonly waiting = new Map<ts.Node, (() => void)[]>();
  private readonly read = new Set<ts.SourceFile>();
  private readonly compared = new Set<ts.Declaration>();

  constructor(
    private readonly loaded: Loaded,
    private readonly compare: InferenceComparer,
    readonly files: Set<ts.SourceFile>,
  ) {}

  change(part: ts.Node): void {
    const source = part.getSourceFile();
    // An assignment or an assertion among the statements can change the type of any other.
    const isWhole = part === source || isExecuted(part);
    for (const each of [source, ...(isWhole ? partsOf(source) : [part])]) this.changed.add(each);
  }

  /** False as soon as the edits reach a global. */
  run(): boolean {
    const { program, imports } = this.loaded;
    const edges = [...imports].flatMap(([from, list]) => list.map(({ target }) => ({ from, target })));
    const importers = groupBy(edges, ({ target }) => target);
    for (const part of this.changed) {
      if (isGlobal(part)) return false;
      for (const follow of this.waiting.get(part) ?? []) follow();
      if (!ts.isSourceFile(part)) continue;
      const others = (importers.get(part.fileName) ?? []).flatMap(({ from }) => program.getSourceFile(from) ?? []);
      for (const source of [part, ...others]) this.readMentions(source);
    }
    return true;
  }

  private readMentions(source: ts.SourceFile): void {
    if (this.read.has(source)) return;
    this.read.add(source);
    for (const { node, parts } of mentionsIn(this.loaded, source)) this.onChange(parts, () => this.reach(node));
  }

  private onChange(parts: readonly ts.Node[], follow: () => void): void {
    if (parts.some((part) => this.changed.has(part))) return follow();
    for (const part of parts) {
      if (!this.waiting.has(part)) this.waiting.set(part, []);
      this.waiting.get(part)?.push(follow);
    }
  }

  private reach(node: ts.Node): void {
    this.files.add(node.getSourceFile());
    const part = partOf(node);
    // An augmentation is checked against the module that it names, and takes no type from it.
    const isAugmented = ts.isModuleDeclaration(part) && part.name === node && ts.isStringLiteral(node);
    if (isAugmented || (this.changed.has(part) && !ts.isSourceFile(part))) return;
    const holders = holdersAround(node);
    if (holders.some((holder) => isSealed(this.loaded.program.getTypeChecker(), holder))) return;
    const outermost = holders.at(-1);
    if (!outermost) return this.change(part);
    if (this.compared.has(outermost)) return;
    this.compared.add(outermost);
    const named = this.compare(outermost);
    if (named) this.onChange(named, () => this.change(part));
    else this.change(part);
  }
}

function isExecuted(part: ts.Node): boolean {
  return ts.isStatement(part) && !ts.isVariableStatement(part) && !DECLARATIONS.some((is) => is(part));
}

const DECLARATIONS = [
  ts.isFunctionDeclaration,
  ts.isClassDeclaration,
  ts.isInterfaceDeclaration,
  ts.isTypeAliasDeclaration,
  ts.isEnumDeclaration,
  ts.isModuleDeclaration,
  ts.isImportEqualsDeclaration,
  ts.isExportAssignment,
  ts.isExportDeclaration,
];

/** `declare global`, `declare module "name"`, a script, and a module that has `export as namespace`. */
function isGlobal(part: ts.Node): boolean {
  if (ts.isSourceFile(part))
    return isOpaque(part) ? affectsGlobals(part) : part.statements.some(ts.isNamespaceExportDeclaration);
  return (
    ts.isModuleDeclaration(part) &&
    (ts.isStringLiteral(part.name) || (part.flags & ts.NodeFlags.GlobalAugmentation) !== 0)
  );
}
