/**
 * Finds types that look complete and are not. To the compiler an unresolved type is `any`, so `keyof Missing` comes out
 * as `string | number | symbol` and `Missing extends X ? 1 : 2` as `1 | 2`. Only the syntax shows where they came from.
 */
import { ts } from "ts-morph";
import { missingBaseOf } from "../named-types/inheritance.js";
import { isLibFile } from "../program/standard-library.js";
import { bodyOfAlias, referencedName, resolvedSymbolAt } from "../syntax.js";
import { Aliases } from "./aliases.js";

export class UnresolvedInputs {
  private readonly known = new Map<ts.Node, boolean>();
  /** The nodes that the question in hand has led to. A recursive alias leads back to one of them. */
  private readonly visited = new Set<ts.Node>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly aliases: Aliases,
  ) {}

  /** Whether the type of a property, variable or parameter was computed from something unresolved. */
  ofSymbol(symbol: ts.Symbol | undefined): boolean {
    const node = symbol?.valueDeclaration ?? symbol?.declarations?.[0];
    return node !== undefined && this.remember(node, () => this.ofDeclaration(node));
  }

  ofSignature(node: ts.SignatureDeclaration | ts.JSDocSignature): boolean {
    if (ts.isJSDocSignature(node)) return false;
    const written = [...node.parameters, node].map(({ type }) => type);
    const bounds = node.typeParameters?.map(({ constraint }) => constraint) ?? [];
    return [...written, ...bounds].some((type) => type !== undefined && this.ofTypeNode(type));
  }

  ofTypeNode(node: ts.Node): boolean {
    const { checker } = this;
    if (ts.isToken(node) || ts.isLiteralTypeNode(node)) return false;
    // The members of an inline type are asked about one by one, as they are encoded.
    if (ts.isTypeLiteralNode(node)) return false;
    if (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.KeyOfKeyword)
      return this.hasUnknownKeys(node.type);
    if (ts.isIndexedAccessTypeNode(node)) return this.ofTypeNode(node.indexType) || this.ofLookUp(node);
    if (ts.isConditionalTypeNode(node) && [node.checkType, node.extendsType].some((side) => this.hasUnknownKeys(side)))
      return true;
    if (ts.isTypeQueryNode(node)) {
      const symbol = resolvedSymbolAt(checker, node.exprName);
      return !symbol?.declarations || this.ofSymbol(symbol);
    }
    const name = referencedName(node);
    if (name) return this.ofReference(node as ts.NodeWithTypeArguments, name);
    return ts.forEachChild(node, (child) => this.ofTypeNode(child)) ?? false;
  }

  private ofReference(node: ts.NodeWithTypeArguments, name: ts.Node): boolean {
    const symbol = resolvedSymbolAt(this.checker, name);
    if (!symbol?.declarations) return true;
    const args = node.typeArguments ?? [];
    const body = symbol.declarations.map(bodyOfAlias).find(Boolean);
    const isSeenThrough = body !== undefined && !this.aliases.nameOf(this.checker.getTypeFromTypeNode(node));
    if (!isSeenThrough) return args.some((argument) => this.ofTypeNode(argument));
    return args.some((argument) => this.hasUnknownKeys(argument)) || this.remember(body, () => this.ofTypeNode(body));
  }

  /** `Props["sort"]` is as known as that member is. */
  private ofLookUp({ objectType, indexType }: ts.IndexedAccessTypeNode): boolean {
    const { checker } = this;
    const key = checker.getTypeFromTypeNode(indexType);
    const property = key.isStringLiteral() && checker.getTypeFromTypeNode(objectType).getProperty(key.value);
    return property ? this.ofTypeNode(objectType) || this.ofSymbol(property) : this.hasUnknownKeys(objectType);
  }

  /** A named type is known by its name, and still has unknown keys if it extends or maps something unresolved. */
  private hasUnknownKeys(node: ts.TypeNode): boolean {
    if (this.ofTypeNode(node)) return true;
    if (ts.isParenthesizedTypeNode(node)) return this.hasUnknownKeys(node.type);
    if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node))
      return node.types.some((part) => this.hasUnknownKeys(part));
    const name = referencedName(node);
    const symbol = name && resolvedSymbolAt(this.checker, name);
    const declaration = symbol?.declarations?.[0];
    if (!symbol || !declaration) return false;
    const body = bodyOfAlias(declaration);
    if (body && (node as ts.NodeWithTypeArguments).typeArguments?.some((argument) => this.hasUnknownKeys(argument)))
      return true;
    return this.remember(ts.getNameOfDeclaration(declaration) ?? declaration, () =>
      body ? ts.isTypeNode(body) && this.hasUnknownKeys(body) : missingBaseOf(this.checker, symbol) !== undefined,
    );
  }

  private ofDeclaration(node: ts.Node): boolean {
    if (ts.isShorthandPropertyAssignment(node))
      return this.ofSymbol(this.checker.getShorthandAssignmentValueSymbol(node));
    if (ts.isBindingElement(node)) {
      const key = node.propertyName ?? node.name;
      return ts.isIdentifier(key) && this.ofSymbol(this.checker.getTypeAtLocation(node.parent).getProperty(key.text));
    }
    if (ts.isFunctionLike(node)) return this.ofSignature(node);
    const { type = ts.getJSDocType(node), initializer } = node as { type?: ts.TypeNode; initializer?: ts.Expression };
    return type ? this.ofTypeNode(type) : initializer !== undefined && this.ofValue(initializer);
  }

  /** Follows a value to the annotation that gave it its type. */
  private ofValue(value: ts.Expression): boolean {
    if (ts.isAssertionExpression(value)) return !ts.isConstTypeReference(value.type) && this.ofTypeNode(value.type);
    if (ts.isParenthesizedExpression(value) || ts.isNonNullExpression(value) || ts.isAwaitExpression(value))
      return this.ofValue(value.expression);
    if (ts.isConditionalExpression(value)) return this.ofValue(value.whenTrue) || this.ofValue(value.whenFalse);
    if (ts.isArrayLiteralExpression(value)) return value.elements.some((element) => this.ofValue(element));
    if (ts.isFunctionLike(value)) return this.ofSignature(value);
    if (ts.isIdentifier(value)) return this.ofSymbol(resolvedSymbolAt(this.checker, value));
    if (ts.isPropertyAccessExpression(value)) return this.ofSymbol(this.checker.getSymbolAtLocation(value));
    const callee = ts.isCallExpression(value) && ts.isIdentifier(value.expression) ? value.expression : undefined;
    const declaration = callee && resolvedSymbolAt(this.checker, callee)?.valueDeclaration;
    return (
      declaration !== undefined &&
      ts.isFunctionLike(declaration) &&
      !!declaration.type &&
      this.ofTypeNode(declaration.type)
    );
  }

  private remember(node: ts.Node, compute: () => boolean): boolean {
    const known = this.known.get(node);
    if (known !== undefined || this.visited.has(node) || isLibFile(node.getSourceFile().fileName))
      return known ?? false;
    const isOutermost = this.visited.size === 0;
    this.visited.add(node);
    const answer = compute();
    if (answer) this.known.set(node, true);
    // Inside a cycle a "no" may be premature, so those are kept only once the outermost answer is "no" too.
    if (isOutermost && !answer) for (const clean of this.visited) this.known.set(clean, false);
    if (isOutermost) this.visited.clear();
    return answer;
  }
}
