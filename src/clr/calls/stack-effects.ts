/** How many values each instruction takes from the evaluation stack and leaves on it (ECMA-335 III). */

type Effect = readonly [pops: number, pushes: number];

/** Opcodes and ranges of them, in hexadecimal. Calls depend on their signatures, and the rest touch no value. */
const OPCODES: readonly (readonly [Effect, string])[] = [
  [[0, 1], "02-09 0e-0f 11-12 14-23 72 7e-7f d0 fe00 fe06 fe09-fe0a fe0c-fe0d fe1c"],
  [[1, 0], "0a-0d 10 13 26 2c-2d 39-3a 45 7a 80 fe0b fe0e fe11 fe15"],
  [[1, 1], "46-50 65-6e 71 74-79 7b-7c 82-8e a5 b3-ba c2-c3 c6 d1-d5 e0 fe07 fe0f fe1d"],
  [[1, 2], "25"],
  [[2, 0], "2e-37 3b-44 51-57 70 7d 81 df"],
  [[2, 1], "58-64 8f-9a a3 d6-db fe01-fe05"],
  [[3, 0], "9b-a2 a4 fe17-fe18"],
];

const EFFECTS = new Map(
  OPCODES.flatMap(([effect, ranges]) =>
    ranges.split(" ").flatMap((range) => {
      const [first = 0, last = first] = range.split("-").map((opcode) => parseInt(opcode, 16));
      return Array.from({ length: last - first + 1 }, (_, i) => [first + i, effect] as const);
    }),
  ),
);

export function stackEffect(opcode: number): Effect {
  return EFFECTS.get(opcode) ?? [0, 0];
}

/** `jmp`, `ret`, `br`, `throw`, `endfinally`, `leave`, `endfilter` and `rethrow`: the next instruction does not follow. */
export const ENDS_BLOCK = new Set([0x27, 0x2a, 0x2b, 0x38, 0x7a, 0xdc, 0xdd, 0xde, 0xfe11, 0xfe1a]);

/** The parameter or local variable that an instruction loads or stores. */
export function variableOf(opcode: number, operand: number): readonly ["ldarg" | "ldloc" | "stloc", number] | [] {
  if (opcode >= 0x02 && opcode <= 0x05) return ["ldarg", opcode - 0x02];
  if (opcode >= 0x06 && opcode <= 0x09) return ["ldloc", opcode - 0x06];
  if (opcode >= 0x0a && opcode <= 0x0d) return ["stloc", opcode - 0x0a];
  if (opcode === 0x0e || opcode === 0xfe09) return ["ldarg", operand];
  if (opcode === 0x11 || opcode === 0xfe0c) return ["ldloc", operand];
  return opcode === 0x13 || opcode === 0xfe0e ? ["stloc", operand] : [];
}
