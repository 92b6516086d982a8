/** What a table holds only when it was read from a .NET assembly. */
import type { JsonFacts } from "./json-facts.js";

/** One ILAsm declaration, as in `.field private initonly !0 x`. With a `body` it is a block in braces. */
export interface Directive {
  readonly text: string;
  readonly body?: readonly Directive[];
}

export interface AssemblyFacts {
  /** `Name, Version=1.0.0.0, Culture=neutral, PublicKeyToken=null`. A netmodule has only its file's name. */
  readonly fullName: string;
  readonly internalsVisibleTo: readonly string[];
  /** The assemblies it refers to, its own identity and its module. */
  readonly manifest: readonly Directive[];
  /** A snapshot may lack it, and then no class or enum is known. */
  readonly json?: JsonFacts;
}

export interface TemplateMetadata {
  /** Why the type is taken to be anonymous. */
  readonly evidence: readonly string[];
  /** The class as the file declares it, without the bodies of its methods. */
  readonly declaration: Directive;
}

export interface ShapeMetadata {
  readonly assemblyQualifiedName: string;
  /** The instantiation in ILAsm. */
  readonly signature: string;
}
