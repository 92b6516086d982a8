/** How ILAsm spells names, strings and bytes. */

/** The words of ILAsm that could pass for a plain name. */
const KEYWORDS = new Set(
  `abstract add aggressiveinlining algorithm alignment and ansi any arglist array as assembly assert at auto autochar
  beforefieldinit beq bestfit bge bgt ble blob blob_object blt bool box br break brfalse brinst brnull brtrue brzero bstr
  bytearray byvalstr call calli callconv callmostderived callvirt carray castclass catch cdecl ceq cf cgt char
  charmaperror cil ckfinite class clsid clt compilercontrolled const constraint cpblk cpobj currency custom date decimal
  default demand deny disablejitoptimizer div dup enablejittracking endfault endfilter endfinally endmac enum error
  explicit extends extern false famandassem family famorassem fastcall fault field filetime filter final finally fixed
  flags float float32 float64 forwarder forwardref fromunmanaged fullorigin handler hidebysig hresult idispatch il
  illegal implements implicitcom implicitres import in inf inheritcheck init initblk initobj initonly instance int int16
  int32 int64 int8 interface internalcall is isinst iunknown jmp lasterr lateinit lcid ldarg ldarga ldelem ldelema ldfld
  ldflda ldftn ldlen ldloc ldloca ldnull ldobj ldsfld ldsflda ldstr ldtoken ldvirtftn leave legacy library linkcheck
  literal localloc lpstr lpstruct lptstr lpvoid lpwstr managed marshal mdtoken method mkrefany modopt modreq mul nan
  native neg nested newarr newobj newslot noappdomain noinlining nomachine nomangle nometadata noncasdemand
  noncasinheritance noncaslinkdemand nooptimization nop noplatform noprocess not not_in_gc_heap notremotable
  notserialized null nullref object objectref off ole on opt optil or out permitonly pinned pinvokeimpl pop prefix1
  prefix2 prefix3 prefix4 prefix5 prefix6 prefix7 prefixref prejitdeny prejitgrant preservesig private privatescope
  property protected public readonly record refany refanytype refanyval reqmin reqopt reqrefuse reqsecobj request rem ret
  retargetable rethrow retval rtspecialname runtime safearray sealed sequential serializable shl shr sizeof special
  specialname starg static stdcall stelem stfld stloc stobj storage stored_object stream streamed_object strict string
  struct stsfld sub switch synchronized syschar sysstring tbstr thiscall throw tls to true type typedref uint uint16
  uint32 uint64 uint8 unbox unicode unmanaged unmanagedexp unsigned unused userdefined value valuetype vararg variant
  vbbyrefstr vector virtual void wchar winapi windowsruntime with wrapper xor`.split(/\s+/),
);

/** Every name in a listing passes through here. */
export function ilName(name: string): string {
  // Of dotted names only the capitalized are safe bare: `ldc.i4` is an instruction.
  const bare = /^(?:[A-Za-z_]\w*|[A-Z]\w*(?:\.[A-Z]\w*)+)(?:`\d+)?$/.test(name) && !/^[0-9a-f]{2}$/i.test(name);
  return bare && !KEYWORDS.has(name) ? name : `'${escaped(name, /['\\]|[^ -~\x80-\uffff]/g)}'`;
}

/** ILAsm has no `\u`, so all but plain text is given as UTF-16 bytes. */
export function ilString(text: string): string {
  if (/^[ -~]*$/.test(text)) return `"${escaped(text, /["\\]/g)}"`;
  const units = Array.from({ length: text.length }, (_, i) => text.charCodeAt(i));
  return `bytearray ${ilBytes(units.flatMap((unit) => [unit & 0xff, unit >> 8]))}`;
}

export function ilBytes(bytes: Iterable<number>): string {
  return `( ${Array.from(bytes, (byte) => `${byte.toString(16).toUpperCase().padStart(2, "0")} `).join("")})`;
}

/** `<a,b>`, or nothing for a class that is not generic. */
export function genericList(items: readonly string[]): string {
  return items.length === 0 ? "" : `<${items.join(",")}>`;
}

function escaped(text: string, special: RegExp): string {
  return text.replace(special, (char) =>
    /['"\\]/.test(char) ? `\\${char}` : `\\${char.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
}
