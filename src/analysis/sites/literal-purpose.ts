/** Tells the literals that instruct a library from those that are data. */
import { ts } from "ts-morph";
import type { Site } from "../../model/table/table.js";
import { declaredNameOf } from "../syntax.js";
import { builderOf } from "../written/schemas/libraries.js";

/** The methods of Prisma, Drizzle, Kysely, Knex, Mongoose, Sequelize and TypeORM that take a query. */
const QUERY_METHOD =
  /^(?:find(?:Unique|First|Many|One|All|By|And)\w*|(?:update|delete|create)(?:One|Many\w*)|aggregate|groupBy|upsert|select|where|orderBy|returning|populate|countDocuments)$/;
/** `schema.pick({ name: true })` */
const MASK_METHOD = /^(?:pick|omit|partial|required)$/;
const QUERY_KEY = /^(?:where|select|include|orderBy|relations|populate|\$[a-z]\w+)$/;

export function purposeOf(checker: ts.TypeChecker, literal: ts.ObjectLiteralExpression): Site["purpose"] {
  let isQuery = false;
  for (let node: ts.Node = literal; ; node = node.parent) {
    const { parent } = node;
    if (ts.isObjectLiteralExpression(node))
      isQuery ||= node.properties.some((property) => QUERY_KEY.test(declaredNameOf(property) ?? ""));
    if (ts.isCallExpression(parent)) {
      const { expression: callee } = parent;
      if (definesSchema(checker, node) || builderOf(checker, callee) !== undefined) return "schema";
      const isMethod = ts.isPropertyAccessExpression(callee);
      if (isMethod && MASK_METHOD.test(callee.name.text)) return "schema";
      return isQuery || (isMethod && (QUERY_METHOD.test(callee.name.text) || callee.name.text === "find"))
        ? "query"
        : undefined;
    }
    const isPart =
      ts.isPropertyAssignment(parent) ||
      ts.isObjectLiteralExpression(parent) ||
      ts.isArrayLiteralExpression(parent) ||
      ts.isSpreadAssignment(parent) ||
      ts.isConditionalExpression(parent) ||
      ts.isParenthesizedExpression(parent);
    if (!isPart) return definesSchema(checker, literal) ? "schema" : undefined;
  }
}

/** `{ a: z.string().min(1) }`, as for `extend` or as a constant that is spread later. */
function definesSchema(checker: ts.TypeChecker, node: ts.Node): boolean {
  const isBuilt = (value: ts.Expression): boolean => {
    if (!ts.isCallExpression(value)) return false;
    const { expression: callee } = value;
    const isChained = ts.isPropertyAccessExpression(callee) && ts.isCallExpression(callee.expression);
    return isChained ? isBuilt(callee.expression) : builderOf(checker, callee) !== undefined;
  };
  return (
    ts.isObjectLiteralExpression(node) &&
    node.properties.some((property) => ts.isPropertyAssignment(property) && isBuilt(property.initializer))
  );
}
