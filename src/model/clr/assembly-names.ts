/** Packages and shapes under the names that `Type.GetType` would know them by. */
import type { PackageTable, Shape } from "../table/table.js";
import { instantiationOf, type ClrType } from "./type-mapping.js";

/** `ilasm` wraps a larger part without a word. */
const MOST_VERSION_PART = 65_534;

/**
 * `/` breaks type lookup, so it becomes `$`, which npm forbids. What else would not survive is written `_x0020_`,
 * as .NET's `XmlConvert` does. The last alternative keeps a package from passing for the core library.
 */
export function assemblyName(packageName: string): string {
  const escaped = packageName.replace(
    /[^\w.@/-]|_(?=x[0-9A-F]{4})|^m(?=scorlib$)/gi,
    (char) => `_x${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
  );
  return escaped.replaceAll("/", "$") || "_x_";
}

export function assemblyVersion(semver: string): number[] {
  const [, ...parts] = /^v?(\d+)(?:\.(\d+))?(?:\.(\d+))?/.exec(semver) ?? [];
  return [0, 1, 2, 3].map((i) => Math.min(Number(parts[i] ?? 0), MOST_VERSION_PART));
}

/** No two shapes of a package share one, and its length is at most proportional to the number of members. */
export function assemblyQualifiedName(pkg: PackageTable, shape: Shape): string {
  if (shape.metadata) return shape.metadata.assemblyQualifiedName;
  const assembly = assemblyName(pkg.name);
  const version = assemblyVersion(pkg.version).join(".");
  const name = reflectionName(instantiationOf(pkg, shape), assembly);
  return `${name}, ${assembly}, Version=${version}, Culture=neutral, PublicKeyToken=null`;
}

function reflectionName(type: ClrType, assembly: string): string {
  if (type.kind === "system") return type.name;
  if (type.kind === "array") return `${reflectionName(type.element, assembly)}[]`;
  // An argument without an assembly is looked for in the core library.
  const list = type.arguments.map(
    (item) => `[${reflectionName(item, assembly)}${isSystem(item) ? "" : `, ${assembly}`}]`,
  );
  return list.length === 0 ? type.name : `${type.name}[${list.join(",")}]`;
}

function isSystem(type: ClrType): boolean {
  return type.kind === "array" ? isSystem(type.element) : type.kind === "system";
}
