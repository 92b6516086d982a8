/** The compiler's internals, but for `program/lazy-symbols.ts`. ts-morph pins the compiler's version, and the tests cover each of these. */
import { ts } from "ts-morph";

interface InternalApi {
  getCheckFlags(symbol: ts.Symbol): number;
  getDeclarationModifierFlagsFromSymbol(symbol: ts.Symbol): ts.ModifierFlags;
  CheckFlags: Readonly<Record<"Readonly" | "Mapped", number>>;
  bindSourceFile(file: ts.SourceFile, options: ts.CompilerOptions): void;
  createTypeChecker(host: ts.Program): ts.TypeChecker;
  getStrictOptionValue(options: ts.CompilerOptions, name: string): boolean;
  computedOptions: Readonly<Record<string, { computeValue(options: ts.CompilerOptions): unknown }>>;
  objectAllocator: { getSymbolConstructor(): { readonly prototype: object } };
  sourceFileAffectingCompilerOptions: readonly { readonly name: string }[];
  moduleResolutionOptionDeclarations: readonly { readonly name: string }[];
  matchFiles(
    path: string,
    extensions: readonly string[],
    excludes: readonly string[] | undefined,
    includes: readonly string[],
    caseSensitive: boolean,
    currentDirectory: string,
    depth: number | undefined,
    entries: (folder: string) => { readonly files: readonly string[]; readonly directories: readonly string[] },
    realpath: (path: string) => string,
  ): string[];
}

export const internal = ts as unknown as InternalApi;

interface InternalChecker {
  getUnionType(types: readonly ts.Type[]): ts.Type;
  getLocalTypeParametersOfClassOrInterfaceOrTypeAlias(symbol: ts.Symbol): readonly ts.TypeParameter[] | undefined;
  resolveExternalModuleSymbol(module: ts.Symbol): ts.Symbol;
}

export function internalsOf(checker: ts.TypeChecker): InternalChecker {
  return checker as unknown as InternalChecker;
}

/** The compiler declares `symbol` as always present. It is not. */
export function symbolOfType(type: ts.Type): ts.Symbol | undefined {
  return type.symbol;
}

/** The symbol that the binder gave a declaration. */
export function symbolOfNode(node: ts.Node): ts.Symbol | undefined {
  return (node as { symbol?: ts.Symbol }).symbol;
}

export function objectFlagsOf(type: ts.Type): ts.ObjectFlags {
  return type.flags & ts.TypeFlags.Object ? (type as ts.ObjectType).objectFlags : ts.ObjectFlags.None;
}

export function intrinsicNameOf(type: ts.Type): string | undefined {
  return (type as { intrinsicName?: string }).intrinsicName;
}

/** The `any` that stands for something the compiler could not resolve. */
export function isErrorType(type: ts.Type): boolean {
  return (type.flags & ts.TypeFlags.Any) !== 0 && /^(?:error|unresolved)$/.test(intrinsicNameOf(type) ?? "");
}

export function isThisType(type: ts.Type): boolean {
  return (type as { isThisType?: boolean }).isThisType === true;
}

/** The parts of a union as they were written, before the aliases among them were flattened. */
export function writtenPartsOf(type: ts.UnionType): readonly ts.Type[] {
  const { origin } = type as { origin?: ts.Type };
  return origin?.isUnion() ? origin.types : type.types;
}

export function minimumArgumentsOf(signature: ts.Signature): number {
  return (signature as unknown as { minArgumentCount: number }).minArgumentCount;
}

export function hasRestParameter(signature: ts.Signature): boolean {
  return ((signature as unknown as { flags: number }).flags & 1) !== 0;
}

export function isReadonly(symbol: ts.Symbol): boolean {
  const getterOnly = (symbol.flags & ts.SymbolFlags.Accessor) === ts.SymbolFlags.GetAccessor.valueOf();
  const flags = internal.getCheckFlags(symbol);
  if (getterOnly || flags & internal.CheckFlags.Readonly) return true;
  return !(flags & internal.CheckFlags.Mapped) && (modifiersOf(symbol) & ts.ModifierFlags.Readonly) !== 0;
}

export function modifiersOf(symbol: ts.Symbol): ts.ModifierFlags {
  return internal.getDeclarationModifierFlagsFromSymbol(symbol);
}

/** The unique symbol that a member is keyed by. */
export function nameTypeOf(symbol: ts.Symbol): ts.Type | undefined {
  return (symbol as { links?: { nameType?: ts.Type } }).links?.nameType;
}

export interface MappedType extends ts.ObjectType {
  readonly declaration: ts.MappedTypeNode;
  readonly typeParameter?: ts.Type;
  readonly constraintType?: ts.Type;
  readonly nameType?: ts.Type;
  readonly templateType?: ts.Type;
  /** The `T` of `keyof T`. */
  readonly modifiersType?: ts.Type;
}

/** The parts of instantiated mapped and conditional types are computed on demand, and only printing demands them all. */
export function forceParts(checker: ts.TypeChecker, type: ts.Type): void {
  checker.typeToTypeNode(type, undefined, ts.NodeBuilderFlags.InTypeAlias | ts.NodeBuilderFlags.IgnoreErrors);
}

interface InternalFile {
  readonly parseDiagnostics: readonly ts.DiagnosticWithLocation[];
  readonly moduleAugmentations?: readonly ts.Node[];
  readonly commonJsModuleIndicator?: ts.Node;
  readonly jsGlobalAugmentations?: ts.SymbolTable;
}

export function parseErrorsOf(file: ts.SourceFile): readonly ts.DiagnosticWithLocation[] {
  return (file as unknown as InternalFile).parseDiagnostics;
}

export function dropParseErrors(file: ts.SourceFile, isExpected: (error: ts.DiagnosticWithLocation) => boolean): void {
  Object.assign(file, { parseDiagnostics: parseErrorsOf(file).filter((error) => !isExpected(error)) });
}

/** Makes the type parameters of a top-level function visible in its whole file. */
export function liftTypeParameters(file: ts.SourceFile, of: ts.FunctionDeclaration, options: ts.CompilerOptions): void {
  internal.bindSourceFile(file, options);
  for (const symbol of (of.typeParameters ?? []).flatMap((parameter) => symbolOfNode(parameter) ?? []))
    (file as { locals?: ts.SymbolTable }).locals?.set(symbol.escapedName, symbol);
}

/** Whether a file can change the types of files that do not import it. JavaScript must be bound. */
export function affectsGlobals(file: ts.SourceFile): boolean {
  const { moduleAugmentations, commonJsModuleIndicator, jsGlobalAugmentations } = file as unknown as InternalFile;
  if (file.fileName.endsWith(".json")) return false;
  const isModule = ts.isExternalModule(file) || commonJsModuleIndicator !== undefined;
  return (
    !isModule ||
    (moduleAugmentations?.length ?? 0) > 0 ||
    jsGlobalAugmentations !== undefined ||
    (file.isDeclarationFile && file.statements.some(ts.isNamespaceExportDeclaration))
  );
}

export function jsDocOf(node: ts.Node): readonly ts.JSDoc[] | undefined {
  return (node as { jsDoc?: readonly ts.JSDoc[] }).jsDoc;
}

/** As written: `getConstraint` would resolve `U extends T` down to the bound of `T`. */
export function constraintOf(checker: ts.TypeChecker, parameter: ts.Type): ts.Type | undefined {
  checker.getBaseConstraintOfType(parameter);
  const { constraint } = parameter as { constraint?: ts.Type };
  // An anonymous type without a symbol is the compiler's mark for "none" or "circular".
  return constraint && objectFlagsOf(constraint) & ts.ObjectFlags.Anonymous && !symbolOfType(constraint)
    ? undefined
    : constraint;
}

export function isBound(file: ts.SourceFile): boolean {
  return (file as { classifiableNames?: unknown }).classifiableNames !== undefined;
}

interface TypeFactory {
  createSymbol(flags: ts.SymbolFlags, name: ts.__String): ts.Symbol & { readonly links: { type?: ts.Type } };
  createSignature(
    ...parts: [undefined, readonly ts.Type[], undefined, readonly ts.Symbol[], ts.Type, undefined, number, number]
  ): ts.Signature;
  createAnonymousType(...parts: [undefined, Map<never, never>, readonly ts.Signature[], [], []]): ts.Type;
}

/** The type `<A, B>(a: A, b: B) => Result`, over type parameters that exist already. */
export function genericFunction(checker: ts.TypeChecker, typeParameters: readonly ts.Type[], result: ts.Type): ts.Type {
  const factory = checker as unknown as TypeFactory;
  const parameters = typeParameters.map((type, i) => {
    const parameter = factory.createSymbol(ts.SymbolFlags.FunctionScopedVariable, ts.escapeLeadingUnderscores(`p${i}`));
    parameter.links.type = type;
    return parameter;
  });
  const signature = factory.createSignature(
    undefined,
    typeParameters,
    undefined,
    parameters,
    result,
    undefined,
    parameters.length,
    0,
  );
  return factory.createAnonymousType(undefined, new Map<never, never>(), [signature], [], []);
}

const CONTENT = [
  "text",
  "end",
  "flags",
  "statements",
  "endOfFileToken",
  "externalModuleIndicator",
  "identifiers",
  "nodeCount",
  "parseDiagnostics",
];

/** Gives a file the content of another, and binds it anew. Programs keep it, with the imports that they resolved for it. */
export function replaceContent(file: ts.SourceFile, content: ts.SourceFile, options: ts.CompilerOptions): void {
  // Those imports find their file through the parents that binding sets.
  internal.bindSourceFile(file, options);
  for (const key of CONTENT) Reflect.set(file, key, Reflect.get(content, key));
  for (const key of ["symbol", "locals", "nextContainer", "lineMap"]) Reflect.set(file, key, undefined);
  internal.bindSourceFile(file, options);
}

/** Of two installed copies of one package and version, the compiler reads the first. */
export function fileBehind(file: ts.SourceFile): ts.SourceFile {
  return (file as { redirectInfo?: { redirectTarget: ts.SourceFile } }).redirectInfo?.redirectTarget ?? file;
}

export function nodeCountOf(file: ts.SourceFile): number {
  return (file as unknown as { nodeCount: number }).nodeCount;
}

/** The compiler names a member that is keyed by a symbol `__@name@<counter>`. */
export function isSymbolKey(key: ts.__String): boolean {
  return (key as string).startsWith("__@");
}

/** A member's name without the counter of a symbol key, which depends on the order of checking. */
export function withoutCounter(name: string): string {
  return name.replace(/@\d+$/, "");
}

/** The `iterator` of a member that is keyed by `Symbol.iterator`. */
export function symbolKeyName(property: ts.Symbol): string {
  return withoutCounter(property.name).replace(/^__@/, "");
}

/** `#name`, which the compiler calls `__#<counter>@#name`. */
export function hasPrivateName(property: ts.Symbol): boolean {
  return (property.escapedName as string).startsWith("__#");
}

/** A destructured parameter has no name, and the compiler calls it `__0`. */
export function isDestructured(parameter: ts.Symbol): boolean {
  return /^__\d+$/.test(parameter.name);
}

/** The checker that made a type or a signature. */
export function checkerOf(made: ts.Type | ts.Signature): ts.TypeChecker {
  return (made as unknown as { checker: ts.TypeChecker }).checker;
}

/** What a bound script declares at its top. */
export function localsOf(file: ts.SourceFile): ts.SymbolTable | undefined {
  return (file as { locals?: ts.SymbolTable }).locals;
}

type TypeMapper =
  | { readonly kind: 0; readonly source: ts.Type; readonly target: ts.Type }
  | { readonly kind: 1; readonly sources: readonly ts.Type[]; readonly targets?: readonly ts.Type[] }
  | { readonly kind: 2 | 3 | 4 }
  | { readonly kind: 5; readonly mapper1: TypeMapper; readonly mapper2: TypeMapper };

function mapped(type: ts.Type | undefined, mapper: TypeMapper): ts.Type | undefined {
  if (mapper.kind === 0) return type === mapper.source ? mapper.target : type;
  if (mapper.kind === 1)
    return type && mapper.sources.includes(type) ? mapper.targets?.[mapper.sources.indexOf(type)] : type;
  return mapper.kind === 5 ? mapped(mapped(type, mapper.mapper1), mapper.mapper2) : undefined;
}

/** What an instance of a conditional type has for the type parameters around it, where that takes no instantiation. */
export function outerArgumentsOf(type: ts.ConditionalType): readonly (ts.Type | undefined)[] | undefined {
  const { mapper } = type as { mapper?: TypeMapper };
  return mapper && (type.root.outerTypeParameters ?? []).map((parameter) => mapped(parameter, mapper));
}

/**
 * Gives the checker that `create` makes another index of files. Its own is a map that nothing exposes, and the first
 * that it fills with files, so it is caught as it gets its first entry.
 */
export function withFileIndex<T>(indexOf: (file: ts.SourceFile) => number, create: () => T): T {
  const set = Reflect.get(Map.prototype, "set");
  Map.prototype.set = function (key: Partial<ts.Node> | undefined, value: unknown) {
    if (key?.kind === ts.SyntaxKind.SourceFile) {
      Map.prototype.set = set;
      this.get = indexOf;
    }
    return set.call(this, key, value);
  };
  try {
    return create();
  } finally {
    Map.prototype.set = set;
  }
}
