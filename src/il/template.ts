import type { Directive } from "../model/clr/assembly.js";
import { genericList, ilName } from "../model/clr/ilasm-syntax.js";
import type { Template } from "../model/table/table.js";
import { digits } from "../model/text.js";
import { printName } from "../model/types/print.js";
import { codeLines, op, slot, type Code } from "./code.js";
import { propertiesOf, type Property } from "./properties.js";
import { equalsCode, fieldOf, hashCode, toStringCode, type Self } from "./value-methods.js";
import { BLANK, comment, line } from "./writer.js";

export interface IlOptions {
  /** Leave out the code of every method. Such a listing is for reading, and does not run. */
  readonly declarationsOnly?: boolean;
}

/** Every use of a field spells out the whole class, so code grows with the square of the number of members. */
export const MOST_MEMBERS = { valueMethods: 64, methods: 512 } as const;

const GENERATED = line(
  ".custom instance void [mscorlib]System.Runtime.CompilerServices.CompilerGeneratedAttribute::.ctor() = ( 01 00 00 00 )",
);
const HIDDEN = line(
  ".custom instance void [mscorlib]System.Diagnostics.DebuggerHiddenAttribute::.ctor() = ( 01 00 00 00 )",
);
const NEVER_BROWSABLE = line(
  ".custom instance void [mscorlib]System.Diagnostics.DebuggerBrowsableAttribute::.ctor(valuetype [mscorlib]System.Diagnostics.DebuggerBrowsableState) = ( 01 00 00 00 00 00 00 00 )",
);

export function method(header: string, notes: readonly Directive[], code: () => Code, options: IlOptions): Directive {
  return {
    text: `.method ${header} cil managed`,
    body: options.declarationsOnly ? notes : [...notes, ...codeLines(code())],
  };
}

/** The class that Roslyn would emit for the template. */
export function templateClass(template: Template, options: IlOptions): Directive {
  const properties = propertiesOf(template);
  const name = ilName(template.name);
  const self: Self = { type: `class ${name}${genericList(properties.map(({ index }) => `!${index}`))}`, properties };
  const fields = properties.flatMap(({ member, name: spelled, typeParameter, field }) => [
    ...(spelled === member ? [] : [comment(`Renamed: ILAsm cannot spell ${printName({ name: member })}.`)]),
    line(`.field private initonly !${typeParameter} ${field}`),
    NEVER_BROWSABLE,
  ]);
  const leftOut = (what: string, most: number): Directive =>
    comment(`${what} are left out: the type has ${digits(properties.length)} members, and the limit is ${most}.`);
  const methods =
    properties.length > MOST_MEMBERS.methods
      ? [leftOut("Methods and properties", MOST_MEMBERS.methods)]
      : [
          ...properties.map((property) => getter(self, property, options)),
          constructorOf(self, options),
          ...(properties.length > MOST_MEMBERS.valueMethods
            ? [leftOut("Equals, GetHashCode and ToString", MOST_MEMBERS.valueMethods)]
            : valueMethods(self, options)),
          ...properties.map(({ name: own, typeParameter, getter: get }) => ({
            text: `.property instance !${typeParameter} ${ilName(own)}()`,
            body: [line(`.get instance !${typeParameter} ${name}::${get}()`)],
          })),
        ];
  const parameters = genericList(properties.map(({ typeParameter }) => typeParameter));
  return {
    text: `.class private auto ansi sealed beforefieldinit ${name}${parameters} extends [mscorlib]System.Object`,
    body: [GENERATED, ...fields, BLANK, ...methods],
  };
}

function getter(self: Self, property: Property, options: IlOptions): Directive {
  return method(
    `public hidebysig specialname instance !${property.typeParameter} ${property.getter}()`,
    [],
    () => ({ maxStack: 1, instructions: [op("ldarg.0"), op("ldfld", fieldOf(self, property)), op("ret")] }),
    options,
  );
}

function constructorOf(self: Self, options: IlOptions): Directive {
  const parameters = self.properties.map(({ name, typeParameter }) => `!${typeParameter} ${ilName(name)}`);
  const code = (): Code => ({
    maxStack: 2,
    instructions: [
      op("ldarg.0"),
      op("call", "instance void [mscorlib]System.Object::.ctor()"),
      ...self.properties.flatMap((property) => [
        op("ldarg.0"),
        slot("ldarg", property.index + 1),
        op("stfld", fieldOf(self, property)),
      ]),
      op("ret"),
    ],
  });
  const header = `public hidebysig specialname rtspecialname instance void .ctor(${parameters.join(", ")})`;
  return method(header, [HIDDEN], code, options);
}

function valueMethods(self: Self, options: IlOptions): Directive[] {
  const override = (signature: string, code: (self: Self) => Code): Directive =>
    method(`public hidebysig virtual instance ${signature}`, [HIDDEN], () => code(self), options);
  return [
    override("bool Equals(object 'value')", equalsCode),
    override("int32 GetHashCode()", hashCode),
    override("string ToString()", toStringCode),
  ];
}
