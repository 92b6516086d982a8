/**
 * What the page is given. Both Node and the browser compile this file, so it imports nothing.
 * A number named for a list of `ReportData` is an index into that list. Text from inspected code is already inert,
 * except for paths of packages, which are keys, and the members of templates, from which the page writes IL.
 */
export interface ReportData {
  readonly title: string;
  readonly filesRead: number;
  /** What limits the report: files left out, imports that did not resolve. */
  readonly caveats: readonly string[];
  readonly packages: readonly PackageData[];
  readonly templates: readonly TemplateData[];
  readonly shapes: readonly ShapeData[];
  readonly sites: readonly SiteData[];
  /** The most worthwhile first. */
  readonly collisions: readonly CollisionData[];
}

export type Fact = readonly [label: string, value: string];

export interface PackageData {
  readonly name: string;
  /** The name, or the path where several packages have that name. */
  readonly label: string;
  readonly path: string;
  readonly facts: readonly Fact[];
}

export interface TemplateData {
  readonly package: number;
  readonly name: string;
  readonly members: readonly string[];
  /** Only of a type read from an assembly. The IL of any other follows from its name and members. */
  readonly il?: string;
  readonly evidence?: readonly string[];
}

export interface ShapeData {
  readonly template: number;
  readonly id: string;
  readonly structuralId: string;
  /** Each in TypeScript's syntax. */
  readonly members: readonly string[];
  readonly complete: boolean;
  readonly open: boolean;
  readonly exportPath?: string;
  readonly assemblyQualifiedName: string;
  /** The instantiation, without its template. */
  readonly il: string;
  readonly sites: readonly number[];
}

/** Besides the sites of shapes, the initializers and the named types that collisions point at. */
export interface SiteData {
  readonly package: number;
  readonly shape?: number;
  readonly kind: "type" | "literal" | "method" | "initializer" | "named";
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly owner: string;
  readonly erased?: true;
  readonly excerpt?: Excerpt;
}

export type ExcerptLine = readonly [before: string, site: string, after: string];

export interface Excerpt {
  readonly firstLine: number;
  readonly lines: readonly ExcerptLine[];
  /** How many lines of the site follow. */
  readonly more: number;
}

/** Name clashes are not ranked, and the report leaves them out. */
export type RankedKind = "duplicate" | "order" | "conflict" | "near-miss" | "twin";

export interface CollisionData {
  /** For links. It holds no line number, so it outlasts edits elsewhere. */
  readonly key: string;
  readonly kind: RankedKind;
  readonly minor: boolean;
  readonly summary: string;
  /** Why the sides are taken for one thing, as a clause. */
  readonly tie?: string;
  readonly sides: readonly SideData[];
  /** The member diff, with one cell for each side. */
  readonly rows: readonly (readonly DiffCell[])[];
  /** The differences in words, down to nested members. */
  readonly changes: readonly string[];
  readonly fix?: string;
}

export interface SideData {
  /** Absent for initializers and named types. */
  readonly shape?: number;
  readonly title: string;
  readonly text: string;
  readonly note?: string;
  readonly sites: readonly number[];
}

export type Mark = "changed" | "only" | "moved";

/** `null` where a side lacks the member. */
export type DiffCell = readonly [text: string, mark?: Mark] | null;
