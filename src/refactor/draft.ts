import { ts } from "ts-morph";
import { mainDeclarationOf } from "../analysis/declarations.js";
import { symbolOfNode } from "../analysis/internals.js";
import { positionOf } from "../analysis/syntax.js";
import { applyEdits, replacement, type Edit } from "./edits.js";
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
} from "./imports.js";
import { layoutOf, type Layout } from "./layout.js";
import { hasOption, isJavaScript, isModule, targetOf, type Opened, type Programs } from "./programs.js";
import { Obstacle, type RewrittenSite } from "./request.js";
import type { Route, Routes } from "./routes.js";
import { where, type OpenSite } from "./sites.js";
import { specifierFor } from "./specifiers.js";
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
  private readonly reserved = new Set<string>();
  private used: ReadonlySet<string> | undefined;
  private known: Layout | undefined;
  readonly isNew: boolean;

  constructor(
    private readonly programs: Programs,
    readonly opened: Opened,
    /** Shows the project's habits where this file does not. */
    private readonly example: ts.SourceFile,
  ) {
    this.isNew = opened.file === programs.created;
  }

  get layout(): Layout {
    return (this.known ??= this.isNew ? layoutOf(this.example) : layoutOf(this.opened.source, this.example));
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
    const text = args.length === 0 ? name : `${name}<${args.join(", ")}>`;
    // A brace needs no space beside it, and a name does.
    const source = this.opened.source.text;
    const space = (at: number): string => (/[\p{ID_Continue}$]/u.test(source.charAt(at)) ? " " : "");
    this.add(replacement(node, space(node.getStart() - 1) + text + space(node.end)));
    for (const used of namesUsedIn(node)) this.released.add(used);
    return { file, line, column, text };
  }

  /** Throws if a new top-level name would collide with another, hide one, or be hidden at a place. */
  requireFree(name: string, at: ts.Node): void {
    const clash = this.clashOf(name, at);
    if (clash) throw clash;
  }

  /** How to write what the routes lead to, through an import that is there or else a new one. */
  refer(routes: Routes, at: ts.Node, naming: Naming): string {
    for (const route of routes) {
      const text = this.throughExisting(route, at, naming.meaning);
      if (text !== undefined) return text;
    }
    const route = routes.find((candidate) => this.importsOf(candidate).length > 0) ?? routes[0];
    const [existing] = this.importsOf(route);
    const specifier =
      (existing && specifierOf(existing)) ?? route.specifier ?? specifierFor(this.programs, this.opened, route.module);
    // An import statement would turn a script into a module, and JavaScript has no `import type`.
    if (isJavaScript(this.opened.source) || !isModule(this.opened))
      return [this.importType(specifier), ...route.path].join(".");

    const path = route.namespace === undefined ? route.path : ["*", ...route.path];
    const [name = "*", ...rest] = path;
    const wanted = route.namespace ?? (name === "default" ? naming.local : name);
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
    return `import(${quoted(specifier, this.layout.quote)})`;
  }

  /** The file with every change made. */
  text(): string {
    const { file, source, unit } = this.opened;
    let text = this.isNew ? this.edits.map((edit) => edit.text).join("") : applyEdits(source.text, this.edits);
    for (const wanted of this.imports) text = addImport(file, text, wanted, this.layout);
    for (const [name, specifier] of this.reExports) text = addReExport(file, text, name, specifier, this.layout);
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
    if (!node) return new NameClash(`${name} would hide the global of that name in ${where(this.placeOf(at))}`);
    return new NameClash(`the name ${name} is taken at ${where(this.placeOf(node))}`);
  }

  private placeOf(node: ts.Node): ReturnType<typeof positionOf> {
    return positionOf(node, node.getSourceFile().fileName);
  }

  private importsOf({ module, specifier }: Route): ts.ImportDeclaration[] {
    return this.opened.source.statements
      .filter(ts.isImportDeclaration)
      .filter((node) => specifierOf(node) === specifier || targetOf(this.opened, node.moduleSpecifier) === module);
  }

  private throughExisting(route: Route, at: ts.Node, meaning: ts.SymbolFlags): string | undefined {
    const pathFrom = (binding: Binding): readonly string[] | undefined => {
      if (ts.isNamespaceImport(binding)) return route.path;
      const name = ts.isImportSpecifier(binding) ? (binding.propertyName ?? binding.name).text : "default";
      return name === route.path[0] ? route.path.slice(1) : undefined;
    };
    for (const binding of this.importsOf(route).flatMap(bindingsOf)) {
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
