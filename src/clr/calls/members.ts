/** The methods and fields that instructions name, with the type arguments of the reference filled in. */
import { instanceOf, instantiate } from "../../model/clr/generics.js";
import type { TypeRef } from "../../model/types/types.js";
import type { Module } from "../assemblies.js";
import { damaged } from "../format/bytes.js";
import { tokenIn } from "../format/code.js";
import { ownerOf } from "../format/definitions.js";
import type { Token } from "../format/metadata.js";
import { fieldType, methodArguments, readMethodSignature, typeAt } from "../format/signatures.js";

export interface Callee {
  readonly owner: TypeRef;
  readonly name: string;
  /** Its MethodDef, where the same module defines it. */
  readonly row?: number;
  readonly instance: boolean;
  readonly parameters: readonly TypeRef[];
  /** Absent for `void`. */
  readonly returns?: TypeRef;
}

export function calleeAt(module: Module, operand: number): Callee {
  const { metadata, encode, types } = module;
  const token = tokenIn(operand, "MethodDef", "MemberRef", "MethodSpec");
  if (!token) throw damaged("a call names no method");
  const isGeneric = token.table === "MethodSpec";
  const method = isGeneric ? metadata.token("MethodSpec", token.row, "method") : token;
  const table = method.table === "MethodDef" ? "MethodDef" : "MemberRef";
  const owner = ownerType(module, method);
  const ofMethod = isGeneric ? methodArguments(metadata, token.row).map(encode) : [];
  const bind = (ref: TypeRef): TypeRef => instantiate(types, ref, instanceOf(types, owner).arguments, ofMethod);
  const { instance, returns, parameters } = readMethodSignature(metadata.blob(table, method.row, "signature"));
  return {
    owner,
    name: metadata.string(table, method.row, "name"),
    ...(table === "MethodDef" && { row: method.row }),
    instance,
    parameters: parameters.map(encode).map(bind),
    ...(!(returns.kind === "builtin" && returns.name === "Void") && { returns: bind(encode(returns)) }),
  };
}

export function fieldTypeAt(module: Module, operand: number): TypeRef {
  const { metadata, encode, types } = module;
  const token = tokenIn(operand, "Field", "MemberRef");
  if (!token) throw damaged("an instruction names no field where it must");
  if (token.table === "Field") return encode(fieldType(metadata, token.row));
  const list = instanceOf(types, ownerType(module, token)).arguments;
  return instantiate(types, encode(fieldType(metadata, token.row, "MemberRef")), list);
}

export function typeOperand({ metadata, encode }: Module, operand: number): TypeRef {
  const token = tokenIn(operand, "TypeDef", "TypeRef", "TypeSpec");
  if (!token) throw damaged("an instruction names no type where it must");
  return encode(typeAt(metadata, token));
}

function ownerType({ metadata, encode }: Module, member: Token): TypeRef {
  const owner = ownerOf(metadata, member);
  // A call with variable arguments is reached through its MethodDef, and a global function through its module.
  if (owner.table === "MethodDef") return encode(typeAt(metadata, ownerOf(metadata, owner)));
  return encode(typeAt(metadata, owner.table === "ModuleRef" ? { table: "TypeDef", row: 1 } : owner));
}
