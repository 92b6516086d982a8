/** Follows a response or a request body forward through the code, and notes each type that it is said to have. */
import { ts } from "ts-morph";
import { JSON_DEPTH } from "../../../model/table/contracts.js";
import { declaredNameOf } from "../../syntax.js";
import { scopeAround } from "../values/declarations.js";
import { assignmentTo, calleeNameOf, contains, usesOf, variableAt } from "../values/syntax-index.js";
import {
  argumentsOf,
  enter,
  functionsAmong,
  isRunning,
  type Call,
  type Evaluator,
  type FunctionValue,
  type Scope,
  type Term,
} from "../values/value.js";
import { allowancesAt, ELEMENTS, isConverter, type Allowance } from "./allowances.js";
import { CHANGED, distinct, isJson, isKept, JSON_BODY, memberOf, MESSAGE, type Carried } from "./carried.js";
import { isOnErrorPath } from "./error-paths.js";
import { isTypedByContext, isUnderTest, queryTypeOf } from "./surroundings.js";

export interface Claim extends Term<ts.Node> {
  readonly carried: Carried;
  /** Where no type is written at `node`, and it comes from the context. */
  readonly type?: ts.Type;
}

const MOST_STEPS = 400;
const PASSING_METHODS = /^(?:catch|finally|clone|toPromise)$/;
const PASSING_FUNCTIONS = /^(?:firstValueFrom|lastValueFrom|from|resolve|race)$/;
const PASSING_OPERATORS = /^(?:tap|catchError|retry|take\w*|first|share\w*|timeout|finalize|delay)$/;

export class Tracer {
  readonly claims: Claim[] = [];
  private steps = 0;

  constructor(
    private readonly evaluator: Evaluator,
    readonly allowances: Allowance[] = [],
  ) {}

  /** Gives what the function that `term` is in returns of the message. */
  follow({ node, scope }: Term<ts.Node>, carried: Carried): Carried[] {
    if (this.steps++ > MOST_STEPS) return [CHANGED];
    const { parent } = node;
    const onward = (next: Carried = carried, at: ts.Node = parent): Carried[] => this.follow({ node: at, scope }, next);
    if (isJson(carried)) this.allowances.push(...allowancesAt(node, carried.path));

    if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)) {
      for (const variable of parent.initializer.declarations)
        this.eachElement(carried, (tracer, element) => tracer.bind(variable, scope, element));
      return [];
    }
    if (ts.isParenthesizedExpression(parent) || ts.isAwaitExpression(parent) || ts.isNonNullExpression(parent))
      return onward();
    if (ts.isAssertionExpression(parent) || ts.isSatisfiesExpression(parent)) {
      this.claim(parent.type, scope, carried);
      return onward();
    }
    if (ts.isPropertyAccessExpression(parent)) return this.access({ node: parent, scope }, carried);
    if (ts.isVariableDeclaration(parent)) return this.bind(parent, scope, carried);
    if (ts.isConditionalExpression(parent)) return parent.condition === node ? [] : onward();
    if (ts.isBinaryExpression(parent)) return this.operand({ node: parent, scope }, node, carried);
    if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent))
      return this.returned({ node: node as ts.Expression, scope }, carried);
    if (ts.isCallExpression(parent) && parent.expression !== node)
      return this.argument({ node: parent, scope }, parent.arguments.indexOf(node as ts.Expression), carried);
    if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
      return onward({ ...carried, holder: [declaredNameOf(parent) ?? "", ...carried.holder] }, parent.parent);
    if (ts.isSpreadAssignment(parent)) return onward(CHANGED, parent.parent);
    const all =
      ts.isArrayLiteralExpression(parent) &&
      ts.isCallExpression(parent.parent) &&
      calleeNameOf(parent.parent) === "all";
    if (!all) return [];
    return onward(
      { ...carried, holder: [String(parent.elements.indexOf(node as ts.Expression)), ...carried.holder] },
      parent.parent,
    );
  }

  /** Gives what a function returns of the message, which it is passed as its argument `index`. */
  through(callee: FunctionValue, scope: Scope | undefined, index: number, carried: Carried): Carried[] {
    const parameter = callee.node.parameters[index];
    return parameter ? this.bind(parameter, scope, carried) : [];
  }

  claim(node: ts.TypeNode | undefined, scope: Scope | undefined, carried: Carried): void {
    if (node && carried.content === "json") this.claims.push({ node, scope, carried });
  }

  /** Notes the type argument of a call such as `get<T>(url)`, which is that of the whole body. */
  claimBody({ node, scope }: Call): void {
    this.claim(node.typeArguments?.[0], scope, JSON_BODY);
  }

  private allow(carried: Carried | undefined, kind: Allowance["kind"]): void {
    if (carried && isJson(carried)) this.allowances.push({ path: carried.path, kind });
  }

  /** What the code does with each element of a list makes allowances, and no claims. */
  private eachElement(list: Carried, trace: (tracer: Tracer, element: Carried) => unknown): void {
    if (isJson(list) && list.path.length < JSON_DEPTH)
      trace(new Tracer(this.evaluator, this.allowances), { ...list, path: [...list.path, ELEMENTS] });
  }

  private bind(
    node: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement,
    scope: Scope | undefined,
    carried: Carried,
    after = 0,
  ): Carried[] {
    if (!ts.isBindingElement(node)) this.claim(node.type, scope, carried);
    const { name } = node;
    if (ts.isIdentifier(name)) {
      const uses = usesOf(this.evaluator.checker, name).filter((use) => use.pos >= after);
      // A variable that is given another value may go on to hold another response.
      const end = uses.find((use) => assignmentTo(use) && !ts.findAncestor(use, ts.isIfStatement));
      return uses
        .filter((use) => !assignmentTo(use) && use.pos < (end?.pos ?? Infinity) && !isOnErrorPath(use, node))
        .flatMap((use) =>
          this.follow(
            { node: use, scope },
            carried.content === "json" && isUnderTest(use, uses) ? { ...carried, inspected: true } : carried,
          ),
        );
    }
    return name.elements.flatMap((element, i) => {
      if (ts.isOmittedExpression(element) || element.dotDotDotToken) return [];
      const inner = memberOf(
        carried,
        ts.isArrayBindingPattern(name) ? String(i) : (element.propertyName ?? element.name).getText(),
      );
      if (element.initializer) this.allow(inner, "defaulted");
      return inner
        ? this.bind(element, scope, ts.isArrayBindingPattern(name) && carried.holder.length === 0 ? CHANGED : inner)
        : [];
    });
  }

  private access({ node, scope }: Term<ts.PropertyAccessExpression>, carried: Carried): Carried[] {
    const name = node.name.text;
    const call = node.parent;
    if (!ts.isCallExpression(call) || call.expression !== node) {
      const inner = memberOf(carried, name);
      if (inner && assignmentTo(node)) {
        this.allow(inner, inner.path.length === 0 ? "converted" : "replaced");
        return inner.path.length === 0 ? [CHANGED] : [];
      }
      return inner ? this.follow({ node, scope }, inner) : [];
    }
    const onward = (next: readonly Carried[]): Carried[] =>
      distinct(next).flatMap((item) => this.follow({ node: call, scope }, item));
    const [first] = argumentsOf({ node: call, scope });
    if (PASSING_METHODS.test(name)) return onward([carried]);
    if (name === "then" || name === "subscribe") return onward(this.callback(first, carried));
    if (name === "pipe") {
      const through = (items: Carried[], operator: ts.Expression): Carried[] => {
        const kind = ts.isCallExpression(operator) ? calleeNameOf(operator) : "";
        if (kind !== "map") return PASSING_OPERATORS.test(kind) ? items : [CHANGED];
        return items.flatMap((item) =>
          this.callback(argumentsOf({ node: operator as ts.CallExpression, scope })[0], item),
        );
      };
      return onward(call.arguments.reduce(through, [carried]));
    }
    if (carried.holder.length > 0) return [];
    if (carried.content === "text") return name === "trim" ? onward([carried]) : [];
    if (/^(?:map|flatMap|forEach)$/.test(name))
      this.eachElement(carried, (tracer, element) => tracer.callback(first, element));
    if (/^(?:filter|slice|sort|reverse)$/.test(name) && isJson(carried))
      new Tracer(this.evaluator, this.allowances).follow({ node: call, scope }, carried);
    if (carried.content !== "message") return onward([CHANGED]);
    if (name === "text") return onward([{ ...MESSAGE, content: "text" }]);
    if (name !== "json") return [];
    this.claimBody({ node: call, scope });
    return onward([JSON_BODY]);
  }

  private callback(term: Term | undefined, carried: Carried): Carried[] {
    const values = this.evaluator.valuesOf(term);
    const [callee] = functionsAmong([...values, ...this.evaluator.membersOf(values, "next")]);
    // A callback that is written in place is part of the code around it.
    if (callee && term && contains(term.node, callee.node)) return this.through(callee, term.scope, 0, carried);
    const results = callee ? this.through(callee, enter(callee), 0, carried) : [CHANGED];
    if (!isKept(results) && isConverter(term?.node.getText() ?? "", callee, 0)) this.allow(carried, "converted");
    return results;
  }

  private operand({ node, scope }: Term<ts.BinaryExpression>, operand: ts.Node, carried: Carried): Carried[] {
    switch (node.operatorToken.kind) {
      case ts.SyntaxKind.QuestionQuestionToken:
      case ts.SyntaxKind.BarBarToken:
        return this.follow({ node, scope }, carried);
      case ts.SyntaxKind.AmpersandAmpersandToken:
        return operand === node.right ? this.follow({ node, scope }, carried) : [];
      case ts.SyntaxKind.EqualsToken: {
        const target = ts.isIdentifier(node.left)
          ? variableAt(this.evaluator.checker, node.left)?.valueDeclaration
          : undefined;
        const isLocal =
          target &&
          ts.isVariableDeclaration(target) &&
          ts.findAncestor(target, ts.isFunctionLike) === ts.findAncestor(node, ts.isFunctionLike);
        return isLocal ? this.bind(target, scopeAround(target, scope), carried, node.end) : [];
      }
      default:
        return [];
    }
  }

  private argument(call: Term<ts.CallExpression>, index: number, carried: Carried): Carried[] {
    const name = calleeNameOf(call.node);
    if (carried.content === "text" && name === "parse") return this.follow(call, JSON_BODY);
    const [callee] = functionsAmong(this.evaluator.valuesOf({ node: call.node.expression, scope: call.scope }));
    if (!callee && PASSING_FUNCTIONS.test(name)) return this.follow(call, carried);

    const results =
      callee && !isRunning(callee, call.scope)
        ? this.through(callee, enter(callee, argumentsOf(call), call), index, carried)
        : [];
    if (!isKept(results) && !ts.isExpressionStatement(call.node.parent) && isConverter(name, callee, index))
      this.allow(carried, "converted");
    return distinct(results.length > 0 ? results : [CHANGED]).flatMap((result) => this.follow(call, result));
  }

  private returned({ node, scope }: Term, carried: Carried): Carried[] {
    const { checker } = this.evaluator;
    const owner = ts.findAncestor(node.parent, ts.isFunctionLike);
    if (!owner) return [];
    const { parent } = owner;
    this.claim(owner.type ?? queryTypeOf(owner), scope, carried);
    const isCallback = ts.isCallExpression(parent) && parent.expression !== owner;
    if (!owner.type && !scope && carried.content === "json" && isTypedByContext(owner)) {
      const type = checker.getContextualType(node);
      if (type) this.claims.push({ node, carried, type });
    }
    if (scope?.owner === owner || (isCallback && /^(?:then|map|subscribe)$/.test(calleeNameOf(parent))))
      return [carried];
    // `retry(() => fetch(url))` gives the response, and so does `send()` after `const send = () => fetch(url)`.
    if (isCallback)
      return carried.content === "message" || /retry/i.test(calleeNameOf(parent))
        ? this.follow({ node: parent, scope }, carried)
        : [];
    if (!scope || !ts.isVariableDeclaration(parent) || !ts.isIdentifier(parent.name)) return [carried];
    return usesOf(checker, parent.name).flatMap((use) =>
      ts.isCallExpression(use.parent) ? this.follow({ node: use.parent, scope }, carried) : [],
    );
  }
}
