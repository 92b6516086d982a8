/** What the code around an expression says of how far its type can be trusted. */
import { ts } from "ts-morph";
import { declaredNameOf } from "../../syntax.js";
import { calleeNameOf, contains } from "../values/syntax-index.js";

/** A function that is, or is inside an object that is, given a declared type: `const api: Api = { list: () => … }`. */
export function isTypedByContext(owner: ts.Node): boolean {
  let node = owner.parent;
  while (ts.isPropertyAssignment(node) || ts.isObjectLiteralExpression(node) || ts.isParenthesizedExpression(node))
    node = node.parent;
  const declares = ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isSatisfiesExpression(node);
  return declares && (node as ts.VariableDeclaration).type !== undefined;
}

/** In a branch whose condition has another of the variable's `uses`, as after `Array.isArray(data)`. */
export function isUnderTest(use: ts.Node, uses: readonly ts.Node[]): boolean {
  const isTest = (node: ts.Node): boolean => {
    const condition = ts.isIfStatement(node) ? node.expression : ts.isConditionalExpression(node) && node.condition;
    const isPresence = condition && ts.isIdentifier(condition);
    return condition && !isPresence && !contains(condition, use) && uses.some((other) => contains(condition, other));
  };
  return ts.findAncestor(use, isTest) !== undefined;
}

/** The `T` of `useQuery<T>({ queryFn })`, `useMutation<T>({ mutationFn })` or `useSWR<T>(key, fetcher)`, for that function. */
export function queryTypeOf(owner: ts.Node): ts.TypeNode | undefined {
  const { parent } = owner;
  const isFetcher =
    ts.isCallExpression(parent) && calleeNameOf(parent).startsWith("useSWR") && parent.arguments[1] === owner;
  if (isFetcher) return parent.typeArguments?.[0];
  const property = ts.isMethodDeclaration(owner) ? owner : owner.parent;
  if (!ts.isObjectLiteralElement(property) || !/^(?:query|mutation)Fn$/.test(declaredNameOf(property) ?? ""))
    return undefined;
  const call = property.parent.parent;
  const isQuery =
    ts.isCallExpression(call) && /^(?:use(?:Suspense)?Query|useMutation|queryOptions)$/.test(calleeNameOf(call));
  return isQuery ? call.typeArguments?.[0] : undefined;
}
