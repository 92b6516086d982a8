import { ilName } from "../model/clr/ilasm-syntax.js";
import type { Template } from "../model/table/table.js";
import { visible } from "../model/text.js";

/** A member of a template under the names that Roslyn derives from it. */
export interface Property {
  /** As in TypeScript. */
  readonly member: string;
  /** As in metadata: the same, unless ILAsm cannot spell it. */
  readonly name: string;
  readonly index: number;
  /** The rest are ILAsm. */
  readonly typeParameter: string;
  readonly field: string;
  readonly getter: string;
}

export function propertiesOf({ members }: Template): Property[] {
  const taken = new Set(members);
  return members.map((member, index) => {
    // ASCII controls have octal escapes. NUL would cut the name short, and the others have no escape at all.
    let name = member.replace(/\0|[^\0-\x7f]+/g, visible) || "<empty>";
    if (name !== member) {
      while (taken.has(name)) name += "~";
      taken.add(name);
    }
    return {
      member,
      name,
      index,
      typeParameter: ilName(`<${name}>j__TPar`),
      field: ilName(fieldName(name)),
      getter: ilName(`get_${name}`),
    };
  });
}

export function fieldName(property: string): string {
  return `<${property}>i__Field`;
}
