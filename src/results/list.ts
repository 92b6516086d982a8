import type { AssemblyFacts } from "../model/clr/assembly.js";
import type { PackageView, Result, ShapeView } from "./views.js";

export interface ListedPackage extends PackageView {
  readonly assembly?: AssemblyFacts;
  /** All of them, whatever the filters. */
  readonly templates: readonly { readonly name: string; readonly members: readonly string[] }[];
  readonly shapes: readonly ShapeView[];
}

export interface ListResult extends Result {
  readonly packages: readonly ListedPackage[];
}
