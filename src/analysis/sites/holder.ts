import { ts } from "ts-morph";
import type { Site } from "../../model/table/table.js";
import { declaredNameOf } from "../syntax.js";
import { identifiersOf } from "../written/import-origin.js";

/** Generic types and calls whose values are of their last type argument, or are collections of it. */
const WRAPPERS = /^(?:Promise|Readonly|Ref|Observable|useState|useRef|ref|signal|writable|\$state)$/;
const COLLECTIONS = /^(?:(?:Readonly)?(?:Array|Set|Map)|Record|Iterable|AsyncIterable)$/;

/** See `Site.holder`. Nothing where the type is only a part of its holder's, as in `Action<{ … }>`. */
export function holderOf(type: ts.Node): Pick<Site, "holder"> {
  let suffix = "";
  let node = type;
  for (; ; node = node.parent) {
    const { parent } = node;
    const generic = ts.isTypeReferenceNode(parent)
      ? parent.typeName
      : ts.isCallExpression(parent) || ts.isNewExpression(parent)
        ? parent.expression
        : undefined;
    const isLast = (parent as ts.NodeWithTypeArguments).typeArguments?.at(-1) === node;
    const name = generic && isLast ? (identifiersOf(generic)?.at(-1)?.text ?? "") : "";
    if (ts.isArrayTypeNode(parent) || COLLECTIONS.test(name)) suffix = "[]";
    else if (!WRAPPERS.test(name) && !passesOn(parent)) break;
  }
  const { parent } = node;
  const isResult = ts.isFunctionLike(parent);
  const name = nameOf(parent) ?? (isResult ? nameOf(parent.parent) : undefined);
  return name === undefined ? {} : { holder: `${name}${isResult ? "()" : ""}${suffix}` };
}

function passesOn(node: ts.Node): boolean {
  return (
    ts.isUnionTypeNode(node) ||
    ts.isParenthesizedTypeNode(node) ||
    ts.isTypeOperatorNode(node) ||
    ts.isAssertionExpression(node) ||
    ts.isJSDocTypeExpression(node)
  );
}

/** Of `const [user, setUser]`, the first. */
function nameOf(node: ts.Node): string | undefined {
  const first = ts.isVariableDeclaration(node) && ts.isArrayBindingPattern(node.name) ? node.name.elements[0] : node;
  return first && !ts.isTypeParameterDeclaration(first) && !ts.isPropertyAccessExpression(first)
    ? declaredNameOf(first)
    : undefined;
}
