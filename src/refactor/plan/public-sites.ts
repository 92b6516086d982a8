import { ts } from "ts-morph";
import { inlineTypeOf } from "../../analysis/encode/key-order.js";
import { exportsOf, type ExportedSymbol } from "../../analysis/surface/exports.js";
import { reachableTypesFrom } from "../../analysis/surface/reachable-types.js";
import { groupBy } from "../../model/order.js";
import type { Package } from "../../workspace/packages/manifest.js";
import type { Programs } from "../programs.js";
import type { OpenSite } from "./sites.js";

const answers = new WeakMap<readonly OpenSite[], boolean>();

/** Whether the consumers of a package can reach one of its inline object types among the sites. */
export function isAnyPublic(programs: Programs, sites: readonly OpenSite[]): boolean {
  let answer = answers.get(sites);
  if (answer === undefined) {
    const shapes = sites.filter(({ kind }) => kind === "shape");
    const byPackage = groupBy(shapes, ({ opened }) => opened.unit.package);
    answers.set(sites, (answer = [...byPackage].some(([pkg, own]) => reachesAny(programs, pkg, own))));
  }
  return answer;
}

function reachesAny(programs: Programs, pkg: Package, sites: readonly OpenSite[]): boolean {
  const isOwn = programs.environment.packageIndex.ownedBy(pkg.folder);
  // Two programs need not share their nodes.
  const keyOf = (node: ts.Node): string => `${node.getSourceFile().fileName} ${node.pos}`;
  const wanted = new Set(sites.map(({ node }) => keyOf(node)));
  const isNear = ({ symbol }: ExportedSymbol): boolean =>
    symbol.declarations?.some(
      (node) => !ts.isSourceFile(node) && sites.some(({ file }) => file === node.getSourceFile().fileName),
    ) === true;
  const entries = [...programs.entriesOf(pkg)].flatMap(([subpath, file]) => {
    const opened = programs.tryOpen(file);
    return opened ? { subpath, ...opened } : [];
  });
  return [...groupBy(entries, ({ encoder }) => encoder)].some(([encoder, group]) => {
    const exported = exportsOf(encoder.checker, group, isOwn);
    // The whole walk is long in a library, and most public sites are reached from an export of their own file.
    return [exported.filter(isNear), exported].some((roots) =>
      reachableTypesFrom(encoder, roots, isOwn).some(({ type }) => {
        const node = inlineTypeOf(type);
        return node !== undefined && wanted.has(keyOf(node));
      }),
    );
  });
}
