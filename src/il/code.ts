import type { Directive } from "../model/clr/assembly.js";
import { comment, line } from "./writer.js";

/** `ilasm` accepts a short branch that does not reach, so sizes are worked out here, where the offsets are. */
export type Instruction =
  | { readonly kind: "plain"; readonly opcode: string; readonly operand: string; readonly size: number }
  | { readonly kind: "branch"; readonly opcode: string; readonly target: string }
  | { readonly kind: "label"; readonly name: string };

export interface Code {
  readonly maxStack: number;
  readonly locals?: readonly string[];
  readonly instructions: readonly Instruction[];
}

/** An instruction with no operand, or with one that is a metadata token. */
export function op(opcode: string, operand = ""): Instruction {
  const size = (opcode === "constrained." ? 2 : 1) + (operand === "" ? 0 : 4);
  return { kind: "plain", opcode, operand, size };
}

export function branch(opcode: "br" | "beq" | "brtrue" | "brfalse", target: string): Instruction {
  return { kind: "branch", opcode, target };
}

export function label(name: string): Instruction {
  return { kind: "label", name };
}

/** The shortest form of an instruction on an argument or a local. */
export function slot(opcode: "ldarg" | "ldloc" | "stloc" | "ldloca", index: number): Instruction {
  if (index < 4 && opcode !== "ldloca") return op(`${opcode}.${index}`);
  const short = index < 256;
  return { kind: "plain", opcode: short ? `${opcode}.s` : opcode, operand: String(index), size: short ? 2 : 4 };
}

export function constant(value: number): Instruction {
  if (value >= 0 && value <= 8) return op(`ldc.i4.${value}`);
  const short = value >= -128 && value < 128;
  return { kind: "plain", opcode: short ? "ldc.i4.s" : "ldc.i4", operand: String(value), size: short ? 2 : 5 };
}

export function codeLines({ maxStack, locals = [], instructions }: Code): Directive[] {
  const { offsets, labels, far, size } = layOut(instructions);
  const at = (offset = 0): string => `IL_${offset.toString(16).padStart(4, "0")}`;
  const lines = instructions.flatMap((item, i) => {
    if (item.kind === "label") return [];
    const [opcode, operand] =
      item.kind === "plain"
        ? [item.opcode, item.operand]
        : [far.has(i) ? item.opcode : `${item.opcode}.s`, at(labels.get(item.target))];
    return line(`${at(offsets[i])}:  ${operand === "" ? opcode : `${opcode.padEnd(10)} ${operand}`}`);
  });
  return [
    comment(`Code size       ${size} (0x${size.toString(16)})`),
    line(`.maxstack  ${maxStack}`),
    ...(locals.length > 0 ? [line(`.locals init (${locals.map((type, i) => `${type} V_${i}`).join(", ")})`)] : []),
    ...lines,
  ];
}

interface Layout {
  readonly offsets: readonly number[];
  readonly labels: ReadonlyMap<string, number>;
  /** The indexes of the branches that need the long form. */
  readonly far: ReadonlySet<number>;
  readonly size: number;
}

/** Starts with every branch short, and lengthens those that do not reach until all do. */
function layOut(instructions: readonly Instruction[], far: ReadonlySet<number> = new Set()): Layout {
  const labels = new Map<string, number>();
  let size = 0;
  const offsets = instructions.map((item, i) => {
    const offset = size;
    if (item.kind === "label") labels.set(item.name, offset);
    else size += item.kind === "plain" ? item.size : far.has(i) ? 5 : 2;
    return offset;
  });
  const tooFar = instructions.flatMap((item, i) => {
    if (item.kind !== "branch" || far.has(i)) return [];
    const distance = (labels.get(item.target) ?? 0) - (offsets[i] ?? 0) - 2;
    return distance < -128 || distance > 127 ? i : [];
  });
  return tooFar.length === 0 ? { offsets, labels, far, size } : layOut(instructions, new Set([...far, ...tooFar]));
}
