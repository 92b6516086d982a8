/** Choosing where a new declaration goes. */
import { ts } from "ts-morph";
import { isJavaScript } from "../../analysis/syntax.js";
import { groupBy, ranked } from "../../model/order.js";
import { isDeclarationFile } from "../../workspace/files/file-kinds.js";
import type { Package } from "../../workspace/packages/manifest.js";
import { reExportingEntries, type ImportPath } from "../imports/import-paths.js";
import { isModule, isTestOf, type Opened, type Programs } from "../programs.js";
import { isAnyPublic } from "./public-sites.js";
import { referencesIn } from "./references.js";
import { contains, type OpenSite } from "./sites.js";
import { resolved } from "./symbols.js";
import { parametersOfSite } from "./type-parameters.js";

export interface Placement {
  readonly opened: Opened;
  readonly container: ts.SourceFile | ts.ModuleBlock;
  /** The statement that the declaration goes before. Without one it goes last. */
  readonly before: ts.Statement | undefined;
  /** The entry points that pass on whatever the file exports. */
  readonly reExports: readonly ImportPath[];
}

/** The places worth trying, best first: the files of the sites, then packages that all of theirs depend on. */
export function* placementsFor(programs: Programs, sites: readonly OpenSite[], into?: string): Generator<Placement> {
  const reExports = new Map<Package, ReadonlyMap<string, ImportPath[]>>();
  const placementIn = (opened: Opened): Placement => {
    const pkg = opened.unit.package;
    if (!reExports.has(pkg)) reExports.set(pkg, reExportingEntries(programs, pkg));
    return { opened, ...placeIn(opened, sites), reExports: reExports.get(pkg)?.get(opened.file) ?? [] };
  };
  if (into !== undefined) {
    yield placementIn(programs.open(into));
    return;
  }

  const files = [...groupBy(sites, (site) => site.file).values()];
  const packages = [...new Set(sites.map((site) => site.opened.unit.package))];
  const serves = (pkg: Package): number =>
    packages.filter((other) => other === pkg || other.dependencies.includes(pkg.name)).length;
  const isPublic = (): boolean => packages.length > 1 || isAnyPublic(programs, sites);
  const importersOf = (file: string): number =>
    files.filter(([{ opened }]) => opened.loaded.imports.get(opened.file)?.some(({ target }) => target === file))
      .length;
  yield* ranked(
    files.map(([{ opened }]) => placementIn(opened)),
    ({ opened, reExports: { length } }) => [
      serves(opened.unit.package),
      !isTestOf(opened.unit.package, opened.file),
      isModule(opened),
      !isJavaScript(opened.source),
      !isDeclarationFile(opened.file),
      // Consumers should be able to name what a public signature names.
      length > 0 && files.length > 1 && isPublic(),
      files.every(([site]) => site.opened.loaded.program.getSourceFile(opened.file)),
      importersOf(opened.file),
      sites.filter((site) => site.file === opened.file).length,
    ],
  );

  if (packages.length === 1) return;
  const shared = programs.request.workspace.packages.filter(
    (pkg) => !packages.includes(pkg) && serves(pkg) === packages.length,
  );
  const related = sites
    .flatMap(filesReferredToBy)
    .filter((file) => shared.some((pkg) => pkg === programs.packageOf(file)));
  for (const file of new Set([...related, ...shared.flatMap((pkg) => programs.entriesOf(pkg).get(".") ?? [])])) {
    const opened = programs.tryOpen(file);
    if (opened) yield placementIn(opened);
  }
}

function filesReferredToBy(site: OpenSite): string[] {
  const { opened, node } = site;
  const roots = [node, ...parametersOfSite(site).flatMap(({ constraint }) => constraint ?? [])];
  const references = roots.flatMap((root) => referencesIn(opened, root));
  return references.flatMap(
    ({ symbol }) => resolved(opened.checker, symbol).declarations?.[0]?.getSourceFile().fileName ?? [],
  );
}

/** Above its first use, in the innermost namespace that holds every site. */
function placeIn({ source, file }: Opened, sites: readonly OpenSite[]): Pick<Placement, "container" | "before"> {
  const first = sites.find((site) => site.file === file);
  if (!first) return { container: source, before: undefined };
  const isAugmentation = ({ flags, name }: ts.ModuleDeclaration): boolean =>
    (flags & ts.NodeFlags.GlobalAugmentation) !== 0 || (ts.isStringLiteral(name) && ts.isExternalModule(source));
  const holdsAll = (node: ts.Node): node is ts.ModuleBlock =>
    ts.isModuleBlock(node) && !isAugmentation(node.parent) && sites.every((site) => contains(node, site.node));
  const container = ts.findAncestor(first.node, holdsAll) ?? source;
  const user = container.statements.find((statement) => contains(statement, first.node));
  // Overloads must stay together.
  const nameOf = (node: ts.Node | undefined): string | undefined =>
    node && ts.isFunctionDeclaration(node) ? (node.name?.text ?? "default") : undefined;
  const name = nameOf(user);
  return { container, before: name === undefined ? user : container.statements.find((node) => nameOf(node) === name) };
}
