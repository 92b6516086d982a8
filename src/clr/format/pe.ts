/** The PE container (ECMA-335 II.25), as far as it takes to find the metadata and the code. */
import { digits } from "../../model/text.js";
import { Cursor, cursorAt, damaged, FormatError, hex } from "./bytes.js";

export interface Image {
  readonly size: number;
  readonly metadata: Buffer;
  /** From a relative virtual address to the end of its section. */
  readonly at: (address: number, what: string) => Cursor;
}

interface Section {
  readonly address: number;
  readonly bytes: Buffer;
}

const PE_SIGNATURE = 0x4550;
/** Where the optional header counts its data directories, by its magic number: PE32, then PE32+. */
const DIRECTORY_COUNT_AT: Readonly<Record<number, number>> = { 0x10b: 92, 0x20b: 108 };
const CLI_DIRECTORY = 14;
/** Windows loads no image with more. */
const MOST_SECTIONS = 96;

class NativeCodeError extends FormatError {}

/** False for a sound PE file that has no metadata. A damaged one is left for the reader to refuse. */
export function isManaged(file: Buffer): boolean {
  try {
    readImage(file);
    return true;
  } catch (error) {
    return !(error instanceof NativeCodeError);
  }
}

export function readImage(file: Buffer): Image {
  if (file.toString("latin1", 0, 2) !== "MZ") throw new FormatError(`not a .NET assembly: ${otherKind(file)}`);
  const region = (offset: number, length: number, what: string): Cursor => {
    if (offset + length <= file.length) return new Cursor(file.subarray(offset, offset + length), what);
    throw new FormatError(
      `the file is truncated: it has ${digits(file.length)} bytes, and ${what} ends at ${digits(offset + length)}`,
    );
  };

  const start = region(0x3c, 4, "the DOS header").u32();
  const header = region(start, 24, "the PE header");
  if (header.u32() !== PE_SIGNATURE) throw new FormatError("not a .NET assembly: it has no PE header");
  header.skip(2);
  const sectionCount = header.u16();
  header.skip(12);
  const optionalSize = header.u16();
  const cliAddress = cliHeaderAddress(region(start + 24, optionalSize, "the optional header"));
  if (cliAddress === 0) {
    throw new NativeCodeError(
      "not a .NET assembly: it is native code, with no CLI header. If it launches a .NET program, name the .dll beside it",
    );
  }

  if (sectionCount > MOST_SECTIONS) throw damaged(`it claims ${digits(sectionCount)} sections`);
  const table = region(start + 24 + optionalSize, sectionCount * 40, "the section table");
  const sections = table.repeat(sectionCount, (): Section => {
    table.skip(12);
    const [address, size, offset] = [table.u32(), table.u32(), table.u32()];
    table.skip(16);
    return { address, bytes: region(size === 0 ? 0 : offset, size, "a section").bytes };
  });
  const at: Image["at"] = (address, what) => {
    const section = sections.find((item) => address >= item.address && address < item.address + item.bytes.length);
    if (!section) throw damaged(`${what} is said to be at ${hex(address)}, which is in no section`);
    return cursorAt(section.bytes, address - section.address, what);
  };

  const cli = at(cliAddress, "the CLI header");
  cli.skip(8);
  return { size: file.length, metadata: at(cli.u32(), "the metadata").take(cli.u32()), at };
}

/** 0 if there is none. */
function cliHeaderAddress(optional: Cursor): number {
  const magic = optional.u16();
  const countAt = DIRECTORY_COUNT_AT[magic];
  if (countAt === undefined) throw damaged(`it is neither PE32 nor PE32+, but ${hex(magic)}`);
  optional.skip(countAt - 2);
  if (optional.u32() <= CLI_DIRECTORY) return 0;
  optional.skip(CLI_DIRECTORY * 8);
  return optional.u32();
}

function otherKind(file: Buffer): string {
  const start = file.toString("latin1", 0, 32);
  if (start === "") return "the file is empty";
  if (start.startsWith("\x7fELF")) return "it is native code (ELF)";
  if (start.startsWith("version https://git-lfs")) return "it is a Git LFS pointer. Run 'git lfs pull'";
  return "it does not start with MZ";
}
