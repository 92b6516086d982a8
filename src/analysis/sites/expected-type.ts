import { ts } from "ts-morph";
import { literalOf } from "../encode/key-order.js";
import { hasRestParameter, isErrorType, minimumArgumentsOf, objectFlagsOf, symbolOfType } from "../internals.js";
import { declaredNameOf, resolvedSymbolAt, unwrap } from "../syntax.js";

/** What a literal is written against, which decides whether it creates a type. */
export type Expectation =
  { readonly kind: "site"; readonly erased: boolean } | { readonly kind: "initializer"; readonly type: ts.Type };

const SITE: Expectation = { kind: "site", erased: false };
const ERASED: Expectation = { kind: "site", erased: true };

export class Expectations {
  private readonly known = new Map<ts.Node, Expectation>();

  constructor(private readonly checker: ts.TypeChecker) {}

  of(literal: ts.ObjectLiteralExpression): Expectation {
    let expectation = this.known.get(literal);
    if (!expectation) this.known.set(literal, (expectation = this.judge(literal)));
    return expectation;
  }

  /** True only where that takes no checking of other code: the type is an annotation, or that of a declared function's parameter. */
  isPlainlyInitializer(literal: ts.ObjectLiteralExpression): boolean {
    const { parent } = literal;
    if (ts.isCallExpression(parent)) {
      const callee = ts.isIdentifier(parent.expression) ? resolvedSymbolAt(this.checker, parent.expression) : undefined;
      const isDeclared = callee !== undefined && (callee.flags & ts.SymbolFlags.Function) !== 0;
      return isDeclared && this.evidentTypeOf(literal, undefined) !== undefined;
    }
    const holder = ts.isReturnStatement(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : parent;
    const isAnnotated = holder && (ts.isVariableDeclaration(holder) || ts.isFunctionLike(holder)) && holder.type;
    return Boolean(isAnnotated) && this.of(literal).kind === "initializer";
  }

  private judge(literal: ts.ObjectLiteralExpression): Expectation {
    const consumer = consumerOf(literal);
    if (
      ts.isSatisfiesExpression(consumer) ||
      (ts.isParenthesizedExpression(consumer) && ts.getJSDocSatisfiesTag(consumer))
    )
      return SITE;
    const outer = ts.isObjectLiteralExpression(consumer) ? this.of(consumer) : undefined;
    // It is part of the outer literal's own type.
    if (outer?.kind === "site") return outer;

    const evident = this.evidentTypeOf(literal, outer);
    if (evident) return { kind: "initializer", type: evident };

    const expected = this.checker.getContextualType(literal);
    if (!expected) {
      if (outer && isErrorType(outer.type)) return outer;
      return this.isErasedByArray(literal) ? ERASED : SITE;
    }
    if (isErrorType(expected)) return { kind: "initializer", type: expected };
    const arms = (expected.isUnion() ? expected.types : [expected]).filter((arm) => this.takesObjects(arm));
    if (arms.some((arm) => isInferred(arm, literal))) return SITE;
    const declared = arms.filter((arm) => !this.erases(arm));
    if (declared.length === 0) return arms.length > 0 ? ERASED : SITE;
    const fitting = arms.length > 1 ? declared.filter((arm) => this.fits(literal, arm)) : declared;
    const [only] = fitting;
    if (!only && declared.length < arms.length) return ERASED;
    return {
      kind: "initializer",
      type: only && fitting.length === 1 ? only : this.checker.getNonNullableType(expected),
    };
  }

  /**
   * Asking for the expected type of an argument resolves the call, which checks every argument and infers every type
   * parameter: most of the cost of a compile. Often the signatures alone leave just one declared type that it can be.
   */
  private evidentTypeOf(literal: ts.ObjectLiteralExpression, outer: Expectation | undefined): ts.Type | undefined {
    const { checker } = this;
    const { parent } = literal;
    let candidates: readonly (ts.Type | undefined)[] = [];
    if (
      ts.isCallExpression(parent) &&
      !parent.arguments.some(ts.isSpreadElement) &&
      parent.expression.kind !== ts.SyntaxKind.SuperKeyword
    ) {
      const index = parent.arguments.indexOf(literal);
      const callee = checker.getNonNullableType(checker.getTypeAtLocation(parent.expression));
      candidates = callee
        .getCallSignatures()
        .filter(
          (signature) =>
            minimumArgumentsOf(signature) <= parent.arguments.length &&
            (hasRestParameter(signature) || parent.arguments.length <= signature.parameters.length),
        )
        .map((signature) => {
          const parameter =
            hasRestParameter(signature) && index >= signature.parameters.length - 1
              ? undefined
              : signature.parameters[index];
          return parameter && checker.getTypeOfSymbol(parameter);
        });
    } else if (ts.isPropertyAssignment(parent) && outer?.kind === "initializer" && !outer.type.isUnion()) {
      const property = checker.getPropertyOfType(outer.type, declaredNameOf(parent) ?? "");
      candidates = [property && checker.getTypeOfSymbol(property)];
    }
    const arms = new Set(
      candidates
        .flatMap((type) => (type?.isUnion() ? type.types : [type]))
        .filter((arm) => !arm || this.takesObjects(arm)),
    );
    const fitting: ts.Type[] = [];
    for (const arm of arms) {
      if (!arm || !isWrittenOut(arm) || this.erases(arm)) return undefined;
      if (arms.size === 1 || this.fits(literal, arm)) fitting.push(arm);
    }
    return fitting.length === 1 ? fitting[0] : undefined;
  }

  /** `unknown` gives the elements of an array no expected type. */
  private isErasedByArray(literal: ts.Node): boolean {
    for (let array = literal.parent; ts.isArrayLiteralExpression(array); array = array.parent) {
      const expected = this.checker.getContextualType(array);
      if (expected) return !isErrorType(expected) && this.erases(this.checker.getNonNullableType(expected));
    }
    return false;
  }

  private takesObjects(type: ts.Type): boolean {
    const { Any, Unknown, Object, NonPrimitive, Intersection, InstantiableNonPrimitive } = ts.TypeFlags;
    if (!(type.flags & (Any | Unknown | Object | NonPrimitive | Intersection | InstantiableNonPrimitive))) return false;
    // An async function's result is expected to be `T | PromiseLike<T>`.
    return !/^Promise(?:Like)?$/.test(symbolOfType(type)?.name ?? "") && !this.checker.isArrayType(type);
  }

  /** `unknown`, `any`, `object`, `{}` and `Record<string, unknown>`, under any alias. */
  private erases(type: ts.Type): boolean {
    const top = ts.TypeFlags.Any | ts.TypeFlags.Unknown;
    if (type.flags & (top | ts.TypeFlags.NonPrimitive)) return true;
    if (type.isIntersection()) return type.types.every((part) => this.erases(part));
    if (!(type.flags & ts.TypeFlags.Object)) return false;
    const indexes = this.checker.getIndexInfosOfType(type);
    if (objectFlagsOf(type) & (ts.ObjectFlags.ClassOrInterface | ts.ObjectFlags.Reference) && indexes.length === 0) {
      return symbolOfType(type)?.name === "Object";
    }
    // With no members yet, `Partial<T>` is still a declared type.
    if (objectFlagsOf(type) & ts.ObjectFlags.Mapped && indexes.length === 0) return false;
    const bare =
      type.getProperties().length + type.getCallSignatures().length + type.getConstructSignatures().length === 0;
    return bare && indexes.every((index) => index.type.flags & top && !isErrorType(index.type));
  }

  /** By its keys and the literal values of its discriminants: enough to choose an arm, and much cheaper than typing it. */
  private fits(literal: ts.ObjectLiteralExpression, arm: ts.Type): boolean {
    const { checker } = this;
    if (arm.getCallSignatures().length > 0) return false;
    const written = new Map(literal.properties.map((property) => [declaredNameOf(property), property]));
    const indexed = checker.getIndexInfosOfType(arm).length > 0;
    const complete =
      written.has(undefined) ||
      arm.getProperties().every((p) => p.flags & ts.SymbolFlags.Optional || written.has(p.name));
    return (
      complete &&
      [...written].every(([name, property]) => {
        if (name === undefined) return true;
        const declared = checker.getPropertyOfType(arm, name);
        if (!declared) return indexed;
        const value = ts.isPropertyAssignment(property) ? unwrap(property.initializer) : undefined;
        const constant =
          value &&
          (ts.isLiteralExpression(value) ||
            value.kind === ts.SyntaxKind.TrueKeyword ||
            value.kind === ts.SyntaxKind.FalseKeyword);
        const type = constant && checker.getTypeOfSymbol(declared);
        return (
          !type ||
          (type.flags & ts.TypeFlags.Instantiable) !== 0 ||
          checker.isTypeAssignableTo(checker.getTypeAtLocation(value), type)
        );
      })
    );
  }
}

/** An interface, a class or an inline type: whatever is inferred for its type parameters, it stays that type. */
function isWrittenOut(type: ts.Type): boolean {
  if (objectFlagsOf(type) & (ts.ObjectFlags.ClassOrInterface | ts.ObjectFlags.Reference)) return true;
  return (objectFlagsOf(type) & ts.ObjectFlags.Anonymous) !== 0 && !literalOf(type) && !type.pattern;
}

/** The nearest node that does more with a literal than pass it on or put it in an array. */
function consumerOf(literal: ts.Node): ts.Node {
  for (let node = literal; ; node = node.parent) {
    const { parent } = node;
    if (ts.isPropertyAssignment(parent) || ts.isSpreadAssignment(parent)) return parent.parent;
    const passesOn =
      (ts.isParenthesizedExpression(parent) && !ts.getJSDocTypeTag(parent) && !ts.getJSDocSatisfiesTag(parent)) ||
      ts.isArrayLiteralExpression(parent) ||
      ts.isSpreadElement(parent) ||
      ts.isConditionalExpression(parent) ||
      (ts.isAssertionExpression(parent) && ts.isConstTypeReference(parent.type)) ||
      (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken);
    if (!passesOn) return parent;
  }
}

/** Nobody declared the expected type: the compiler took it from a literal, this one as a rule, or from a pattern. */
function isInferred(type: ts.Type, literal: ts.ObjectLiteralExpression): boolean {
  if (literalOf(type) || type.pattern || objectFlagsOf(type) & ts.ObjectFlags.ReverseMapped) return true;
  if (type.isIntersection()) return type.types.some((part) => isInferred(part, literal));
  // `Readonly<T>`, with T inferred from this literal.
  return (type.aliasTypeArguments ?? []).some(
    (argument) => literalOf(argument) === literal || objectFlagsOf(argument) & ts.ObjectFlags.ReverseMapped,
  );
}
