/** Finds ASP.NET Core's controllers, and gives the routes of their actions with CLR types. */
import { ANY_JSON, OPTIONS, SCALARS } from "../../model/clr/framework-types.js";
import { instanceOf, instantiate } from "../../model/clr/generics.js";
import { groupBy } from "../../model/order.js";
import { declarationKey, LIB, resolve, type Declaration, type TypeRef } from "../../model/types/types.js";
import type { Assemblies, Module } from "../assemblies.js";
import { attributesOn, findAttribute } from "../format/attributes.js";
import { baseOf, className, TYPE } from "../format/classes.js";
import { typeDef, typeParameterNames } from "../format/definitions.js";
import { typeAt } from "../format/signatures.js";
import { readActions, readControllerClass, type Action, type ControllerClass } from "./actions.js";
import { repliesOf } from "./replies.js";
import { endpointsOf, MVC, type Endpoint } from "./templates.js";

export interface ActionRoute extends Endpoint {
  /** `OrdersController.Get` */
  readonly owner: string;
  readonly replies: readonly TypeRef[];
  readonly body?: TypeRef;
}

/** A class or one of its bases. The framework's classes are not there to be read, and have no `facts`. */
interface Ancestor {
  readonly declaration: Declaration;
  readonly arguments: readonly TypeRef[];
  readonly facts?: ControllerClass;
}

/** Ends a damaged hierarchy that loops. */
const MOST_BASES = 32;
const API_CONTROLLER = `${MVC}.ApiControllerAttribute`;
const FRAMEWORK_CONTROLLERS = [`${MVC}.ControllerBase`, `${MVC}.Controller`];

export function actionRoutesOf(assemblies: Assemblies): ActionRoute[] {
  const { metadata, encode, types, rows } = assemblies.own;
  const classOf = cached(assemblies, readControllerClass);
  const actionsOf = cached(assemblies, readActions);
  const isAllApi = findAttribute(attributesOn(metadata, { table: "Assembly", row: 1 }), API_CONTROLLER) !== undefined;

  function ancestry(type: TypeRef | undefined, depth = 0): Ancestor[] {
    const node = type === undefined || depth > MOST_BASES ? undefined : resolve(types, type);
    if (node?.kind !== "named") return [];
    const facts = node.declaration.module.startsWith(`${MVC}.`) ? undefined : classOf(node.declaration);
    const base = facts?.base && instantiate(types, facts.base, node.arguments);
    return [{ declaration: node.declaration, arguments: node.arguments, facts }, ...ancestry(base, depth + 1)];
  }
  const isResult = (type: TypeRef): boolean =>
    ancestry(type).some(
      ({ declaration, facts }) =>
        facts?.isResult === true || /^Microsoft\.AspNetCore\.Mvc\.\w*Result$/.test(declaration.module),
    );

  function routesOf(ancestors: readonly Ancestor[]): ActionRoute[] {
    const name = ancestors[0]?.declaration.name ?? "";
    const marks = ancestors.flatMap(({ facts }) => facts?.marks ?? []);
    const isController =
      /controller$/i.test(name) ||
      marks.some((mark) => mark === API_CONTROLLER || mark === `${MVC}.ControllerAttribute`) ||
      ancestors.some(({ declaration }) => FRAMEWORK_CONTROLLERS.includes(declaration.module));
    if (!isController || marks.includes(`${MVC}.NonControllerAttribute`)) return [];
    // Routes come from the nearest class or method that has any.
    const selectors = ancestors.find(({ facts }) => facts?.selectors.length)?.facts?.selectors ?? [];
    // A base class that cannot be read may hold the prefix. Then only a path from the root is known.
    const top = ancestors.at(-1);
    const hasUnknownPrefix = selectors.length === 0 && !top?.facts && !top?.declaration.module.startsWith(`${MVC}.`);
    const area = ancestors.find(({ facts }) => facts?.area)?.facts?.area;
    const declared = ancestors.flatMap(({ declaration, facts, arguments: list }) =>
      (facts ? (actionsOf(declaration) ?? []) : []).map((action) => ({
        action,
        bind: (type: TypeRef) => instantiate(types, type, list),
      })),
    );
    metadata.spend(declared.length);
    const overrides = groupBy(declared, ({ action, bind }) =>
      [action.name, ...action.parameters.map(({ type }) => bind(type))].join(" "),
    );
    return [...overrides.values()].flatMap((group) => {
      const [{ action, bind }] = group;
      if (group.some((item) => item.action.isNonAction) || action.name === "Dispose") return [];
      const tokens = {
        controller: name.replace(/controller$/i, ""),
        action: action.alias ?? action.name.replace(/Async$/, ""),
        area,
      };
      const own = group.find((item) => item.action.selectors.length > 0)?.action.selectors ?? [];
      const endpoints = endpointsOf(hasUnknownPrefix ? undefined : selectors, own, tokens);
      metadata.spend(endpoints.reduce((sum, { path }) => sum + 64 + path.length, action.trace.calls.length));
      if (endpoints.length === 0) return [];
      const replies = repliesOf(action, types, isResult).map(bind);
      const body = bodyOf(action, bind, isAllApi || marks.includes(API_CONTROLLER));
      return endpoints.map((endpoint) => ({ ...endpoint, owner: `${name}.${action.name}`, replies, body }));
    });
  }

  /** Under `ApiController`, the one parameter of a complex type needs no attribute. */
  function bodyOf({ parameters }: Action, bind: (type: TypeRef) => TypeRef, infers: boolean): TypeRef | undefined {
    const stated = parameters.find(({ source }) => source === "body");
    if (stated) return bind(stated.type);
    const [only, second] = parameters.flatMap(({ type, source }) =>
      infers && !source && isComplex(bind(type)) ? bind(type) : [],
    );
    return second === undefined ? only : undefined;
  }

  function isComplex(type: TypeRef): boolean {
    const node = resolve(types, type);
    if (node.kind !== "named") return node.kind === "array";
    const { name } = instanceOf(types, type);
    if (node.declaration.package === LIB)
      return !SCALARS.has(name) && !OPTIONS.has(name) && (node.arguments.length > 0 || ANY_JSON.has(name));
    const isData = ({ metadata: home }: Module, row: number): boolean =>
      !(home.number("TypeDef", row, "flags") & TYPE.interface) && className(home, baseOf(home, row)) !== "System.Enum";
    return assemblies.readClass(node.declaration, isData) ?? false;
  }

  return [...rows.values()]
    .filter((row) => (metadata.number("TypeDef", row, "flags") & (TYPE.visibility | TYPE.abstract)) === TYPE.public)
    .filter((row) => typeParameterNames(metadata, typeDef(row)).length === 0)
    .flatMap((row) => routesOf(ancestry(encode(typeAt(metadata, typeDef(row))))));
}

function cached<T>(
  assemblies: Assemblies,
  read: (module: Module, row: number) => T,
): (declaration: Declaration) => T | undefined {
  const known = new Map<string, T | undefined>();
  return (declaration) => {
    const key = declarationKey(declaration);
    if (!known.has(key)) known.set(key, assemblies.readClass(declaration, read));
    return known.get(key);
  };
}
