/** What a package shows its consumers, as plain data. */
import { ts } from "ts-morph";
import { compareText, groupBy, type Position } from "../../model/order.js";
import type { PackageFacts } from "../../model/table/facts.js";
import { comparePaths, standalone } from "../../model/table/shapes.js";
import { locate, type Exposure, type NamedType } from "../../model/table/table.js";
import { childrenOf, declarationKey, entryOf, keyOf, LIB, type TypeRef } from "../../model/types/types.js";
import { relative } from "../../workspace/disk/paths.js";
import { mainDeclarationOf } from "../encode/declaration-names.js";
import type { Encoder } from "../encode/encoder.js";
import { inlineTypeOf, literalOf } from "../encode/key-order.js";
import { membersOfType } from "../encode/members.js";
import type { Inspector } from "../inspector.js";
import { objectFlagsOf, symbolOfType } from "../internals.js";
import { describeNamedType } from "../named-types/describe.js";
import { positionOf } from "../syntax.js";
import { exportsOf, type EntryPoint } from "./exports.js";
import { reachableTypesFrom } from "./reachable-types.js";

export type Surface = Pick<PackageFacts, "exportPaths" | "exportedTypes" | "exportedNames" | "exposures">;

export function surfaceOf(
  { encoder, facets, folder }: Inspector,
  entries: readonly EntryPoint[],
  isOwn: (node: ts.Node) => boolean,
): Surface {
  const exported = exportsOf(encoder.checker, entries, isOwn);
  const reached = facets.exports || facets.surface ? reachableTypesFrom(encoder, exported, isOwn) : [];
  const at = (node: ts.Node): Position => positionOf(node, relative(folder, node.getSourceFile().fileName));

  const shortest = new Map<ts.Node, string>();
  for (const { type, path } of reached) {
    const node = literalOf(type) ?? inlineTypeOf(type);
    const known = node && shortest.get(node);
    if (node && isOwn(node) && (known === undefined || comparePaths(path, known) < 0)) shortest.set(node, path);
  }

  const exposures = (facets.surface ? reached : []).flatMap((reachedType): Exposure | [] => {
    const node = declarationOf(encoder, reachedType.type, isOwn);
    if (!node) return [];
    const { path, key, parent, usage } = reachedType;
    const type = standalone(exposedType(encoder, reachedType.type));
    const slot = reachedType.slot === reachedType.type ? undefined : standalone(encoder.whole(reachedType.slot));
    return {
      ...at(node),
      path,
      key,
      ...(parent !== undefined && { parent }),
      type,
      ...(slot !== undefined && { slot }),
      usage,
    };
  });

  return {
    exportPaths: [...shortest].map(([node, path]) => [locate(at(node)), path]),
    exportedTypes: exported
      .filter(({ symbol, own }) => own && symbol.flags & ts.SymbolFlags.Type)
      .map(({ subpath, name, symbol }) => ({ entry: subpath, name, declaration: encoder.declarations.of(symbol) })),
    exportedNames: [...groupBy(facets.surface ? exported : [], ({ symbol }) => symbol).values()].flatMap((names) =>
      names.map(({ path, own }) => ({ path, as: own ? names[0].path : path })),
    ),
    exposures: [...new Map(exposures.map((exposure) => [`${exposure.key} ${exposure.type}`, exposure])).values()],
  };
}

/** As for a site, one member that is cut leaves the others whole. */
export function exposedType(encoder: Encoder, type: ts.Type): TypeRef {
  const anonymous = !encoder.aliases.nameOf(type) && (literalOf(type) ?? inlineTypeOf(type));
  return anonymous
    ? encoder.add({ kind: "object", members: membersOfType(encoder, type, encoder.whole) })
    : encoder.whole(type);
}

/** Where an anonymous or named type of this package is declared. Undefined for any other type. */
export function declarationOf(encoder: Encoder, type: ts.Type, isOwn: (node: ts.Node) => boolean): ts.Node | undefined {
  const named =
    encoder.aliases.nameOf(type) ??
    (objectFlagsOf(type) & (ts.ObjectFlags.Reference | ts.ObjectFlags.ClassOrInterface)
      ? symbolOfType(type)
      : undefined);
  const declaration = named && mainDeclarationOf(named);
  const node = named
    ? declaration && (ts.getNameOfDeclaration(declaration) ?? declaration)
    : (literalOf(type) ?? inlineTypeOf(type));
  return node && isOwn(node) ? node : undefined;
}

/** Past this many, a comparison that needs another one is `unknown`. */
const MOST_FOREIGN_TYPES = 3_000;

/** The named types that `roots` lead to, nearest first, other than the library's and those that are `known`. */
export function foreignTypesOf(
  { encoder, folder }: Inspector,
  roots: readonly TypeRef[],
  known: Set<string>,
): NamedType[] {
  const found: NamedType[] = [];
  const seen = new Set<string>();
  let wanted: string[] = [];
  const visit = (ref: TypeRef): void => {
    if (seen.has(keyOf(ref))) return;
    seen.add(keyOf(ref));
    const { node } = entryOf(encoder.types, ref);
    if (node.kind === "named" && !node.value && node.declaration.package !== LIB)
      wanted.push(declarationKey(node.declaration));
    childrenOf(node).forEach(visit);
  };
  roots.forEach(visit);
  while (wanted.length > 0 && found.length < MOST_FOREIGN_TYPES) {
    const level = wanted.sort(compareText);
    wanted = [];
    for (const key of level) {
      const symbol = known.has(key) ? undefined : encoder.named.get(key);
      const file = symbol && mainDeclarationOf(symbol)?.getSourceFile().fileName;
      const described =
        symbol && file !== undefined ? describeNamedType(encoder, symbol, relative(folder, file), true) : undefined;
      if (described?.body === undefined) continue;
      known.add(key);
      found.push(described);
      visit(described.body);
    }
  }
  return found;
}
