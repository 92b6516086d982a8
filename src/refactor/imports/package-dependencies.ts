/** Which package may import from which. No dependency is ever added, and no import that would close a cycle. */
import { isBuiltin } from "node:module";
import { isObject } from "../../workspace/disk/json.js";
import { splitSpecifier, type Package } from "../../workspace/packages/manifest.js";
import { isTestOf, type Opened, type Programs } from "../programs.js";
import { Obstacle } from "../request.js";

/** Throws unless the file may import from another package of the workspace. */
export function requireDependency(programs: Programs, from: Opened, on: Package): void {
  const pkg = from.unit.package;
  // Projects of Nx and Deno declare no dependencies on one another.
  if (pkg.tool && importsFrom(programs, from, on)) return;
  const declared = pkg.dependencies.includes(on.name);
  if (declared && (isTestOf(pkg, from.file) || importsFrom(programs, from, on))) return;
  if (dependenciesOf(programs, on, (of) => shippedWith(programs, of)).has(pkg))
    throw new Obstacle(`${on.name} depends on ${pkg.name}, so an import from it would make a package cycle`);
  if (!declared) throw new Obstacle(`${pkg.name} does not depend on ${on.name}; add that to its package.json`);
  if (!shippedWith(programs, pkg).includes(on.name)) {
    const entries = [...programs.entriesOf(on).values()].flatMap((file) => programs.tryOpen(file) ?? []);
    if (entries.some((entry) => importsFrom(programs, entry, pkg)))
      throw new Obstacle(`${on.name} imports from ${pkg.name}, so an import from it would make a package cycle`);
    if (programs.environment.packageIndex.ofFolder(pkg.folder)?.manifest.private !== true)
      throw new Obstacle(`${on.name} is only a devDependency of ${pkg.name}; move it to "dependencies"`);
  }
}

/** Throws unless the package may import a module from outside the workspace. */
export function requireInstalled(pkg: Package, specifier: string): void {
  const [name] = splitSpecifier(specifier);
  const types = `@types/${name.replace(/^@(.*)\//, "$1__")}`;
  if (!isBuiltin(specifier) && !pkg.dependencies.includes(name) && !pkg.dependencies.includes(types))
    throw new Obstacle(`${pkg.name} does not depend on ${name}; add that to its package.json`);
}

/** The packages of the workspace that one depends on, directly or not. */
export function dependenciesOf(
  programs: Programs,
  pkg: Package,
  namesOf = (of: Package): readonly string[] => of.dependencies,
): Set<Package> {
  const { packages } = programs.request.workspace;
  const direct = (of: Package): Package[] => {
    const names = namesOf(of);
    return packages.filter(({ name }) => names.includes(name));
  };
  const found = new Set(direct(pkg));
  for (const next of found) for (const further of direct(next)) found.add(further);
  return found;
}

/** The dependencies that its consumers get too. */
function shippedWith(programs: Programs, pkg: Package): string[] {
  const manifest = programs.environment.packageIndex.ofFolder(pkg.folder)?.manifest ?? {};
  const fields = [manifest.dependencies, manifest.peerDependencies, manifest.optionalDependencies];
  return fields.filter(isObject).flatMap((field) => Object.keys(field));
}

/** Whether the code of a file's package, tests aside, imports from the other one already. */
function importsFrom(programs: Programs, { loaded, unit }: Opened, other: Package): boolean {
  return [...loaded.imports].some(
    ([file, imports]) =>
      programs.packageOf(file) === unit.package &&
      !isTestOf(unit.package, file) &&
      imports.some(({ target }) => target !== undefined && programs.packageOf(target) === other),
  );
}
