/** Method bodies (ECMA-335 II.25.4 and III). */
import { Cursor, damaged, hex } from "./bytes.js";
import { TABLE_NAMES, type TableName } from "./columns.js";
import type { Metadata, Token } from "./metadata.js";

const NEWOBJ = 0x73;
const LDTOKEN = 0xd0;
const SWITCH = 0x45;
const TWO_BYTES = 0xfe;
const CODE_TYPE = 0x3;
const NO_TARGETS: readonly number[] = [];
const HEADER = { tiny: 2, fat: 3 } as const;

/** The size of each opcode's operand, sixteen opcodes to a group. A dash is no opcode. */
const OPERANDS = sizes(`
  0000000000000011 1111000000000001 4848-00444011111 1111111144444444
  4444440000000000 0000000000000000 0000000000000004 4444440--4044444
  4400000000004404 0000000000000000 000444---------- ---00000000-----
  --40--4--------- 4000000000000410 0
`);
const OPERANDS_AFTER_FE = sizes("00000044-2222220 -0100440010-400");

function sizes(groups: string): number[] {
  return Array.from(groups.replace(/\s/g, ""), (size) => (size === "-" ? -1 : Number(size)));
}

export interface Body {
  readonly code: Cursor;
  /** The StandAloneSig row that lists its local variables, or 0. */
  readonly locals: number;
}

export interface Instruction {
  readonly offset: number;
  /** One of two bytes is `0xfe00` and its second byte. */
  readonly opcode: number;
  /** Without a sign. It is 0 where there is none, or it has eight bytes. */
  readonly operand: number;
  /** The offsets that it may branch to. */
  readonly targets: readonly number[];
}

/** Nothing if the method has no IL: it is abstract, native or supplied by the runtime. */
export function bodyOf(metadata: Metadata, method: number): Body | undefined {
  const address = metadata.number("MethodDef", method, "address");
  if (address === 0 || metadata.number("MethodDef", method, "implFlags") & CODE_TYPE) return undefined;
  const what = `the code of method ${method}`;
  const body = metadata.image.at(address, what);
  const first = body.u8();
  if ((first & 3) === HEADER.tiny) return { code: new Cursor(body.take(first >> 2), what), locals: 0 };
  const headerSize = (body.u8() >> 4) * 4;
  if ((first & 3) !== HEADER.fat || headerSize < 12) throw damaged(`${what} has no valid header`);
  body.skip(2);
  const [size, locals] = [body.u32(), body.u32() & 0xffffff];
  body.skip(headerSize - 12);
  return { code: new Cursor(body.take(size), what), locals };
}

export function instructionsOf(metadata: Metadata, method: number): Instruction[] {
  const code = bodyOf(metadata, method)?.code;
  if (!code) return [];
  metadata.spend(code.left);
  const found: Instruction[] = [];
  while (code.left > 0) {
    const offset = code.offset;
    const first = code.u8();
    const opcode = first === TWO_BYTES ? (first << 8) | code.u8() : first;
    if (opcode === SWITCH) {
      const jumps = code.repeat(code.u32(), () => code.u32() | 0);
      found.push({ offset, opcode, operand: 0, targets: jumps.map((jump) => code.offset + jump) });
      continue;
    }
    const size = (first === TWO_BYTES ? OPERANDS_AFTER_FE[opcode & 0xff] : OPERANDS[opcode]) ?? -1;
    if (size < 0) throw damaged(`the code of method ${method} holds an unknown instruction at ${hex(code.offset - 1)}`);
    const at = code.skip(size);
    const operand = size === 0 || size === 8 ? 0 : code.bytes.readUIntLE(at, size);
    const targets = isBranch(opcode) ? [code.offset + code.bytes.readIntLE(at, size)] : NO_TARGETS;
    found.push({ offset, opcode, operand, targets });
  }
  return found;
}

/** From `br.s` to `blt.un`, then `leave` and `leave.s`. */
function isBranch(opcode: number): boolean {
  return (opcode >= 0x2b && opcode <= 0x44) || opcode === 0xdd || opcode === 0xde;
}

/** The row that an operand names, if it is of one of `tables`. */
export function tokenIn(operand: number, ...tables: readonly TableName[]): Token | undefined {
  const table = TABLE_NAMES[operand >>> 24];
  return table !== undefined && tables.includes(table) ? { table, row: operand & 0xffffff } : undefined;
}

/** The methods and fields that a method names with `newobj`, or with `ldtoken` as an expression tree does. */
export function membersNamedBy(metadata: Metadata, method: number): Token[] {
  return instructionsOf(metadata, method)
    .filter(({ opcode }) => opcode === NEWOBJ || opcode === LDTOKEN)
    .flatMap(({ operand }) => tokenIn(operand, "MethodDef", "MemberRef") ?? []);
}
