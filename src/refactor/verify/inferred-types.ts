/** Tells whether the compiler infers for a declaration, after the edits, just what it inferred before them. */
import { ts } from "ts-morph";
import { internal, intrinsicNameOf, objectFlagsOf, symbolOfType } from "../../analysis/internals.js";
import { counterpartsIn, holdersAround, partOf } from "./parts.js";

/** If so, the parts that declare the names in that type: it is the same for as long as they are. */
export type InferenceComparer = (holder: ts.Declaration) => ts.Node[] | undefined;

/** A larger type is taken to differ, which costs only the checking of its users. */
const MOST_TYPES = 500;
const OBJECT_KINDS = ts.ObjectFlags.ClassOrInterface | ts.ObjectFlags.Reference | ts.ObjectFlags.Anonymous;

export function inferenceComparer(before: ts.Program, after: ts.Program): InferenceComparer {
  const counterpartOf = counterpartsIn(before);
  const [was, is] = [before.getTypeChecker(), after.getTypeChecker()];
  return (holder) => {
    const old = counterpartOf(holder) as ts.NamedDeclaration | undefined;
    const { name, type } = holder as ts.VariableDeclaration;
    // What is narrowed, destructured or assigned in a constructor is not in the type of one name.
    if (!old?.name || type || !ts.isMemberName(name)) return undefined;
    const comparison = new Comparison(was, is, counterpartOf);
    return comparison.types(was.getTypeAtLocation(old.name), is.getTypeAtLocation(name)) ? comparison.named : undefined;
  };
}

/** Each method takes what was, then what is. Any kind of type that is not provided for differs. */
class Comparison {
  readonly named: ts.Node[] = [];
  private readonly met = new Map<ts.Type, ts.Type>();

  constructor(
    private readonly was: ts.TypeChecker,
    private readonly is: ts.TypeChecker,
    private readonly counterpartOf: (node: ts.Node) => ts.Node | undefined,
  ) {}

  types(a: ts.Type | undefined, b: ts.Type | undefined): boolean {
    if (!a || !b) return a === b;
    if (this.met.get(b) === a) return true;
    if (a.flags !== b.flags || this.met.has(b) || this.met.size >= MOST_TYPES) return false;
    this.met.set(b, a);
    if (intrinsicNameOf(b) !== undefined) return intrinsicNameOf(a) === intrinsicNameOf(b);
    if (a.aliasSymbol ?? b.aliasSymbol)
      return this.names(a.aliasSymbol, b.aliasSymbol) && this.lists(a.aliasTypeArguments, b.aliasTypeArguments);
    if (b.flags & (ts.TypeFlags.EnumLike | ts.TypeFlags.UniqueESSymbol))
      return this.names(symbolOfType(a), symbolOfType(b));
    if (b.isLiteral()) return this.was.typeToString(a) === this.is.typeToString(b);
    if (b.isUnionOrIntersection()) return this.lists((a as ts.UnionType).types, b.types);
    // Its bounds are compared with the signature that declares it.
    if (b.flags & ts.TypeFlags.TypeParameter) return this.nodes(a.symbol.declarations?.[0], b.symbol.declarations?.[0]);
    return (b.flags & ts.TypeFlags.Object) !== 0 && this.objects(a, b);
  }

  private objects(a: ts.Type, b: ts.Type): boolean {
    const { was, is } = this;
    const kind = objectFlagsOf(b) & OBJECT_KINDS;
    if (kind !== (objectFlagsOf(a) & OBJECT_KINDS)) return false;
    if (kind & ts.ObjectFlags.Reference) {
      const [old, now] = [a as ts.TupleTypeReference, b as ts.TupleTypeReference];
      const layoutOf = ({ target }: ts.TupleTypeReference): string =>
        `${target.readonly} ${target.elementFlags.join()}`;
      const isSame = is.isTupleType(b)
        ? was.isTupleType(a) && layoutOf(old) === layoutOf(now)
        : this.names(symbolOfType(a), symbolOfType(b));
      return isSame && this.lists(was.getTypeArguments(old), is.getTypeArguments(now));
    }
    if (kind & ts.ObjectFlags.ClassOrInterface) return this.names(a.symbol, b.symbol);
    const isClassOrModule = (symbolOfType(b)?.flags ?? 0) & (ts.SymbolFlags.Class | ts.SymbolFlags.ValueModule);
    if (!(kind & ts.ObjectFlags.Anonymous) || isClassOrModule) return false;
    return (
      pairwise(a.getProperties(), b.getProperties(), (x, y) => this.members(x, y)) &&
      pairwise(a.getCallSignatures(), b.getCallSignatures(), (x, y) => this.signatures(x, y)) &&
      pairwise(a.getConstructSignatures(), b.getConstructSignatures(), (x, y) => this.signatures(x, y)) &&
      pairwise(
        was.getIndexInfosOfType(a),
        is.getIndexInfosOfType(b),
        (x, y) => x.isReadonly === y.isReadonly && this.lists([x.keyType, x.type], [y.keyType, y.type]),
      )
    );
  }

  /** Properties or parameters. */
  private members(a: ts.Symbol | undefined, b: ts.Symbol | undefined): boolean {
    if (!a || !b) return a === b;
    const isReadonly = (symbol: ts.Symbol): number => internal.getCheckFlags(symbol) & internal.CheckFlags.Readonly;
    return (
      a.name === b.name &&
      a.flags === b.flags &&
      // A setter has a second type.
      !(b.flags & ts.SymbolFlags.SetAccessor) &&
      isReadonly(a) === isReadonly(b) &&
      this.nodes(a.valueDeclaration, b.valueDeclaration) &&
      this.types(this.was.getTypeOfSymbol(a), this.is.getTypeOfSymbol(b))
    );
  }

  private signatures(a: ts.Signature, b: ts.Signature): boolean {
    const { was, is } = this;
    const [x, y] = [was.getTypePredicateOfSignature(a), is.getTypePredicateOfSignature(b)];
    // The compiler gives a bound reduced, so the written one is compared too.
    const boundsOf = (checker: ts.TypeChecker, { typeParameters = [] }: ts.Signature): (ts.Type | undefined)[] =>
      typeParameters.flatMap((parameter) => {
        const written = parameter.symbol.declarations?.find(ts.isTypeParameterDeclaration)?.constraint;
        return [written && checker.getTypeFromTypeNode(written), parameter.getConstraint(), parameter.getDefault()];
      });
    return (
      this.nodes(a.declaration, b.declaration) &&
      x?.parameterIndex === y?.parameterIndex &&
      this.lists(boundsOf(was, a), boundsOf(is, b)) &&
      this.lists([x?.type, a.getReturnType()], [y?.type, b.getReturnType()]) &&
      pairwise([a.thisParameter, ...a.parameters], [b.thisParameter, ...b.parameters], (p, q) => this.members(p, q))
    );
  }

  /** What a value or a body declares can change though the part around it does not. */
  private names(a: ts.Symbol | undefined, b: ts.Symbol | undefined): boolean {
    const declarations = b?.declarations ?? [];
    this.named.push(...declarations.map(partOf));
    return (
      declarations.length > 0 &&
      pairwise(a?.declarations ?? [], declarations, (x, y) => this.nodes(x, y) && holdersAround(y).length === 0)
    );
  }

  private nodes(a: ts.Node | undefined, b: ts.Node | undefined): boolean {
    return b ? a !== undefined && a === this.counterpartOf(b) : a === undefined;
  }

  private lists(a: readonly (ts.Type | undefined)[] = [], b: readonly (ts.Type | undefined)[] = []): boolean {
    return pairwise(a, b, (x, y) => this.types(x, y));
  }
}

function pairwise<T>(a: readonly T[], b: readonly T[], isSame: (a: T, b: T) => boolean): boolean {
  return a.length === b.length && a.every((item, i) => isSame(item, b[i] as T));
}
