/** Follows the evaluation stack through a method, to learn what it passes to each call and what it returns. */
import { instanceOf } from "../../model/clr/generics.js";
import { addType } from "../../model/types/type-builder.js";
import type { TypeRef } from "../../model/types/types.js";
import type { Module } from "../assemblies.js";
import { bodyOf, instructionsOf, type Instruction } from "../format/code.js";
import { localTypes, readMethodSignature } from "../format/signatures.js";
import { calleeAt, fieldTypeAt, typeOperand, type Callee } from "./members.js";
import { ENDS_BLOCK, stackEffect, variableOf } from "./stack-effects.js";

/** One thing that a value may be. With no field, nothing is known of it. */
export interface Source {
  readonly type?: TypeRef;
  readonly constant?: number | null;
  /** The name of the method that returned it. */
  readonly from?: string;
}

/** Where branches meet, a value has several sources. */
export type Value = readonly Source[];

export interface TracedCall extends Callee {
  /** Without `this`. */
  readonly arguments: readonly Value[];
  /** It is a `newobj`, which gives an instance of the owner. */
  readonly constructs: boolean;
}

export interface Trace {
  readonly calls: readonly TracedCall[];
  readonly returned: Value;
}

// prettier-ignore
const OP = {
  ldnull: 0x14, ldcMinusOne: 0x15, ldcZero: 0x16, ldcShort: 0x1f, ldc: 0x20, dup: 0x25, call: 0x28, calli: 0x29,
  ret: 0x2a, callvirt: 0x6f, ldstr: 0x72, newobj: 0x73, castclass: 0x74, isinst: 0x75, ldfld: 0x7b, ldsfld: 0x7e,
  box: 0x8c, newarr: 0x8d, unboxAny: 0xa5,
} as const;
const NOT_KNOWN: Value = [{}];
const MOST_SOURCES = 32;

/** One pass is enough: the standard has every backward branch start from a stack that is already known. */
export function traceMethod(module: Module, method: number): Trace {
  const { metadata, encode, types } = module;
  const { instance, parameters } = readMethodSignature(metadata.blob("MethodDef", method, "signature"));
  const signature = bodyOf(metadata, method)?.locals;
  const locals = signature ? localTypes(metadata, signature).map(encode) : [];
  /** What each local variable has been given so far. */
  const stored = new Map<number, Value>();
  const atTargets = new Map<number, Value[]>();
  const calls: TracedCall[] = [];
  let returned: Value = [];
  let stack: Value[] = [];

  // A handler starts with its exception on the stack, which is as unknown as anything that is missing.
  const pop = (count: number): Value[] => Array.from({ length: count }, () => stack.pop() ?? NOT_KNOWN).reverse();
  const typed = (type: TypeRef | undefined): Value => (type === undefined ? NOT_KNOWN : [{ type }]);

  function call({ opcode, operand }: Instruction): void {
    const callee = calleeAt(module, operand);
    const constructs = opcode === OP.newobj;
    calls.push({ ...callee, arguments: pop(callee.parameters.length), constructs });
    if (callee.instance && !constructs) pop(1);
    const type = constructs ? callee.owner : callee.returns;
    if (type !== undefined) stack.push([{ type, from: callee.name }]);
  }

  function resultOf({ opcode, operand }: Instruction, top: Value): Value {
    const [access, index = 0] = variableOf(opcode, operand);
    if (access === "stloc") stored.set(index, join(stored.get(index) ?? [], top));
    if (access === "ldarg") {
      const parameter = parameters[index - Number(instance)];
      return typed(parameter && encode(parameter));
    }
    if (access === "ldloc") {
      const type = locals[index];
      const isObject = type === undefined || instanceOf(types, type).name === "System.Object";
      return (isObject ? stored.get(index) : undefined) ?? typed(type);
    }
    if (opcode >= OP.ldcMinusOne && opcode < OP.ldcShort) return [{ constant: opcode - OP.ldcZero }];
    switch (opcode) {
      case OP.ldnull:
        return [{ constant: null }];
      case OP.ldcShort:
        return [{ constant: (operand << 24) >> 24 }];
      case OP.ldc:
        return [{ constant: operand | 0 }];
      case OP.dup:
        return top;
      case OP.ldstr:
        return typed(addType(types, { kind: "primitive", name: "string" }));
      case OP.ldfld:
      case OP.ldsfld:
        return typed(fieldTypeAt(module, operand));
      case OP.box:
      case OP.castclass:
      case OP.isinst:
      case OP.unboxAny:
        return typed(typeOperand(module, operand));
      case OP.newarr:
        return typed(addType(types, { kind: "array", element: typeOperand(module, operand), readonly: false }));
      default:
        return NOT_KNOWN;
    }
  }

  for (const instruction of instructionsOf(metadata, method)) {
    const { offset, opcode, targets } = instruction;
    const joined = atTargets.get(offset);
    if (joined) stack = joinStacks(joined, stack);
    if (opcode === OP.call || opcode === OP.callvirt || opcode === OP.newobj) call(instruction);
    else if (opcode === OP.ret) returned = join(returned, stack.pop() ?? []);
    else if (opcode === OP.calli) stack = [];
    else {
      const [pops, pushes] = stackEffect(opcode);
      const result = resultOf(instruction, pop(pops).at(-1) ?? NOT_KNOWN);
      for (let i = 0; i < pushes; i++) stack.push(result);
    }
    metadata.spend(stack.length * targets.length);
    for (const target of targets) atTargets.set(target, joinStacks(stack, atTargets.get(target) ?? []));
    if (ENDS_BLOCK.has(opcode)) stack = [];
  }
  return { calls, returned };
}

function join(a: Value, b: Value): Value {
  if (a === b || b.length === 0) return a;
  const sources = [...new Map([...a, ...b].map((source) => [JSON.stringify(source), source])).values()];
  return sources.length > MOST_SOURCES ? NOT_KNOWN : sources;
}

function joinStacks(a: readonly Value[], b: readonly Value[]): Value[] {
  return a.map((value, i) => join(value, b[i] ?? []));
}
