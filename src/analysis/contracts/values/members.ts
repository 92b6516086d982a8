/** The members of object literals, classes, their instances and modules. */
import { ts } from "ts-morph";
import { declaredNameOf, unwrap } from "../../syntax.js";
import { argumentFor, parameterValues, scopeAround } from "./declarations.js";
import { assignmentTo, callsIn, namesIn, variableAt } from "./syntax-index.js";
import {
  argumentsOf,
  enter,
  opaque,
  UNDEFINED,
  type Argument,
  type Call,
  type Evaluator,
  type FunctionValue,
  type Scope,
  type Term,
  type Value,
} from "./value.js";

type Of<Kind extends Value["kind"]> = Extract<Value, { kind: Kind }>;

/** How many objects one look-up may go through. Each spread can multiply them. */
const MOST_SPREADS = 12;

export function membersOf(evaluator: Evaluator, value: Value, name: string): Value[] {
  switch (value.kind) {
    case "opaque":
      return [name === "default" ? value : { ...value, name: `${value.name}.${name}` }];
    case "text":
      return name === "href" || name === "pathname" ? [value] : [];
    case "constant":
      return [UNDEFINED];
    case "module": {
      const symbol = evaluator.checker.tryGetMemberInModuleExports(name, value.symbol);
      if (symbol) return evaluator.valuesOfSymbol(symbol, value.node);
      return [name === "default" ? value : opaque(value.node)];
    }
    case "object":
      if (name === "default" && !value.node.properties.some((property) => declaredNameOf(property) === name))
        return [value];
      return propertiesOf(evaluator, value, name).flatMap((found) =>
        "kind" in found ? found : evaluator.valuesOf(found),
      );
    case "class":
    case "instance":
      return classMemberValues(evaluator, value, value, name, value.kind === "instance" ? value.made : undefined);
    case "function":
    case "array":
      return [name === "default" ? value : opaque(value.node)];
  }
}

/** The last property of that name, and any that a spread after it may bring. */
function propertiesOf(
  evaluator: Evaluator,
  object: Of<"object">,
  name: string,
  budget = { objects: MOST_SPREADS },
): (Term | Value)[] {
  const { node, scope } = object;
  if (budget.objects-- <= 0) return [opaque(node)];
  const found: (Term | Value)[] = [];
  for (const property of node.properties.toReversed()) {
    if (ts.isSpreadAssignment(property)) {
      const spread = evaluator
        .valuesOf({ node: property.expression, scope })
        .flatMap((value) =>
          value.kind === "object" ? propertiesOf(evaluator, value, name, budget) : evaluator.membersOf([value], name),
        );
      found.push(...spread.filter((item) => item !== UNDEFINED));
      if (spread.length > 0 && spread.every((item) => item !== UNDEFINED && !("root" in item))) return found;
    } else if (declaredNameOf(property) === name) {
      if (ts.isPropertyAssignment(property)) return [...found, { node: property.initializer, scope }];
      if (ts.isShorthandPropertyAssignment(property)) return [...found, { node: property.name, scope }];
      return [...found, ...methodValues(evaluator, { kind: "function", node: property, scope, self: object })];
    }
  }
  return [...found, ...laterProperties(evaluator, object, name), UNDEFINED];
}

/** `init.body = …`, after `const init = { … }`. */
function laterProperties(evaluator: Evaluator, { node, scope }: Of<"object">, name: string): Term[] {
  const { parent } = node;
  if (!ts.isVariableDeclaration(parent)) return [];
  return namesIn(parent.parent.parent.parent, name).flatMap(({ parent: access }) => {
    if (!ts.isPropertyAccessExpression(access) || !ts.isIdentifier(access.expression)) return [];
    const right = assignmentTo(access)?.right;
    return right && variableAt(evaluator.checker, access.expression)?.valueDeclaration === parent
      ? { node: right, scope }
      : [];
  });
}

/** The expressions that are written for a member of an object. */
export function termsOfMember(evaluator: Evaluator, object: Argument | undefined, name: string): Term[] {
  return evaluator
    .valuesOf(object)
    .flatMap((value) => (value.kind === "object" ? propertiesOf(evaluator, value, name) : []))
    .filter((found): found is Term => !("kind" in found));
}

/** The expression that a caller wrote for a parameter, or for a member of one. Any other expression is its own. */
export function writtenAs(evaluator: Evaluator, term: Term): Term {
  const node = unwrap(term.node);
  const passedFor = (parameter: ts.Node | undefined): Argument | null | undefined =>
    parameter && ts.isParameter(parameter) ? argumentFor(parameter, scopeAround(parameter, term.scope)) : undefined;
  const declarationOf = (name: ts.Node): ts.Node | undefined =>
    ts.isIdentifier(name) ? variableAt(evaluator.checker, name)?.valueDeclaration : undefined;
  const memberOf = (parameter: ts.Node | undefined, name: string): Term | undefined => {
    const [only, second] = termsOfMember(evaluator, passedFor(parameter) ?? undefined, name);
    return second ? undefined : only;
  };

  const declaration = declarationOf(node);
  let passed = passedFor(declaration);
  if (ts.isPropertyAccessExpression(node)) passed = memberOf(declarationOf(node.expression), node.name.text);
  else if (declaration && ts.isBindingElement(declaration) && !declaration.dotDotDotToken) {
    const holder = declaration.parent.parent;
    const whole = ts.isVariableDeclaration(holder) && holder.initializer ? declarationOf(holder.initializer) : holder;
    passed = memberOf(whole, (declaration.propertyName ?? declaration.name).getText());
  }
  return passed && "node" in passed ? writtenAs(evaluator, passed) : term;
}

function methodValues(evaluator: Evaluator, method: FunctionValue): Value[] {
  return ts.isGetAccessor(method.node) ? evaluator.resultsOf(method, enter(method, [])) : [method];
}

/** `owner` is the class of `self` or one that it extends, and `made` the call of its constructor. */
function classMemberValues(
  evaluator: Evaluator,
  self: Of<"class" | "instance">,
  owner: Term<ts.ClassLikeDeclaration>,
  name: string,
  made: Call | undefined,
  depth = 0,
): Value[] {
  const { node } = owner;
  const inClass: Scope = {
    owner: node,
    outer: owner.scope,
    self,
    call: self.kind === "instance" ? self.made : undefined,
  };
  const constructor = node.members.find((member) => ts.isConstructorDeclaration(member) && member.body) as
    ts.ConstructorDeclaration | undefined;
  const inConstructor = constructor && {
    ...inClass,
    owner: constructor,
    args: made && argumentsOf(made),
    outer: inClass,
  };

  const declared = node.members.filter((member) => declaredNameOf(member) === name);
  const method = declared.find((member) => (ts.isMethodDeclaration(member) || ts.isGetAccessor(member)) && member.body);
  if (method)
    return methodValues(evaluator, { kind: "function", node: method as ts.MethodDeclaration, scope: inClass, self });
  const parameter = constructor?.parameters.find((item) => item.modifiers?.length && declaredNameOf(item) === name);
  if (parameter) return parameterValues(evaluator, parameter, inConstructor);

  const property = declared.find(ts.isPropertyDeclaration);
  const assigned = namesIn(node, name).flatMap(({ parent }) => {
    const isOwn = ts.isPropertyAccessExpression(parent) && !ts.isPropertyAccessExpression(parent.expression);
    const isOnSelf = isOwn && [node.name?.text, "this"].includes(parent.expression.getText());
    return (isOnSelf ? assignmentTo(parent)?.right : undefined) ?? [];
  });
  const values = [...(property?.initializer ? [property.initializer] : []), ...assigned].flatMap((expression) =>
    evaluator.valuesOf({ node: expression, scope: scopeAround(expression, inConstructor ?? inClass) }),
  );
  const isKnown = values.some(
    (value) => value.kind !== "constant" && !(value.kind === "opaque" && value.name.startsWith("?")),
  );
  if (isKnown || (values.length > 0 && !property?.type)) return values;
  if (property) return evaluator.valuesOfType(property.type, property);

  const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  const [parent] = base && depth < 8 ? evaluator.valuesOf({ node: base.expression, scope: owner.scope }) : [];
  if (parent?.kind !== "class") return [opaque(node, `?.${name}`)];
  const superCall =
    constructor && callsIn(constructor).find((call) => call.expression.kind === ts.SyntaxKind.SuperKeyword);
  return classMemberValues(
    evaluator,
    self,
    parent,
    name,
    superCall ? { node: superCall, scope: inConstructor } : made,
    depth + 1,
  );
}
