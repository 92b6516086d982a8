/** What one class of a controller's hierarchy declares, as plain data. */
import type { TypeRef } from "../../model/types/types.js";
import type { Module } from "../assemblies.js";
import { traceMethod, type Trace } from "../calls/trace.js";
import { attributesOn, findAttribute, firstArgument, typeNameIn, type Attribute } from "../format/attributes.js";
import { baseOf, className, interfacesOf, isPublicInstance, MEMBER } from "../format/classes.js";
import { typeDef, typeParameterNames } from "../format/definitions.js";
import { readMethodSignature } from "../format/signatures.js";
import { MVC, selectorsIn, type Selector } from "./templates.js";
import { typeNamed } from "./type-names.js";

export interface ControllerClass {
  readonly base?: TypeRef;
  /** The full names of its attributes. */
  readonly marks: readonly string[];
  readonly selectors: readonly Selector[];
  readonly area?: string;
  /** It implements the interface of an action's result. */
  readonly isResult: boolean;
}

export interface Action {
  readonly name: string;
  /** From `ActionName`. */
  readonly alias?: string;
  readonly isNonAction: boolean;
  readonly selectors: readonly Selector[];
  readonly parameters: readonly ActionParameter[];
  readonly returns: TypeRef;
  /** The types that its attributes promise for a success. */
  readonly promised: readonly TypeRef[];
  /** Of its code, which for an async method is in a class of its own. */
  readonly trace: Trace;
}

export interface ActionParameter {
  readonly type: TypeRef;
  /** Where an attribute says that it comes from. */
  readonly source?: "body" | "elsewhere";
}

const PRODUCES = /^Microsoft\.AspNetCore\.Mvc\.Produces(?:ResponseType)?Attribute(?:`1)?$/;
const RESULT_INTERFACES = [
  `${MVC}.IActionResult`,
  `${MVC}.Infrastructure.IConvertToActionResult`,
  "Microsoft.AspNetCore.Http.IResult",
];
const BINDING = /\.(?:From\w+|ModelBinder|AsParameters)Attribute(?:`1)?$/;

export function readControllerClass({ metadata, encode }: Module, row: number): ControllerClass {
  const attributes = attributesOn(metadata, typeDef(row));
  const base = baseOf(metadata, row);
  const area = firstArgument(attributes, `${MVC}.AreaAttribute`);
  return {
    ...(base && { base: encode(base) }),
    marks: attributes.map(({ name }) => name),
    selectors: selectorsIn(attributes),
    ...(typeof area === "string" && { area }),
    isResult: interfacesOf(metadata, row).some((type) => RESULT_INTERFACES.includes(className(metadata, type))),
  };
}

export function readActions(module: Module, row: number): Action[] {
  const { metadata, encode } = module;
  return metadata.list("TypeDef", row, "methods").flatMap((method): Action | [] => {
    const token = { table: "MethodDef", row: method } as const;
    const flags = metadata.number("MethodDef", method, "flags");
    if (!isPublicInstance(flags) || flags & MEMBER.specialName || typeParameterNames(metadata, token).length > 0)
      return [];
    const attributes = attributesOn(metadata, token);
    const { returns, parameters } = readMethodSignature(metadata.blob("MethodDef", method, "signature"));
    const rows = new Map(
      metadata.list("MethodDef", method, "params").map((item) => [metadata.number("Param", item, "sequence"), item]),
    );
    const alias = firstArgument(attributes, `${MVC}.ActionNameAttribute`);
    return {
      name: metadata.string("MethodDef", method, "name"),
      ...(typeof alias === "string" && { alias }),
      isNonAction: findAttribute(attributes, `${MVC}.NonActionAttribute`) !== undefined,
      selectors: selectorsIn(attributes),
      parameters: parameters.map((type, i) => {
        const item = rows.get(i + 1);
        const own = item === undefined ? [] : attributesOn(metadata, { table: "Param", row: item });
        const binding = own.find(({ name }) => BINDING.test(name))?.name;
        if (binding === undefined) return { type: encode(type) };
        return { type: encode(type), source: binding === `${MVC}.FromBodyAttribute` ? "body" : "elsewhere" };
      }),
      returns: encode(returns),
      promised: attributes.filter(({ name }) => PRODUCES.test(name)).flatMap((item) => promisedBy(module, item)),
      trace: traceMethod(module, stateMachineOf(module, attributes) ?? method),
    };
  });
}

function promisedBy(module: Module, { typeArguments, values }: Attribute): TypeRef[] {
  const { fixed, named } = values();
  const status = fixed.find((value) => typeof value === "number") ?? 200;
  if (status < 200 || status >= 300) return [];
  const name = typeNameIn(fixed[0]) ?? typeNameIn(named.get("Type"));
  return name === undefined ? typeArguments.map(module.encode) : [typeNamed(module, name)];
}

/** The method that holds the code of an async one. */
function stateMachineOf({ metadata, rows }: Module, attributes: readonly Attribute[]): number | undefined {
  const name = typeNameIn(firstArgument(attributes, "System.Runtime.CompilerServices.AsyncStateMachineAttribute"));
  const row = name === undefined ? undefined : rows.get(name.replace(/, .*/s, ""));
  if (row === undefined) return undefined;
  return metadata
    .list("TypeDef", row, "methods")
    .find((method) => metadata.string("MethodDef", method, "name") === "MoveNext");
}
