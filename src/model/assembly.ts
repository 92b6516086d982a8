/** What a table holds only when it was read from a .NET assembly. */

export interface AssemblyFacts {
  /** `Name, Version=1.0.0.0, Culture=neutral, PublicKeyToken=null` */
  readonly fullName: string;
  readonly internalsVisibleTo: readonly string[];
}

export interface TemplateMetadata {
  /** Why the type is taken to be anonymous. */
  readonly evidence: readonly string[];
}

export interface ShapeMetadata {
  readonly assemblyQualifiedName: string;
}
