import { ts } from "ts-morph";
import { mainDeclarationOf } from "../../analysis/encode/declaration-names.js";
import { symbolOfNode } from "../../analysis/internals.js";
import { isJavaScript, positionOf } from "../../analysis/syntax.js";
import { isNullish } from "../../analysis/written/scan-written.js";
import {
  addImport,
  addReExport,
  bindingsOf,
  dropImports,
  namesUsedIn,
  quoted,
  specifierOf,
  type Binding,
  type NewImport,
} from "../imports/edit-imports.js";
import type { ImportPath, ImportPaths } from "../imports/import-paths.js";
import { specifierFor } from "../imports/specifiers.js";
import { hasOption, isModule, targetOf, type Opened, type Programs } from "../programs.js";
import { Obstacle, type RewrittenSite } from "../request.js";
import { codeStyleOf, type CodeStyle } from "../text/code-style.js";
import { applyEdits, replacement, type Edit } from "../text/edits.js";
import { where, type OpenSite } from "./sites.js";
import { meaningOfFirst } from "./symbols.js";

/** Another thing has the name that is wanted. */
export class NameClash extends Obstacle {}

export interface Naming {
  readonly meaning: ts.SymbolFlags;
  /** The name to import it under if it is a default export. */
  readonly local: string;
  /** Where that name is taken, a number may be added to it. */
  readonly rename: boolean;
}

/** The changes to one file, as they are being decided. */
export class Draft {
  private readonly edits: Edit[] = [];
  private readonly imports: NewImport[] = [];
  private readonly reExports: [name: string, specifier: string][] = [];
  /** Names that replaced text used, and whose imports may now be idle. */
  private readonly released = new Set<string>();
  private readonly vacated = new Set<ts.Node>();
  private readonly reserved = new Set<string>();
  private used: ReadonlySet<string> | undefined;
  private known: CodeStyle | undefined;
  readonly isNew: boolean;

  constructor(
    private readonly programs: Programs,
    readonly opened: Opened,
    /** Shows the project's habits where this file does not. */
    private readonly example: ts.SourceFile,
  ) {
    this.isNew = opened.file === programs.created;
  }

  get style(): CodeStyle {
    return (this.known ??= this.isNew ? codeStyleOf(this.example) : codeStyleOf(this.opened.source, this.example));
  }

  add(edit: Edit): void {
    this.edits.push(edit);
  }

  reExport(name: string, module: string): void {
    this.reExports.push([name, specifierFor(this.programs, this.opened, module)]);
  }

  /** Keeps imports from taking a name. */
  reserve(name: string): void {
    this.reserved.add(name);
  }

  rewrite({ node, file, line, column }: OpenSite, name: string, args: readonly string[]): RewrittenSite {
    const nullish = ts.isUnionTypeNode(node) ? node.types.filter(isNullish).map((arm) => arm.getText()) : [];
    const text = [args.length === 0 ? name : `${name}<${args.join(", ")}>`, ...nullish].join(" | ");
    const replaced =
      ts.isUnionTypeNode(node) && ts.isParenthesizedTypeNode(node.parent) && nullish.length === 0 ? node.parent : node;
    // A brace needs no space beside it, and a name does.
    const source = this.opened.source.text;
    const space = (at: number): string => (/[\p{ID_Continue}$]/u.test(source.charAt(at)) ? " " : "");
    this.add(replacement(replaced, space(replaced.getStart() - 1) + text + space(replaced.end)));
    for (const used of namesUsedIn(node)) this.released.add(used);
    return { file, line, column, text };
  }

  /** Runs `refer` as if a declaration were gone already, so that an import may take its name. */
  inPlaceOf(declaration: ts.Node, refer: () => string): string {
    this.vacated.add(declaration);
    try {
      const text = refer();
      for (const used of namesUsedIn(declaration)) this.released.add(used);
      return text;
    } catch (error) {
      this.vacated.delete(declaration);
      throw error;
    }
  }

  /** Throws if a new top-level name would collide with another, hide one, or be hidden at a place. */
  requireFree(name: string, at: ts.Node): void {
    const clash = this.clashOf(name, at);
    if (clash) throw clash;
  }

  /** How to write what the routes lead to, through an import that is there or else a new one. */
  refer(importPaths: ImportPaths, at: ts.Node, naming: Naming): string {
    for (const importPath of importPaths) {
      const text = this.throughExisting(importPath, at, naming.meaning);
      if (text !== undefined) return text;
    }
    const importPath = importPaths.find((candidate) => this.importsOf(candidate).length > 0) ?? importPaths[0];
    const [existing] = this.importsOf(importPath);
    const specifier =
      (existing && specifierOf(existing)) ??
      importPath.specifier ??
      specifierFor(this.programs, this.opened, importPath.module);
    // An import statement would turn a script into a module, and JavaScript has no `import type`.
    if (isJavaScript(this.opened.source) || !isModule(this.opened))
      return [this.importType(specifier), ...importPath.path].join(".");

    const path = importPath.namespace === undefined ? importPath.path : ["*", ...importPath.path];
    const [name = "*", ...rest] = path;
    const wanted = importPath.namespace ?? (name === "default" ? naming.local : name);
    const added = this.imports.find((item) => item.specifier === specifier && item.name === name);
    let local = added?.local ?? wanted;
    const isTaken = (): boolean =>
      this.reserved.has(local) || this.imports.some((item) => item.local === local) || !!this.clashOf(local, at);
    for (let n = 2; naming.rename && !added && isTaken(); n++) local = `${wanted}${n}`;
    this.requireFree(local, at);
    if (!added) this.imports.push({ specifier, name, local });
    return [local, ...rest].join(".");
  }

  importType(specifier: string): string {
    return `import(${quoted(specifier, this.style.quote)})`;
  }

  /** The file with every change made. */
  text(): string {
    const { file, source, unit } = this.opened;
    let text = this.isNew ? this.edits.map((edit) => edit.text).join("") : applyEdits(source.text, this.edits);
    for (const wanted of this.imports) text = addImport(file, text, wanted, this.style);
    for (const [name, specifier] of this.reExports) text = addReExport(file, text, name, specifier, this.style);
    // Every import of a JavaScript file runs.
    if (isJavaScript(source) || this.released.size === 0) return text;
    return dropImports(file, text, this.released, hasOption(unit, "verbatimModuleSyntax"));
  }

  private clashOf(name: string, at: ts.Node): NameClash | undefined {
    const { checker, source } = this.opened;
    const { Type, Namespace, Value, Alias } = ts.SymbolFlags;
    const module = symbolOfNode(source);
    const own =
      checker.resolveName(name, at, Type | Namespace | Alias, true) ?? checker.resolveName(name, source, Value, true);
    const hidesGlobal = (): boolean => !module || (this.used ??= namesUsedIn(source)).has(name);
    const global = checker.resolveName(name, undefined, Type | Namespace | Value, false);
    if (!own && !(global && hidesGlobal())) return undefined;
    const node = own && mainDeclarationOf(own);
    if (node && this.vacated.has(node)) return undefined;
    if (!node) return new NameClash(`${name} would hide the global of that name in ${where(this.placeOf(at))}`);
    return new NameClash(`the name ${name} is taken at ${where(this.placeOf(node))}`);
  }

  private placeOf(node: ts.Node): ReturnType<typeof positionOf> {
    return positionOf(node, node.getSourceFile().fileName);
  }

  private importsOf({ module, specifier }: ImportPath): ts.ImportDeclaration[] {
    return this.opened.source.statements
      .filter(ts.isImportDeclaration)
      .filter((node) => specifierOf(node) === specifier || targetOf(this.opened, node.moduleSpecifier) === module);
  }

  private throughExisting(importPath: ImportPath, at: ts.Node, meaning: ts.SymbolFlags): string | undefined {
    const pathFrom = (binding: Binding): readonly string[] | undefined => {
      if (ts.isNamespaceImport(binding)) return importPath.path;
      const name = ts.isImportSpecifier(binding) ? (binding.propertyName ?? binding.name).text : "default";
      return name === importPath.path[0] ? importPath.path.slice(1) : undefined;
    };
    for (const binding of this.importsOf(importPath).flatMap(bindingsOf)) {
      const rest = pathFrom(binding);
      if (!rest || !binding.name) continue;
      const path = [binding.name.text, ...rest];
      const visible = this.opened.checker.resolveName(binding.name.text, at, meaningOfFirst(meaning, path), false);
      if (visible?.declarations?.includes(binding)) return path.join(".");
    }
    return undefined;
  }
}

/** One draft for each file that is touched. */
export class Drafts {
  private readonly byFile = new Map<string, Draft>();

  constructor(
    private readonly programs: Programs,
    private readonly example: ts.SourceFile,
  ) {}

  of(opened: Opened): Draft {
    let draft = this.byFile.get(opened.file);
    if (!draft) this.byFile.set(opened.file, (draft = new Draft(this.programs, opened, this.example)));
    return draft;
  }

  /** Of the files that differ from what they were. */
  texts(): Map<string, string> {
    return new Map(
      [...this.byFile].flatMap(([file, draft]) => {
        const text = draft.text();
        return text === draft.opened.source.text ? [] : [[file, text] as const];
      }),
    );
  }
}
