/** Finds the code that changes the JSON options of controllers, as in `AddJsonOptions(options => …)`. */
import { instanceOf } from "../../model/clr/generics.js";
import { WEB_DEFAULTS, type EnumFormat, type JsonSettings } from "../../model/clr/json-facts.js";
import { resolve, type TypeRef } from "../../model/types/types.js";
import type { Assemblies, Module } from "../assemblies.js";
import { traceMethod, type TracedCall, type Value } from "../calls/trace.js";
import { baseOf, className } from "../format/classes.js";
import { instructionsOf, tokenIn } from "../format/code.js";
import { ownerOf } from "../format/definitions.js";
import { ownName } from "../format/identity.js";
import { typeAt } from "../format/signatures.js";
import { OMISSIONS, SERIALIZATION, STRING_ENUM_CONVERTER } from "./properties.js";

const MVC_OPTIONS = /^Microsoft\.AspNetCore\.Mvc\.(?:JsonOptions|MvcNewtonsoftJsonOptions)$/;
const SERIALIZER_OPTIONS = /^(?:System\.Text\.Json\.JsonSerializerOptions|Newtonsoft\.Json\.JsonSerializerSettings)$/;
const CONVERTER_OF = /^(?:System\.Text\.Json\.Serialization|Newtonsoft\.Json)\.JsonConverter`1$/;
const POLICIES: Readonly<Record<string, JsonSettings["naming"]>> = {
  get_CamelCase: "camel",
  get_SnakeCaseLower: "snake",
};
/** Libraries, which are many and large, and do not choose an application's options. */
const LIBRARY = /^(?:System|Microsoft|Newtonsoft|Swashbuckle|FSharp)\b|^(?:mscorlib|netstandard)$/;

interface Configuration {
  /** The calls of the methods that are given the options. */
  readonly calls: readonly TracedCall[];
  readonly newtonsoft: boolean;
  /** It constructs a string enum converter, for these options or for others. */
  readonly mentionsEnumNames: boolean;
}

/** Looks in the application's assemblies, and in those that they refer to. */
export function settingsOf(assemblies: Assemblies, application: readonly string[]): JsonSettings {
  const referencesOf = ({ metadata }: Module): string[] =>
    metadata.rows("AssemblyRef").map((row) => metadata.string("AssemblyRef", row, "name"));
  const own = [ownName(assemblies.own.metadata), ...application];
  const references = own.flatMap((name) => assemblies.read(name, referencesOf) ?? []);
  const names = new Set([...own, ...references.filter((name) => !LIBRARY.test(name))]);
  const found = [...names].flatMap((name) => assemblies.read(name, configurationIn) ?? []);
  const start: JsonSettings = {
    ...WEB_DEFAULTS,
    newtonsoft: found.some(({ newtonsoft }) => newtonsoft),
    enums: found.some(({ mentionsEnumNames }) => mentionsEnumNames) ? "unknown" : "number",
  };
  const calls = found.flatMap((configuration) => configuration.calls);
  return calls.reduce((before, call) => ({ ...before, ...changeBy(call, before, assemblies) }), start);
}

function configurationIn(module: Module): Configuration {
  const { metadata, types } = module;
  const references = metadata.rows("MemberRef");
  const owners = references.map((row) =>
    className(metadata, typeAt(metadata, ownerOf(metadata, { table: "MemberRef", row }))),
  );
  const usesOptions = (method: number): boolean =>
    instructionsOf(metadata, method).some(({ operand }) => getters.has(tokenIn(operand, "MemberRef")?.row ?? 0));
  const getters = new Set(references.filter((_, i) => MVC_OPTIONS.test(owners[i] ?? "")));
  const methods = new Set(getters.size === 0 ? [] : metadata.rows("MethodDef").filter(usesOptions));
  const calls: TracedCall[] = [];
  // The set grows by the methods that the options are passed on to.
  for (const method of methods) {
    for (const call of traceMethod(module, method).calls) {
      calls.push(call);
      const passesOptions = call.parameters.some((type) => SERIALIZER_OPTIONS.test(instanceOf(types, type).name));
      if (passesOptions && call.row !== undefined) methods.add(call.row);
    }
  }
  return {
    calls,
    newtonsoft: references.some((row) => metadata.string("MemberRef", row, "name") === "AddNewtonsoftJson"),
    mentionsEnumNames: owners.some((name) => STRING_ENUM_CONVERTER.test(name)),
  };
}

function changeBy(call: TracedCall, before: JsonSettings, assemblies: Assemblies): Partial<JsonSettings> {
  const [value = []] = call.arguments;
  if (call.constructs) return changeByConverter(call, before, assemblies);
  switch (call.name) {
    case "set_PropertyNamingPolicy":
      return {
        naming: isNull(value) ? "declared" : (value.length === 1 && POLICIES[value[0]?.from ?? ""]) || "unknown",
      };
    case "set_ContractResolver":
    case "UseMemberCasing":
      return { naming: "unknown" };
    case "get_Preserve":
    case "set_PreserveReferencesHandling":
      return { preservesReferences: true };
    case "set_DefaultIgnoreCondition":
      return { omitted: OMISSIONS.get(value[0]?.constant) ?? "never" };
    case "set_IncludeFields":
      return { includesFields: value.some(({ constant }) => constant !== 0) };
    default:
      return {};
  }
}

/** A converter that is constructed where the options are set is taken to be added to them. */
function changeByConverter(call: TracedCall, before: JsonSettings, assemblies: Assemblies): Partial<JsonSettings> {
  const { name, arguments: list } = instanceOf(assemblies.types, call.owner);
  const converts = (type: TypeRef): Partial<JsonSettings> => ({
    converted: [...before.converted, instanceOf(assemblies.types, type).name],
  });
  if (name === `${SERIALIZATION}.JsonStringEnumConverter`) {
    const [policy] = call.arguments;
    const enums: EnumFormat = policy === undefined || isNull(policy) ? "name" : "string";
    return { enums };
  }
  if (STRING_ENUM_CONVERTER.test(name) && list[0] !== undefined) return converts(list[0]);
  if (/Enum\w{0,20}Converter/.test(name)) return { enums: "unknown" };
  const node = resolve(assemblies.types, call.owner);
  const base =
    node.kind === "named"
      ? assemblies.readClass(node.declaration, ({ metadata, encode }, row) => {
          const type = baseOf(metadata, row);
          return type && instanceOf(assemblies.types, encode(type));
        })
      : undefined;
  return base?.arguments[0] !== undefined && CONVERTER_OF.test(base.name) ? converts(base.arguments[0]) : {};
}

function isNull(value: Value): boolean {
  return value.every(({ constant }) => constant === null);
}
