/** The assembly that is being read and those that lie beside it, as one place to look up types. */
import type { Diagnostic } from "../model/table/diagnostics.js";
import type { MutableTypes } from "../model/types/type-builder.js";
import { LIB, type Declaration } from "../model/types/types.js";
import { typeEncoder, type TypeEncoder } from "./anonymous/member-types.js";
import { findAnonymousTypes } from "./anonymous/recognize.js";
import { FormatError } from "./format/bytes.js";
import { baseOf, className } from "./format/classes.js";
import { fullName, typeDef } from "./format/definitions.js";
import { ownName } from "./format/identity.js";
import type { Metadata } from "./format/metadata.js";

export interface Neighbour {
  readonly file: string;
  /** Throws a `FormatError`. */
  readonly open: () => Metadata;
}

/** By the lower-case name of the assembly. */
export type Neighbours = ReadonlyMap<string, Neighbour>;

export interface Module extends Pick<TypeEncoder, "encode" | "annotate"> {
  readonly metadata: Metadata;
  /** Where its types are encoded. All modules share it. */
  readonly types: MutableTypes;
  /** The TypeDef of a full name. */
  readonly rows: ReadonlyMap<string, number>;
  /** The full names of the classes that its classes extend. */
  readonly extended: ReadonlySet<string>;
}

export class Assemblies {
  readonly types: MutableTypes = {};
  readonly own: Module;
  /** The neighbours that were needed and could not be read. */
  readonly diagnostics: Diagnostic[] = [];
  private readonly opened = new Map<Neighbour, Module | "damaged">();

  constructor(
    metadata: Metadata,
    private readonly neighbours: Neighbours,
  ) {
    this.own = this.moduleOf(metadata);
  }

  /** Reads from the assembly of that name. Nothing if it is not there, or is a neighbour that proves damaged. */
  read<T>(assembly: string, use: (module: Module) => T): T | undefined {
    if (assembly === ownName(this.own.metadata)) return use(this.own);
    const neighbour = assembly === LIB ? undefined : this.neighbours.get(assembly.toLowerCase());
    if (!neighbour) return undefined;
    try {
      const module = this.opened.get(neighbour) ?? this.moduleOf(neighbour.open());
      this.opened.set(neighbour, module);
      return module === "damaged" ? undefined : use(module);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      this.opened.set(neighbour, "damaged");
      const message = `${error.message}. The types that it declares are not known.`;
      this.diagnostics.push({ code: "unreadable", file: neighbour.file, message });
      return undefined;
    }
  }

  readClass<T>(
    { package: assembly, module: name }: Declaration,
    use: (module: Module, row: number) => T,
  ): T | undefined {
    return this.read(assembly, (module) => {
      const row = module.rows.get(name);
      return row === undefined ? undefined : use(module, row);
    });
  }

  private moduleOf(metadata: Metadata): Module {
    const templates = new Map(findAnonymousTypes(metadata).map((template) => [template.row, template]));
    const { encode, annotate } = typeEncoder(metadata, templates, this.types);
    const classes = metadata.rows("TypeDef");
    return {
      metadata,
      types: this.types,
      encode,
      annotate,
      rows: new Map(classes.map((row) => [fullName(metadata, typeDef(row)), row])),
      extended: new Set(classes.map((row) => className(metadata, baseOf(metadata, row)))),
    };
  }
}
