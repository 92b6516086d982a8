/** Types in the two notations of the CLR: ILAsm's and reflection's. */
import { genericList, ilName } from "../../model/clr/ilasm-syntax.js";
import { fullName, nameOfType } from "../format/definitions.js";
import { displayName, identityOf, isNetmodule } from "../format/identity.js";
import type { Metadata, Token } from "../format/metadata.js";
import { typeAt, type Type } from "../format/signatures.js";

export type Variable = Extract<Type, { kind: "variable" }>;

/** What to call a type parameter. */
export type VariableNamer = (variable: Variable) => string;

export const byNumber: VariableNamer = ({ ofMethod, index }) => `${ofMethod ? "!!" : "!"}${index}`;

export function ilType(metadata: Metadata, type: Type, variable: VariableNamer): string {
  metadata.spend(1);
  const spell = (inner: Type): string => ilType(metadata, inner, variable);
  switch (type.kind) {
    case "builtin":
      return type.il;
    case "variable":
      return variable(type);
    case "derived":
      return spell(type.element) + (type.suffix === "[*]" ? "[...]" : type.suffix);
    case "function":
      return `method ${spell(type.signature.returns)} *(${type.signature.parameters.map(spell).join(", ")})`;
    case "class":
      return `${type.valueType ? "valuetype" : "class"} ${ilTypeAt(metadata, type.token, variable)}${genericList(type.arguments.map(spell))}`;
  }
}

/** As after `extends`: a TypeDef or a TypeRef without the word `class`. */
export function ilTypeAt(metadata: Metadata, token: Token, variable: VariableNamer): string {
  if (token.table === "TypeSpec") return ilType(metadata, typeAt(metadata, token), variable);
  const { path, assembly } = nameOfType(metadata, token);
  const scope = assembly === undefined ? "" : `[${ilName(metadata.string("AssemblyRef", assembly, "name"))}]`;
  return scope + path.map(ilName).join("/");
}

/** Returns a function that gives what `Type.AssemblyQualifiedName` would, were each assembly the one referred to. */
export function reflectionNamer(metadata: Metadata): (type: Type, variable: VariableNamer) => string {
  const suffixes = new Map<number | undefined, string>(isNetmodule(metadata) ? [[undefined, ""]] : []);
  const suffixOf = (assembly?: number): string => {
    const suffix = suffixes.get(assembly) ?? `, ${displayName(identityOf(metadata, assembly))}`;
    suffixes.set(assembly, suffix);
    metadata.spend(suffix.length);
    return suffix;
  };
  // Signatures do not say where `int32` is from: it is wherever System.Object is.
  const object = metadata
    .rows("TypeRef")
    .map((row): Token => ({ table: "TypeRef", row }))
    .find((token) => fullName(metadata, token) === "System.Object");
  const coreLibrary = object && nameOfType(metadata, object).assembly;

  const parts = (type: Type, variable: VariableNamer): readonly [name: string, assembly: string] => {
    switch (type.kind) {
      case "builtin":
        return [`System.${type.name}`, suffixOf(coreLibrary)];
      case "function":
        return ["System.IntPtr", suffixOf(coreLibrary)];
      case "variable":
        return [variable(type), ""];
      case "derived": {
        const [name, assembly] = parts(type.element, variable);
        return [name + type.suffix, assembly];
      }
      case "class": {
        const { path, assembly } = nameOfType(metadata, type.token);
        const name = path.map((part) => part.replace(/[+,[\]&*\\]/g, "\\$&")).join("+");
        const list = type.arguments.map((item) => `[${parts(item, variable).join("")}]`);
        return [list.length === 0 ? name : `${name}[${list.join(",")}]`, suffixOf(assembly)];
      }
    }
  };
  return (type, variable) => parts(type, variable).join("");
}
