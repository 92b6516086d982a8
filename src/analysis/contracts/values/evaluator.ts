import { ts } from "ts-morph";
import { unwrap } from "../../syntax.js";
import { possibleReturns, truthOf } from "./conditions.js";
import { moduleValues, valuesOfSymbol, valuesOfType } from "./declarations.js";
import { membersOf } from "./members.js";
import { calleeNameOf, guardOf, receiverOf, variableAt } from "./syntax-index.js";
import { asValues, concatenate, templateValues, textCallValues, textsOf } from "./text.js";
import { isTangle, pathArgumentOf } from "./url-helpers.js";
import {
  argumentsOf,
  enter,
  functionsAmong,
  isNullish,
  isRunning,
  opaque,
  stringOf,
  UNDEFINED,
  type Argument,
  type Call,
  type Evaluator,
  type FunctionValue,
  type Opaque,
  type Scope,
  type Term,
  type Value,
} from "./value.js";

/** One question may take this many steps, and go this deep. What lies past either is unknown. */
const MOST_STEPS = 3_000;
const MOST_DEPTH = 60;

/** Library functions that give back their first argument, as far as it matters here. */
const TRANSPARENT = /^(?:Object\.freeze|Promise\.(?:resolve|all)|react\.useCallback)$/;

const RESPONSE = /(?:\.json|Response)\(\)$/;

/** Remembers nothing between questions, so no answer depends on what was asked before. */
export class SyntaxEvaluator implements Evaluator {
  private steps = 0;
  private depth = 0;
  private readonly answered = new Map<Scope | undefined, Map<ts.Node, Value[]>>();

  constructor(readonly checker: ts.TypeChecker) {}

  valuesOf(term: Argument | undefined): Value[] {
    if (!term || "kind" in term) return [term ?? UNDEFINED];
    const { node, scope } = term;
    return this.step(node, () => {
      const inScope = this.answered.get(scope) ?? new Map<ts.Node, Value[]>();
      this.answered.set(scope, inScope);
      let values = inScope.get(node);
      if (!values) {
        // What is defined by itself is unknown.
        inScope.set(node, [opaque(node)]);
        inScope.set(node, (values = this.evaluate({ node: unwrap(node), scope })));
      }
      return values;
    });
  }

  valuesOfSymbol(symbol: ts.Symbol, at: ts.Node, scope?: Scope): Value[] {
    return this.step(at, () => valuesOfSymbol(this, symbol, at, scope));
  }

  valuesOfType(type: ts.TypeNode | undefined, holder: ts.Node): Value[] {
    return this.step(holder, () => valuesOfType(this, type, holder));
  }

  membersOf(values: readonly Value[], name: string): Value[] {
    return values.flatMap((value) =>
      "node" in value ? this.step(value.node, () => membersOf(this, value, name)) : membersOf(this, value, name),
    );
  }

  /** A function that calls itself, as a retry does, returns what its other paths return. */
  resultsOf(callee: FunctionValue, scope: Scope): Value[] {
    if (isRunning(callee, scope.call?.scope)) return [];
    const returns = possibleReturns(this, { node: callee.node, scope });
    const results = returns.flatMap((node) => {
      const values = this.valuesOf({ node, scope });
      return returnsRefusal(node)
        ? values.filter((value) => value.kind !== "opaque" || RESPONSE.test(value.name))
        : values;
    });

    return returns.length === 0 ? [UNDEFINED] : results;
  }

  private step(node: ts.Node, work: () => Value[]): Value[] {
    if (this.depth === 0) {
      this.steps = 0;
      this.answered.clear();
    }
    if (this.depth >= MOST_DEPTH || this.steps > MOST_STEPS) return [opaque(node)];
    this.depth++;
    const values = work();
    this.depth--;
    this.steps += 1 + (values.length >> 2);
    return values;
  }

  private evaluate({ node, scope }: Term): Value[] {
    const of = (inner: ts.Expression): Value[] => this.valuesOf({ node: inner, scope });
    if (ts.isStringLiteralLike(node)) return asValues([[node.text]]);
    if (ts.isNumericLiteral(node)) return [{ kind: "constant", value: Number(node.text) }];
    if (ts.isIdentifier(node)) {
      if (node.text === "undefined") return [UNDEFINED];
      const symbol = variableAt(this.checker, node);
      return symbol?.declarations?.length ? this.valuesOfSymbol(symbol, node, scope) : [opaque(node, node.text)];
    }
    if (ts.isPropertyAccessExpression(node)) return this.membersOf(of(node.expression), node.name.text);
    if (ts.isElementAccessExpression(node)) {
      const name = stringOf(of(node.argumentExpression));
      const objects = of(node.expression);
      if (name !== undefined) return this.membersOf(objects, name);
      // `axios[method]` is some method of axios.
      return objects.every(({ kind }) => kind === "opaque") ? this.membersOf(objects, "?") : [opaque(node)];
    }
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) return this.call({ node, scope });
    if (ts.isAwaitExpression(node) || ts.isExpressionWithTypeArguments(node)) return of(node.expression);
    if (ts.isTemplateExpression(node)) return templateValues(this, { node, scope });
    if (ts.isObjectLiteralExpression(node)) return [{ kind: "object", node, scope }];
    if (ts.isArrayLiteralExpression(node)) return [{ kind: "array", node, scope }];
    if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return [{ kind: "function", node, scope }];
    if (ts.isClassExpression(node)) return [{ kind: "class", node, scope }];
    if (ts.isBinaryExpression(node)) return this.binary({ node, scope });
    if (ts.isConditionalExpression(node)) {
      const truth = truthOf(this, { node: node.condition, scope });
      return [...(truth === false ? [] : of(node.whenTrue)), ...(truth === true ? [] : of(node.whenFalse))];
    }
    if (ts.isMetaProperty(node)) return [opaque(node, "import.meta")];
    switch (node.kind) {
      case ts.SyntaxKind.NullKeyword:
        return [{ kind: "constant", value: null }];
      case ts.SyntaxKind.TrueKeyword:
      case ts.SyntaxKind.FalseKeyword:
        return [{ kind: "constant", value: node.kind === ts.SyntaxKind.TrueKeyword }];
      case ts.SyntaxKind.ThisKeyword:
        return [this.self({ node, scope })];
      case ts.SyntaxKind.SuperKeyword:
        return this.base({ node, scope });
      default:
        return [opaque(node)];
    }
  }

  private binary({ node, scope }: Term<ts.BinaryExpression>): Value[] {
    const [left, right] = [
      { node: node.left, scope },
      { node: node.right, scope },
    ];
    switch (node.operatorToken.kind) {
      case ts.SyntaxKind.PlusToken:
        return asValues(concatenate([textsOf(this, left), textsOf(this, right)]));
      case ts.SyntaxKind.BarBarToken:
      case ts.SyntaxKind.QuestionQuestionToken:
      case ts.SyntaxKind.QuestionQuestionEqualsToken: {
        const values = this.valuesOf(left);
        const present = values.filter((value) => !isNullish(value) && stringOf([value]) !== "");
        const isSettled = present.length === values.length && present.every(({ kind }) => kind !== "opaque");
        return isSettled ? values : [...present, ...this.valuesOf(right)];
      }
      case ts.SyntaxKind.AmpersandAmpersandToken:
        return [...this.valuesOf(right), UNDEFINED];
      default:
        return [opaque(node)];
    }
  }

  private self({ node, scope }: Term): Value {
    const member = ts.findAncestor(
      node,
      (above) => ts.isClassElement(above) || ts.isFunctionExpression(above) || ts.isFunctionDeclaration(above),
    );
    if (!member) return opaque(node);

    for (let inner = scope; inner; inner = inner.outer)
      if (inner.self && (inner.owner === member || inner.owner === member.parent)) return inner.self;
    const { parent } = member;
    if (ts.isObjectLiteralExpression(parent)) return { kind: "object", node: parent, scope };
    if (!ts.isClassLike(parent)) return opaque(node);
    const isStatic = (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) !== 0;
    return { kind: isStatic ? "class" : "instance", node: parent };
  }

  private base({ node, scope }: Term): Value[] {
    const clauses = ts.findAncestor(node, ts.isClassLike)?.heritageClauses;
    const base = clauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
    return this.valuesOf(base && { node: base.expression, scope }).map((value) =>
      value.kind === "class" ? { ...value, kind: "instance" } : opaque(node),
    );
  }

  private call(call: Call): Value[] {
    const { node, scope } = call;
    const [specifier] = node.arguments ?? [];
    const loads = node.expression.kind === ts.SyntaxKind.ImportKeyword || calleeNameOf(node) === "require";
    if (loads && specifier && ts.isStringLiteralLike(specifier)) return moduleValues(this, specifier);
    const receiver = receiverOf(node);
    if (receiver && calleeNameOf(node) === "bind") return this.valuesOf({ node: receiver, scope });

    const callees = this.valuesOf({ node: node.expression, scope }).filter((value) => !isNullish(value));
    const [first] = callees;
    if (!first || first.kind === "opaque") {
      const texts = textCallValues(this, call, first?.name ?? "");
      if (texts) return texts;
    }
    if (!first) return [opaque(node)];
    return callees.flatMap((callee): Value[] => {
      if (callee.kind === "function") return this.ownCall(callee, call);
      if (callee.kind === "class") return [{ ...callee, kind: "instance", made: call }];
      return callee.kind === "opaque" ? this.libraryCall(callee, call) : [opaque(node)];
    });
  }

  private ownCall(callee: FunctionValue, call: Call): Value[] {
    const path = pathArgumentOf(callee, call, calleeNameOf(call.node));
    const paths = path && textsOf(this, path);
    const before = this.steps;
    const results = this.resultsOf(callee, enter(callee, argumentsOf(call), call));
    if (!paths || !(isTangle(results) || this.steps > MOST_STEPS)) return results;
    // The helper's own steps are not held against the rest of the question.
    this.steps = Math.max(before, Math.min(this.steps, before + MOST_STEPS / 10));
    return asValues(concatenate([[[{ value: opaque(callee.node), label: "base" }]], paths]));
  }

  private libraryCall(callee: Opaque, call: Call): Value[] {
    const [first] = argumentsOf(call);
    if (TRANSPARENT.test(callee.name)) return this.valuesOf(first);
    if (callee.name === "react.useMemo")
      return functionsAmong(this.valuesOf(first)).flatMap((made) => this.resultsOf(made, enter(made, [])));
    if (callee.name === "@angular/core.inject") {
      return this.valuesOf(first).map((token) => {
        if (token.kind === "class") return { ...token, kind: "instance" };
        return opaque(call.node, token.kind === "opaque" ? `${token.name}()` : "?");
      });
    }
    return [{ ...callee, name: `${callee.name}()`, calls: [...callee.calls, { ...call, callee: callee.name }] }];
  }
}

/** `if (user instanceof Response) return user`, or `if (auth.error) return auth.error`: not the guard's other results. */
function returnsRefusal(result: ts.Expression): boolean {
  if (!ts.isIdentifier(result) && !ts.isPropertyAccessExpression(result)) return false;
  const guard = guardOf(result);
  return (
    guard !== undefined &&
    (/instanceof \w*Response/.test(guard.expression.getText()) || /error|denied|\.response$/i.test(result.getText()))
  );
}
