/** The public form of the table: what `--format json` prints and the library returns. */
import { assemblyQualifiedName } from "../model/clr/assembly-names.js";
import type { Diagnostic } from "../model/table/diagnostics.js";
import type { FileCounts } from "../model/table/file-counts.js";
import type { NamedType, PackagedShape, PackageTable, Site } from "../model/table/table.js";
import { printType } from "../model/types/print.js";
import { membersOf, type Member, type TypeRef, type Types } from "../model/types/types.js";

export interface MemberView {
  readonly name: string;
  readonly type: string;
  readonly optional: boolean;
  readonly readonly: boolean;
  readonly kind?: Member["kind"];
}

export type SiteView = Pick<Site, "file" | "line" | "column" | "kind" | "owner" | "erased" | "spreads" | "exportPath">;

export interface ShapeView {
  readonly id: string;
  readonly structuralId: string;
  readonly template: string;
  readonly assemblyQualifiedName: string;
  /** The shape in TypeScript's syntax. */
  readonly text: string;
  readonly complete: boolean;
  readonly open: boolean;
  readonly exported: boolean;
  readonly exportPath?: string;
  readonly members: readonly MemberView[];
  readonly sites: readonly SiteView[];
}

export type PackageView = Pick<PackageTable, "name" | "version" | "path">;

export interface NamedTypeView extends Pick<NamedType, "kind" | "file" | "line" | "column"> {
  readonly name: string;
  readonly package: string;
}

/** What every result starts with. */
export interface Result {
  readonly schemaVersion: 1;
  readonly files: FileCounts;
  readonly diagnostics: readonly Diagnostic[];
}

export function resultOf({ files, diagnostics }: Omit<Result, "schemaVersion">): Result {
  return { schemaVersion: 1, files, diagnostics };
}

export function viewMembers(types: Types, ref: TypeRef): MemberView[] {
  return membersOf(types, ref).map(({ name, type, optional, readonly, kind }) => ({
    name,
    type: printType(types, type),
    optional,
    readonly,
    ...(kind && { kind }),
  }));
}

export function viewSite({ file, line, column, kind, owner, erased, spreads, exportPath }: Site): SiteView {
  return {
    file,
    line,
    column,
    kind,
    owner,
    ...(erased && { erased }),
    ...(spreads && { spreads }),
    ...(exportPath !== undefined && { exportPath }),
  };
}

export function viewShape({ package: pkg, shape }: PackagedShape): ShapeView {
  const { id, structuralId, template, complete, open, exported, exportPath } = shape;
  return {
    id,
    structuralId,
    template,
    assemblyQualifiedName: assemblyQualifiedName(pkg, shape),
    text: printType(pkg.types, shape.type),
    complete,
    open,
    exported,
    ...(exportPath !== undefined && { exportPath }),
    members: viewMembers(pkg.types, shape.type),
    sites: shape.sites.map(viewSite),
  };
}

export function viewPackage({ name, version, path }: PackageTable): PackageView {
  return { name, version, path };
}

export function viewNamedType({ declaration, kind, file, line, column }: NamedType): NamedTypeView {
  return { name: declaration.name, package: declaration.package, kind, file, line, column };
}
