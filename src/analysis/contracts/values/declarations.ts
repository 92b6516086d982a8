/** What a name stands for, by its declaration: an import, a variable, a parameter or a type annotation. */
import { ts } from "ts-morph";
import { internalsOf } from "../../internals.js";
import { declaredNameOf } from "../../syntax.js";
import { assignmentTo, contains, namesIn, usesOf } from "./syntax-index.js";
import { asValues, concatenate, textsOf } from "./text.js";
import { isNullish, opaque, UNDEFINED, type Argument, type Evaluator, type Scope, type Value } from "./value.js";

export function valuesOfSymbol(evaluator: Evaluator, symbol: ts.Symbol, at: ts.Node, from?: Scope): Value[] {
  const declarations = symbol.declarations ?? [];
  const node = declarations.find(hasBody) ?? symbol.valueDeclaration ?? declarations[0];
  if (!node || node.getSourceFile().isDeclarationFile || isInDeclareGlobal(node)) return [opaque(at, symbol.name)];
  const scope = scopeAround(node, from);
  const evaluate = (expression: ts.Expression | undefined): Value[] =>
    expression ? evaluator.valuesOf({ node: expression, scope }) : [opaque(node)];

  if (ts.isVariableDeclaration(node)) return variableValues(evaluator, node, scope);
  if (ts.isParameter(node)) return parameterValues(evaluator, node, scope);
  if (ts.isBindingElement(node)) return elementValues(evaluator, node, scope);
  if (hasBody(node)) return [{ kind: "function", node, scope }];
  if (ts.isClassLike(node)) return [{ kind: "class", node, scope }];
  if (ts.isEnumDeclaration(node) || ts.isModuleDeclaration(node)) return [{ kind: "module", symbol, node }];
  if (ts.isEnumMember(node) || ts.isPropertyAssignment(node)) return evaluate(node.initializer);
  if (ts.isShorthandPropertyAssignment(node)) return evaluate(node.name);
  if (ts.isExportAssignment(node)) return evaluate(node.expression);
  // `module.exports = …` and `exports.name = …`
  if (ts.isBinaryExpression(node)) return evaluate(node.right);
  if (ts.isPropertyAccessExpression(node)) return evaluate(assignmentTo(node)?.right);
  if (ts.isTypeAliasDeclaration(node)) return evaluator.valuesOfType(node.type, at);
  if (ts.isInterfaceDeclaration(node)) return evaluator.valuesOfType(node.heritageClauses?.[0]?.types[0], at);
  return importedValues(evaluator, node);
}

function isInDeclareGlobal(node: ts.Node): boolean {
  return (
    ts.findAncestor(
      node,
      (above) => (above.flags & ts.NodeFlags.GlobalAugmentation) !== 0 && ts.isModuleDeclaration(above),
    ) !== undefined
  );
}

function hasBody(node: ts.Node): node is ts.FunctionLikeDeclaration {
  return ts.isFunctionLike(node) && (node as ts.FunctionLikeDeclaration).body !== undefined;
}

/** Of the scopes that an expression can see, the innermost that a declaration is in. */
export function scopeAround(node: ts.Node, from: Scope | undefined): Scope | undefined {
  let scope = from;
  while (scope && (scope.owner === node || !contains(scope.owner, node))) scope = scope.outer;
  return scope;
}

function importedValues(evaluator: Evaluator, node: ts.Declaration): Value[] {
  const statement = ts.findAncestor(node, (above) => ts.isImportDeclaration(above) || ts.isExportDeclaration(above));
  if (ts.isExportSpecifier(node) && !statement?.moduleSpecifier) {
    const local = evaluator.checker.getExportSpecifierLocalTargetSymbol(node);
    return local ? evaluator.valuesOfSymbol(local, node) : [opaque(node)];
  }
  const required = ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference);
  const specifier = required ? node.moduleReference.expression : statement?.moduleSpecifier;
  if (!specifier || !ts.isStringLiteralLike(specifier)) return [opaque(node)];
  const module = moduleValues(evaluator, specifier);
  if (ts.isImportSpecifier(node) || ts.isExportSpecifier(node))
    return evaluator.membersOf(module, (node.propertyName ?? node.name).text);
  return ts.isImportClause(node) ? evaluator.membersOf(module, "default") : module;
}

/** A package that is installed is as opaque as one that is not. */
export function moduleValues(evaluator: Evaluator, specifier: ts.StringLiteralLike): Value[] {
  const symbol = evaluator.checker.getSymbolAtLocation(specifier);
  const source = symbol?.declarations?.find(ts.isSourceFile);
  if (!symbol || !source || source.isDeclarationFile || source.fileName.includes("/node_modules/"))
    return [opaque(specifier, specifier.text)];
  const assigned = symbol.exports?.get(ts.InternalSymbolName.ExportEquals);
  if (assigned) return evaluator.valuesOfSymbol(assigned, specifier);
  return [{ kind: "module", symbol: internalsOf(evaluator.checker).resolveExternalModuleSymbol(symbol), node: source }];
}

function variableValues(evaluator: Evaluator, node: ts.VariableDeclaration, scope: Scope | undefined): Value[] {
  if (scope?.owner === node.parent.parent) return evaluator.valuesOf(scope.args?.[0]);
  const initial = node.initializer ? evaluator.valuesOf({ node: node.initializer, scope }) : [];
  const isConstant = (node.parent.flags & ts.NodeFlags.Const) !== 0;
  const values =
    isConstant || !ts.isIdentifier(node.name) ? initial : withAssignments(evaluator, node.name, initial, scope);
  const isUnknown = values.every((value) => isNullish(value) || (value.kind === "opaque" && value.name === "?"));
  if (isUnknown && node.type) return evaluator.valuesOfType(node.type, node);
  return values.length > 0 ? values : [opaque(node)];
}

/** A variable may be anything that is assigned to it, and a string may or may not have been added to. */
function withAssignments(
  evaluator: Evaluator,
  name: ts.Identifier,
  initial: Value[],
  scope: Scope | undefined,
): Value[] {
  return usesOf(evaluator.checker, name, assignmentTo).reduce((values, use) => {
    const assignment = assignmentTo(use);
    if (!assignment) return values;
    const right = { node: assignment.right, scope };
    if (assignment.operatorToken.kind === ts.SyntaxKind.PlusEqualsToken) {
      const before = textsOf(evaluator, { node: name, scope }, values);
      return [...values, ...asValues(concatenate([before, textsOf(evaluator, right)]))];
    }
    // `url = url + query` adds nothing to the path.
    const usesItself = namesIn(assignment.right, name.text).length > 0;
    return usesItself ? values : [...values, ...evaluator.valuesOf(right)];
  }, initial);
}

/** What was passed for a parameter: `null` for nothing, and undefined if that is not known. */
export function argumentFor(node: ts.ParameterDeclaration, scope: Scope | undefined): Argument | null | undefined {
  if (scope?.owner !== node.parent || !scope.args || node.dotDotDotToken) return undefined;
  const index = node.parent.parameters.filter((other) => declaredNameOf(other) !== "this").indexOf(node);
  const spread = scope.args.findIndex((argument) => "node" in argument && ts.isSpreadElement(argument.node));
  return spread >= 0 && spread <= index ? undefined : (scope.args[index] ?? null);
}

export function parameterValues(
  evaluator: Evaluator,
  node: ts.ParameterDeclaration,
  scope: Scope | undefined,
): Value[] {
  const fallback = node.initializer ? evaluator.valuesOf({ node: node.initializer, scope }) : [];
  const argument = argumentFor(node, scope);
  if (argument === undefined) return [...evaluator.valuesOfType(node.type, node), ...fallback];
  return orDefault(argument ? evaluator.valuesOf(argument) : [UNDEFINED], fallback);
}

function elementValues(evaluator: Evaluator, node: ts.BindingElement, scope: Scope | undefined): Value[] {
  const holder = node.parent.parent;
  const whole = ts.isParameter(holder)
    ? parameterValues(evaluator, holder, scope)
    : ts.isBindingElement(holder)
      ? elementValues(evaluator, holder, scope)
      : variableValues(evaluator, holder, scope);
  if (ts.isArrayBindingPattern(node.parent)) {
    const index = node.parent.elements.indexOf(node);
    return whole.flatMap((list) => {
      const element = list.kind === "array" ? list.node.elements[index] : undefined;
      return element && list.kind === "array" ? evaluator.valuesOf({ node: element, scope: list.scope }) : opaque(node);
    });
  }
  if (node.dotDotDotToken) return whole;
  const name = node.propertyName ?? node.name;
  const values =
    ts.isIdentifier(name) || ts.isStringLiteral(name) ? evaluator.membersOf(whole, name.text) : [opaque(node)];
  return orDefault(values, node.initializer ? evaluator.valuesOf({ node: node.initializer, scope }) : []);
}

function orDefault(values: readonly Value[], fallback: readonly Value[]): Value[] {
  if (fallback.length === 0) return [...values];
  return values.flatMap((value) =>
    isNullish(value) ? fallback : value.kind === "opaque" ? [value, ...fallback] : value,
  );
}

/** An instance of the project's own class, or an opaque value that is named after a package's type. */
export function valuesOfType(evaluator: Evaluator, type: ts.TypeNode | undefined, holder: ts.Node): Value[] {
  const unknown = [opaque(holder)];
  if (type && (ts.isUnionTypeNode(type) || ts.isIntersectionTypeNode(type)))
    return evaluator.valuesOfType(type.types[0], holder);
  const name =
    type && (ts.isTypeReferenceNode(type) ? type.typeName : ts.isExpressionWithTypeArguments(type) && type.expression);
  if (!name) return unknown;
  const named = (part: ts.Node): Value[] => {
    if (ts.isQualifiedName(part)) return evaluator.membersOf(named(part.left), part.right.text);
    const symbol = ts.isIdentifier(part) ? evaluator.checker.getSymbolAtLocation(part) : undefined;
    return symbol ? evaluator.valuesOfSymbol(symbol, holder) : unknown;
  };
  return named(name).map((value) => {
    if (value.kind === "class") return { ...value, kind: "instance" };
    if (value.kind !== "opaque") return value.kind === "instance" ? value : opaque(holder);
    return opaque(holder, /^\?|\)$/.test(value.name) ? value.name : `${value.name}()`);
  });
}
