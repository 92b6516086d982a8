/** Finds calls, returns and uses of names by syntax. A scope is indexed once, and only when something is asked of it. */
import { ts } from "ts-morph";
import { groupBy } from "../../../model/order.js";
import { unwrap } from "../../syntax.js";

const names = new WeakMap<ts.Node, Map<string, ts.MemberName[]>>();
const calls = new WeakMap<ts.Node, ts.CallExpression[]>();
/** The checker searches the scopes anew each time that it is asked. */
const variables = new WeakMap<ts.TypeChecker, Map<ts.Node, ts.Symbol | undefined>>();

/** In source order, outer before inner. The inside of a node that is not `entered` is left out. */
export function descendants<T extends ts.Node>(
  root: ts.Node,
  isWanted: (node: ts.Node) => node is T,
  isEntered: (node: ts.Node) => boolean = () => true,
): T[] {
  const found: T[] = [];
  const stack = [root];
  const children: ts.Node[] = [];
  const push = (child: ts.Node): void => void children.push(child);
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (isWanted(node)) found.push(node);
    if (node.kind > ts.SyntaxKind.LastToken && (node === root || isEntered(node))) ts.forEachChild(node, push);
    for (let child = children.pop(); child; child = children.pop()) stack.push(child);
  }
  return found;
}

/** Those in nested functions too. */
export function callsIn(node: ts.Node): readonly ts.CallExpression[] {
  let found = calls.get(node);
  if (!found) calls.set(node, (found = descendants(node, ts.isCallExpression)));
  return found;
}

export function returnsOf({ body }: ts.FunctionLikeDeclaration): ts.Expression[] {
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  const mayReturn = (node: ts.Node): boolean => !ts.isFunctionLike(node) && !ts.isExpression(node);
  return descendants(body, ts.isReturnStatement, mayReturn).flatMap(({ expression }) => expression ?? []);
}

/** The innermost `if` around a node, within its function. */
export function guardOf(node: ts.Node): ts.IfStatement | undefined {
  const found = ts.findAncestor(node.parent, (above) => ts.isFunctionLike(above) || ts.isIfStatement(above));
  return found && ts.isIfStatement(found) ? found : undefined;
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end && outer.getSourceFile() === inner.getSourceFile();
}

/** Every identifier with this text inside a node, whatever it refers to. */
export function namesIn(container: ts.Node, text: string): readonly ts.MemberName[] {
  let index = names.get(container);
  if (!index) names.set(container, (index = groupBy(descendants(container, ts.isMemberName), (name) => name.text)));
  return index.get(text) ?? [];
}

/** The symbol of a variable where it is used, also as a shorthand property. */
export function variableAt(checker: ts.TypeChecker, name: ts.Node): ts.Symbol | undefined {
  let known = variables.get(checker);
  if (!known) variables.set(checker, (known = new Map<ts.Node, ts.Symbol | undefined>()));
  if (!known.has(name)) {
    const { parent } = name;
    const isShorthand = ts.isShorthandPropertyAssignment(parent) && parent.name === name;
    known.set(
      name,
      isShorthand ? checker.getShorthandAssignmentValueSymbol(parent) : checker.getSymbolAtLocation(name),
    );
  }
  return known.get(name);
}

/** The uses of the variable or parameter that is declared by `name`, in its own file. */
export function usesOf(
  checker: ts.TypeChecker,
  name: ts.Identifier,
  isWanted: (use: ts.Node) => unknown = () => true,
): ts.Identifier[] {
  const container = ts.findAncestor(name.parent.parent, ts.isFunctionLike) ?? name.getSourceFile();
  return namesIn(container, name.text).filter((use): use is ts.Identifier => {
    // To find what a label stands for, the checker would have to work out the type that has it.
    const { name: label, propertyName } = use.parent as Partial<ts.BindingElement>;
    const isLabel = (label === use || propertyName === use) && !ts.isShorthandPropertyAssignment(use.parent);
    return (
      !isLabel &&
      Boolean(isWanted(use)) &&
      variableAt(checker, use)?.declarations?.includes(name.parent as ts.Declaration) === true
    );
  });
}

/** The assignment whose left side this is. */
export function assignmentTo(target: ts.Node): ts.BinaryExpression | undefined {
  const { parent } = target;
  if (!ts.isBinaryExpression(parent) || parent.left !== target) return undefined;
  const { kind } = parent.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment ? parent : undefined;
}

/** The last name of what is called: `get` in `this.http.get(url)`. */
export function calleeNameOf({ expression }: ts.CallExpression | ts.NewExpression): string {
  const callee = unwrap(expression);
  return ts.isPropertyAccessExpression(callee) ? callee.name.text : ts.isIdentifier(callee) ? callee.text : "";
}

/** `this.http` in `this.http.get(url)`. */
export function receiverOf({ expression }: ts.CallExpression | ts.NewExpression): ts.Expression | undefined {
  const callee = unwrap(expression);
  return ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
}

/** The calls among a node's decorators that have one of these names. */
export function decoratorsOf(node: ts.Node, name: RegExp): ts.CallExpression[] {
  return ((ts.canHaveDecorators(node) ? ts.getDecorators(node) : undefined) ?? [])
    .map(({ expression }) => expression)
    .filter(ts.isCallExpression)
    .filter((call) => name.test(calleeNameOf(call)));
}

/** `api` in `api.users().get(id)`. */
export function leftmostName(node: ts.Expression): string {
  const inner = unwrap(node);
  if (ts.isCallExpression(inner) || ts.isPropertyAccessExpression(inner)) return leftmostName(inner.expression);
  return ts.isIdentifier(inner) ? inner.text : "";
}
