/** Method bodies (ECMA-335 II.25.4 and III), read only for the constructors that they name. */
import { Cursor, damaged, hex } from "./bytes.js";
import { TABLE_NAMES } from "./columns.js";
import type { Metadata, Token } from "./metadata.js";

const NEWOBJ = 0x73;
const LDTOKEN = 0xd0;
const SWITCH = 0x45;
const TWO_BYTES = 0xfe;
const CODE_TYPE = 0x3;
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

/** The method's IL, or nothing if it has none: it is abstract, native or supplied by the runtime. */
export function codeOf(metadata: Metadata, method: number): Cursor | undefined {
  const address = metadata.number("MethodDef", method, "address");
  if (address === 0 || metadata.number("MethodDef", method, "implFlags") & CODE_TYPE) return undefined;
  const what = `the code of method ${method}`;
  const body = metadata.image.at(address, what);
  const first = body.u8();
  if ((first & 3) === HEADER.tiny) return new Cursor(body.take(first >> 2), what);
  const headerSize = (body.u8() >> 4) * 4;
  if ((first & 3) !== HEADER.fat || headerSize < 12) throw damaged(`${what} has no valid header`);
  body.skip(2);
  const size = body.u32();
  body.skip(headerSize - 8);
  return new Cursor(body.take(size), what);
}

/** The methods and fields that a method names with `newobj`, or with `ldtoken` as an expression tree does. */
export function membersNamedBy(metadata: Metadata, method: number): Token[] {
  const code = codeOf(metadata, method);
  if (!code) return [];
  metadata.spend(code.left);
  const found: Token[] = [];
  while (code.left > 0) {
    const opcode = code.u8();
    if (opcode === NEWOBJ || opcode === LDTOKEN) {
      const token = code.u32();
      const table = TABLE_NAMES[token >>> 24];
      if (table === "MethodDef" || table === "MemberRef") found.push({ table, row: token & 0xffffff });
    } else if (opcode === SWITCH) {
      code.skip(code.u32() * 4);
    } else {
      const size = (opcode === TWO_BYTES ? OPERANDS_AFTER_FE[code.u8()] : OPERANDS[opcode]) ?? -1;
      if (size < 0)
        throw damaged(`the code of method ${method} holds an unknown instruction at ${hex(code.offset - 1)}`);
      code.skip(size);
    }
  }
  return found;
}
