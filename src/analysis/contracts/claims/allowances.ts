/** What the code that reads a message does about it, and so does not ask of its sender. */
import { ts } from "ts-morph";
import { resolve, type TypeRef } from "../../../model/types/types.js";
import { declaredNameOf, unwrap } from "../../syntax.js";
import type { JsonTypes } from "../json/json-of-type.js";
import { assignmentTo, calleeNameOf } from "../values/syntax-index.js";
import type { FunctionValue } from "../values/value.js";

/** In a path, the elements of an array. */
export const ELEMENTS = "[]";

export interface Allowance {
  readonly path: readonly string[];
  /**
   * - `replaced`: the reader gives this member a value of its own.
   * - `defaulted`: it has another value to take if this one is absent.
   * - `emptied`: the same, but that value is empty, as in `items ?? []`.
   * - `merged`: it lays this object over another, which may have any of its members.
   * - `converted`: it makes something else of this value, and its type may describe the outcome.
   * - `listed`: it takes an array here too.
   */
  readonly kind: "replaced" | "defaulted" | "emptied" | "merged" | "converted" | "listed";
}

const CONVERTING =
  /^(?:Number|String|Boolean|BigInt|parse(?:Int|Float)?|safeParse|plainTo\w+)$|^(?:deseriali[sz]e|normali[sz]e|hydrate|revive|convert|transform|coerce)|camel|snake/i;
const EMPTY = /^(?:\[\]|\{\}|""|''|0|null|undefined|false)$/;

/** What the syntax right around a part of the message allows. `path` leads to that part. */
export function allowancesAt(node: ts.Node, path: readonly string[]): Allowance[] {
  const { parent } = node;
  const here = (kind: Allowance["kind"]): Allowance[] => [{ path, kind }];
  if (ts.isSpreadAssignment(parent)) {
    return parent.parent.properties.flatMap((property): Allowance[] => {
      const name = declaredNameOf(property);
      if (name === undefined) return property === parent ? [] : here("merged");
      return [{ path: [...path, name], kind: property.pos > parent.pos ? "replaced" : "defaulted" }];
    });
  }
  // Of the whole message, that test only tells JSON from the text of an error page.
  if (ts.isTypeOfExpression(parent))
    return path.length === 0 || /["']object["']/.test(parent.parent.getText()) ? [] : here("converted");
  if (ts.isCallExpression(parent) && parent.expression !== node) {
    const name = calleeNameOf(parent);
    return name === "isArray" ? here("listed") : /^(?:assign|merge|defaults\w*)$/.test(name) ? here("merged") : [];
  }
  if (!ts.isBinaryExpression(parent)) return [];
  if (assignmentTo(node)) return ts.isIdentifier(node) ? [] : here("replaced");
  const other = unwrap(parent.left === node ? parent.right : parent.left);
  switch (parent.operatorToken.kind) {
    case ts.SyntaxKind.InKeyword:
      return ts.isStringLiteralLike(other) ? [{ path: [...path, other.text], kind: "defaulted" }] : [];
    case ts.SyntaxKind.QuestionQuestionToken:
    case ts.SyntaxKind.BarBarToken:
      // `body.data ?? body` takes either of two forms.
      if (ts.isPropertyAccessExpression(other) && unwrap(other.expression).getText() === node.getText())
        return here("converted");
      return here(EMPTY.test(other.getText()) ? "emptied" : "defaulted");
    default:
      return [];
  }
}

/**
 * Whether a function makes something else of its argument `index` without relying on its type. One of the project's own
 * is told by its signature, and a library's by its name.
 */
export function isConverter(name: string, callee: FunctionValue | undefined, index: number): boolean {
  if (!callee) return CONVERTING.test(name);
  const { parameters, typeParameters = [], type: result } = callee.node;
  const loose = ["any", "unknown", "object", "Record<string,any>", "Record<string,unknown>"];
  const taken = parameters[index]?.type?.getText().replace(/\s|\[\]$/g, "");
  const isLoose =
    taken === undefined
      ? CONVERTING.test(name)
      : [...loose, ...typeParameters.map((parameter) => parameter.name.text)].includes(taken);
  return isLoose && !(result && /^(?:string|boolean|void|Promise<void>)(?:$| \|)|\bis\b/.test(result.getText()));
}

/** The type that is still asked of the sender. */
export function withAllowances(types: JsonTypes, ref: TypeRef, allowances: readonly Allowance[]): TypeRef {
  if (allowances.length === 0) return ref;
  const has = (list: readonly Allowance[], ...kinds: Allowance["kind"][]): boolean =>
    list.some(({ path, kind }) => path.length === 0 && kinds.includes(kind));
  const below = (name: string): Allowance[] =>
    allowances.flatMap(({ path: [first, ...path], kind }) => (first === name ? { path, kind } : []));
  const arms = types.armsOf(ref).map((arm) => ({ arm, node: resolve(types.encoder.types, arm) }));
  const isList = arms.some(({ node }) => node.kind === "array");
  if (has(allowances, "converted") || (has(allowances, "listed") && !isList)) {
    // A scalar that is converted may be any other, and of anything larger it is not known what is needed.
    const isScalar = arms.every(({ node }) => node.kind === "primitive" || node.kind === "literal");
    return isScalar ? types.primitive("unknown") : types.unresolved;
  }

  return types.union(
    arms.map(({ arm, node }) => {
      if (node.kind === "array") return types.arrayOf([withAllowances(types, node.element, below(ELEMENTS))]);
      if (node.kind !== "object") return arm;
      const members = node.members.map((member) => {
        if (member.kind) return member;
        const own = below(member.name);
        return {
          ...member,
          type: has(own, "replaced") ? types.primitive("unknown") : withAllowances(types, member.type, own),
          optional: member.optional || has(allowances, "merged") || has(own, "replaced", "defaulted"),
        };
      });
      return types.encoder.add({ kind: "object", members });
    }),
  );
}
