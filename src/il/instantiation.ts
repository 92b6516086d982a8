/** Shapes in ILAsm. The CLR declares no instantiation, so each is a method that constructs one, in a class of ours. */
import type { Directive } from "../model/clr/assembly.js";
import { genericList, ilName } from "../model/clr/ilasm-syntax.js";
import { instantiationOf, partsOf, type ClrType, type DeclaredType } from "../model/clr/type-mapping.js";
import { compareText } from "../model/order.js";
import { locate, type PackageTable, type Shape, type Site, type Template } from "../model/table/table.js";
import { printType } from "../model/types/print.js";
import { op, slot, type Code } from "./code.js";
import { propertiesOf } from "./properties.js";
import { method, MOST_MEMBERS, type IlOptions } from "./template.js";
import { BLANK, comment, line } from "./writer.js";

export interface ListingOptions extends IlOptions {
  /** The source at a site, to print beneath its position. */
  readonly sourceAt?: (site: Site) => string | undefined;
}

function ilType(type: ClrType): string {
  if (type.kind === "system") return type.keyword;
  if (type.kind === "array") return `${ilType(type.element)}[]`;
  return `class ${ilName(type.name)}${genericList(type.arguments.map(ilType))}`;
}

export function shapeComments(pkg: PackageTable, shape: Shape, { sourceAt }: ListingOptions): Directive[] {
  const sites = shape.sites.flatMap((site) => {
    const source = sourceAt?.(site);
    const owner = site.kind === "method" || site.owner === "" ? "" : `  in ${site.owner}`;
    return [`  ${locate(site)}${owner}`, ...(source === undefined ? [] : [`    ${source}`])];
  });
  return [printType(pkg.types, shape.type), ...sites].map(comment);
}

export function instantiationsClass(
  pkg: PackageTable,
  template: Template,
  shapes: readonly Shape[],
  options: ListingOptions,
): Directive {
  const constructible = template.members.length <= MOST_MEMBERS.methods;
  const properties = constructible ? propertiesOf(template) : [];
  const factory = (shape: Shape): Directive => {
    const instantiation = instantiationOf(pkg, shape);
    const type = ilType(instantiation);
    const types = instantiation.arguments.map(ilType);
    const parameters = properties.map(({ name, index }) => `${types[index] ?? "object"} ${ilName(name)}`);
    const construction = [
      ...properties.map(({ index }) => slot("ldarg", index)),
      op("newobj", `instance void ${type}::.ctor(${properties.map(({ index }) => `!${index}`).join(", ")})`),
    ];
    const code = (): Code => ({
      maxStack: Math.max(properties.length, 1),
      instructions: [...(constructible ? construction : [op("ldnull")]), op("ret")],
    });
    const header = `assembly hidebysig static ${type} ${ilName(`Shape_${shape.id}`)}(${parameters.join(", ")})`;
    return method(header, shapeComments(pkg, shape, options), code, options);
  };
  const name = template.name.replace("f__AnonymousType", "f__Shapes").replace(/`\d+$/, "");
  return {
    text: `.class private abstract auto ansi sealed beforefieldinit ${ilName(name)} extends [mscorlib]System.Object`,
    body: shapes.map(factory),
  };
}

/** Declares every marker that the shapes use. */
export function markerClasses(pkg: PackageTable, shapes: readonly Shape[]): Directive[] {
  const markers = new Map<string, DeclaredType>();
  for (const part of shapes.flatMap((shape) => partsOf(instantiationOf(pkg, shape)))) {
    if (part.kind === "marker") markers.set(part.name, part);
  }
  return [...markers.values()]
    .sort((a, b) => compareText(a.name, b.name))
    .flatMap(({ name, arguments: types, meaning }) => [
      ...(meaning ? [BLANK, comment(meaning())] : []),
      line(
        `.class interface private abstract auto ansi ${ilName(name)}${genericList(types.map((_, i) => `T${i}`))} {}`,
      ),
    ]);
}
