import type { PackageTable, Shape } from "./table.js";

export function assemblyQualifiedName(pkg: PackageTable, shape: Shape): string {
  return shape.metadata?.assemblyQualifiedName ?? `${shape.template}, ${pkg.name.replaceAll("/", "$")}`;
}
