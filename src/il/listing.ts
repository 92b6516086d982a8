/** Tables as ILAsm. A type that was read from an assembly is printed as that file declares it, and never with code. */
import { assemblyName, assemblyVersion } from "../model/clr/assembly-names.js";
import type { Directive } from "../model/clr/assembly.js";
import { ilBytes, ilName } from "../model/clr/ilasm-syntax.js";
import { groupBy } from "../model/order.js";
import type { PackageTable, Shape, Template } from "../model/table/table.js";
import { count } from "../model/text.js";
import { instantiationsClass, markerClasses, shapeComments, type ListingOptions } from "./instantiation.js";
import { templateClass, type IlOptions } from "./template.js";
import { banner, BLANK, comment, line, writeDirectives } from "./writer.js";

export type { IlOptions, ListingOptions };

const NO_CODE = comment("Declarations as the file has them. The code of its methods is not shown.");

/** The whole package. Unless it was read from an assembly or holds only declarations, it assembles and runs. */
export function packageIl(pkg: PackageTable, options: ListingOptions = {}): string {
  const shapesOf = groupBy(pkg.shapes, (shape) => shape.template);
  const markers = pkg.assembly ? [] : markerClasses(pkg, pkg.shapes);
  const figures = `${count(pkg.templates.length, "template")}, ${count(pkg.shapes.length, "shape")}`;
  const head = [
    comment(`Anonymous types of ${pkg.name} ${pkg.version}: ${figures}.`),
    pkg.assembly ? NO_CODE : comment("Synthesized from TypeScript by anoninspect, as the C# compiler would emit them."),
    BLANK,
    ...(pkg.assembly?.manifest ?? manifestOf(pkg)),
    BLANK,
    banner("CLASS MEMBERS DECLARATION"),
  ];
  return [
    writeDirectives(head),
    ...pkg.templates.map((template) =>
      writeDirectives(typeDirectives(pkg, template, shapesOf.get(template.name) ?? [], options)),
    ),
    ...(markers.length > 0 ? [writeDirectives([banner("MARKERS: WHAT THE CLR HAS NO TYPE FOR"), ...markers])] : []),
  ].join("\n");
}

/** One template with some of its shapes. */
export function typeIl(
  pkg: PackageTable,
  template: Template,
  shapes: readonly Shape[],
  options: ListingOptions = {},
): string {
  return writeDirectives([...(template.metadata ? [NO_CODE] : []), ...typeDirectives(pkg, template, shapes, options)]);
}

/** The template's class alone. */
export function templateIl(pkg: PackageTable, template: Template, options: IlOptions = {}): string {
  return typeIl(pkg, template, [], options);
}

/** The shape's template, then its instantiation. */
export function shapeIl(pkg: PackageTable, shape: Shape, options: ListingOptions = {}): string {
  const template = pkg.templates.find(({ name }) => name === shape.template);
  if (!template) throw new Error(`Shape ${shape.id} has no template`);
  return typeIl(pkg, template, [shape], options);
}

function typeDirectives(
  pkg: PackageTable,
  template: Template,
  shapes: readonly Shape[],
  options: ListingOptions,
): Directive[] {
  if (!template.metadata) {
    const own = templateClass(template, options);
    return shapes.length === 0 ? [own] : [own, instantiationsClass(pkg, template, shapes, options)];
  }
  const uses = shapes.flatMap((shape) => [
    BLANK,
    comment(`Shape ${shape.id}: ${shape.metadata?.signature ?? ""}`),
    ...shapeComments(pkg, shape, options),
  ]);
  return [template.metadata.declaration, ...uses];
}

function manifestOf({ name, version }: PackageTable): Directive[] {
  const attribute = "[mscorlib]System.Reflection.AssemblyInformationalVersionAttribute";
  return [
    {
      text: ".assembly extern mscorlib",
      body: [line(".publickeytoken = ( B7 7A 5C 56 19 34 E0 89 )"), line(".ver 4:0:0:0")],
    },
    {
      text: `.assembly ${ilName(assemblyName(name))}`,
      body: [
        line(`.custom instance void ${attribute}::.ctor(string) = ${ilBytes(stringArgument(version))} // ${version}`),
        line(".hash algorithm 0x00008004"),
        line(`.ver ${assemblyVersion(version).join(":")}`),
      ],
    },
    line(`.module ${ilName(`${assemblyName(name)}.dll`)}`),
  ];
}

/** The value of a custom attribute that takes one string (ECMA-335 II.23.3). */
function stringArgument(text: string): number[] {
  const bytes = new TextEncoder().encode(text);
  const n = bytes.length;
  const length =
    n < 0x80
      ? [n]
      : n < 0x4000
        ? [0x80 | (n >> 8), n & 0xff]
        : [0xc0 | (n >> 24), (n >> 16) & 0xff, (n >> 8) & 0xff, n & 0xff];
  return [1, 0, ...length, ...bytes, 0, 0];
}
