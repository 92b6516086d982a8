/**
 * The JSON that an expression becomes. Literals are read as they are written, since the checker gives up on a whole
 * object once something unresolved is spread into it, and on a whole list once it is mapped from unresolved rows.
 */
import { ts } from "ts-morph";
import { JSON_DEPTH } from "../../../model/table/contracts.js";
import { resolve, type Member, type TypeRef } from "../../../model/types/types.js";
import { declaredNameOf, unwrap } from "../../syntax.js";
import { scopeAround } from "../values/declarations.js";
import { writtenAs } from "../values/members.js";
import { assignmentTo, calleeNameOf, returnsOf, usesOf, variableAt } from "../values/syntax-index.js";
import {
  argumentsOf,
  enter,
  functionsAmong,
  type Evaluator,
  type FunctionValue,
  type Scope,
  type Term,
} from "../values/value.js";
import type { JsonTypes } from "./json-of-type.js";
import { openWhereUnseen } from "./seen-whole.js";
import { isChanged } from "./unseen-members.js";

/** How many variables and calls are followed, one after another, before the checker has the last word. */
const MOST_HOPS = 6;

export class JsonValues {
  constructor(
    private readonly evaluator: Evaluator,
    readonly types: JsonTypes,
  ) {}

  /** What an expression sends. An object in it is complete only if it is seen being built. */
  message(term: Term): TypeRef {
    return openWhereUnseen(this.evaluator, this.types, this.of(term), term.node, () => this.evaluator.valuesOf(term));
  }

  /** The same for what a function returns. */
  returnedMessage(callee: FunctionValue): TypeRef {
    const { evaluator } = this;
    const scope = enter(callee);
    return openWhereUnseen(evaluator, this.types, this.ofResult(callee, scope), callee.node, () =>
      evaluator.resultsOf(callee, scope),
    );
  }

  of(term: Term, depth = 0, hops = 0): TypeRef {
    const { types } = this;
    const { node, scope } = writtenAs(this.evaluator, term);
    const inner = (expression: ts.Expression): TypeRef => this.of({ node: expression, scope }, depth, hops);
    const isConstAssertion = ts.isAssertionExpression(node) && ts.isConstTypeReference(node.type);
    if (
      ts.isParenthesizedExpression(node) ||
      ts.isSatisfiesExpression(node) ||
      ts.isAwaitExpression(node) ||
      isConstAssertion
    )
      return inner(node.expression);
    // What is written is what is sent, whatever it is asserted to be.
    if (ts.isAssertionExpression(node) && ts.isObjectLiteralExpression(unwrap(node))) return inner(node.expression);
    if (ts.isConditionalExpression(node)) return types.union([inner(node.whenTrue), inner(node.whenFalse)]);
    if (depth < JSON_DEPTH && ts.isObjectLiteralExpression(node)) return this.object({ node, scope }, depth, hops);
    if (depth < JSON_DEPTH && ts.isArrayLiteralExpression(node) && !node.elements.some(ts.isSpreadElement))
      return types.arrayOf(node.elements.map(inner));

    const followed =
      hops < MOST_HOPS && ts.isIdentifier(node) ? this.variable({ node, scope }, depth, hops + 1) : undefined;
    if (followed !== undefined) return followed;
    const checked = this.checked({ node, scope }, depth);
    const isUnknown = checked === types.unresolved || checked === types.arrayOf([types.unresolved]);
    return (
      (isUnknown && hops < MOST_HOPS && ts.isCallExpression(node)
        ? this.call({ node, scope }, depth, hops + 1)
        : undefined) ?? checked
    );
  }

  /** What a function returns: what it says that it does, or else what its returns are. */
  private ofResult(callee: FunctionValue, scope: Scope, depth = 0, hops = 0): TypeRef {
    const { checker } = this.evaluator;
    const { type } = callee.node;
    const declared = type && checker.getAwaitedType(checker.getTypeFromTypeNode(type));
    const ref = declared && this.types.of(declared, depth, scope);
    if (ref !== undefined && ref !== this.types.unresolved) return ref;
    const returns = returnsOf(callee.node).map((node) => this.of({ node, scope }, depth, hops));
    return returns.length > 0 ? this.types.union(returns) : this.types.primitive("undefined");
  }

  private checked({ node, scope }: Term, depth: number): TypeRef {
    const { checker } = this.evaluator;
    const type = checker.getTypeAtLocation(node);
    return this.types.of(checker.getAwaitedType(type) ?? type, depth, scope);
  }

  private object({ node, scope }: Term<ts.ObjectLiteralExpression>, depth: number, hops: number): TypeRef {
    const { types } = this;
    const members = new Map<string, Member>();
    const add = (member: Member): void => {
      const before = member.optional ? members.get(member.name) : undefined;
      members.set(member.name, before ? { ...before, type: types.union([before.type, member.type]) } : member);
    };
    for (const property of node.properties) {
      const name = declaredNameOf(property);
      if (name === "toJSON") return types.unresolved;
      const brought = ts.isSpreadAssignment(property)
        ? this.spread({ node: property.expression, scope }, depth, hops)
        : [];
      if (brought.some(({ kind }) => kind) || (name === undefined && !ts.isSpreadAssignment(property))) {
        // What is not known may replace any member before it.
        for (const member of members.values()) members.set(member.name, { ...member, type: types.unresolved });
        add(types.others);
      }
      brought.filter(({ kind }) => !kind).forEach(add);
      if (name === undefined || ts.isSpreadAssignment(property) || ts.isMethodDeclaration(property)) continue;
      const value = ts.isPropertyAssignment(property)
        ? property.initializer
        : ts.isShorthandPropertyAssignment(property) && property.name;
      members.delete(name);
      types.member(name, value ? this.of({ node: value, scope }, depth + 1, hops) : types.unresolved).forEach(add);
    }
    return types.encoder.add({ kind: "object", members: [...members.values()] });
  }

  private spread({ node, scope }: Term, depth: number, hops: number): Member[] {
    const { types } = this;
    const inner = unwrap(node);
    const isGuarded =
      ts.isBinaryExpression(inner) && inner.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken;
    const arms = types.armsOf(this.of({ node: isGuarded ? inner.right : node, scope }, depth, hops));
    return arms.flatMap((arm) => {
      const type = resolve(types.encoder.types, arm);
      if (type.kind === "primitive" || type.kind === "literal") return [];
      if (type.kind !== "object") return types.others;
      return isGuarded || arms.length > 1
        ? type.members.map((member) => ({ ...member, optional: true }))
        : type.members;
    });
  }

  private variable({ node, scope }: Term<ts.Identifier>, depth: number, hops: number): TypeRef | undefined {
    const { checker } = this.evaluator;
    const declaration = variableAt(checker, node)?.valueDeclaration;
    if (!declaration || !ts.isVariableDeclaration(declaration) || !ts.isIdentifier(declaration.name)) return undefined;
    const checked = this.checked({ node, scope }, depth);
    const uses = usesOf(checker, declaration.name, (use) => isChanged(use) || assignmentTo(use));
    if (uses.some(isChanged)) return this.changed(checked);
    const { initializer, type } = declaration;
    if (!initializer || type || uses.some(assignmentTo)) return checked;
    const isWritten = ts.isObjectLiteralExpression(unwrap(initializer)) || ts.isCallExpression(unwrap(initializer));
    const isUnknown = checked === this.types.unresolved;
    const isNarrowed = !isUnknown && checker.getTypeAtLocation(declaration.name).isUnion();
    return (isWritten || isUnknown) && !isNarrowed && !ts.isArrayLiteralExpression(unwrap(initializer))
      ? this.of({ node: initializer, scope: scopeAround(declaration, scope) }, depth, hops)
      : checked;
  }

  private changed(ref: TypeRef): TypeRef {
    const { types } = this;
    return types.union(
      types.armsOf(ref).map((arm) => {
        const node = resolve(types.encoder.types, arm);
        if (node.kind !== "object") return arm;
        // A member that starts as `null` is there to be given a value.
        const members = node.members
          .filter(({ kind }) => kind !== "spread")
          .map((member) => (member.type === "null" ? { ...member, type: types.unresolved } : member));
        return types.encoder.add({ kind: "object", members: [...members, types.others] });
      }),
    );
  }

  private call(call: Term<ts.CallExpression>, depth: number, hops: number): TypeRef | undefined {
    const { evaluator, types } = this;
    const [first] = argumentsOf(call);
    const callees = evaluator.valuesOf({ node: call.node.expression, scope: call.scope });
    const [callee, other] = callees;
    if (callee?.kind === "function" && !other)
      return this.ofResult(callee, enter(callee, argumentsOf(call), call), depth, hops);
    if (first && callee?.kind === "opaque" && callee.name === "Promise.all") return this.of(first, depth, hops);
    if (calleeNameOf(call.node) === "toISOString") return types.primitive("string");
    const [mapper] = calleeNameOf(call.node) === "map" ? functionsAmong(evaluator.valuesOf(first)) : [];
    return mapper && types.arrayOf([this.ofResult(mapper, enter(mapper), depth, hops)]);
  }
}
