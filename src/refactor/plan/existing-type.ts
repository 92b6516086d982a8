/** `--use`: proposals that point the sites at a named type with the same members. */
import { ts } from "ts-morph";
import { internalsOf, symbolOfNode } from "../../analysis/internals.js";
import { scanSyntax } from "../../analysis/sites/scan-syntax.js";
import { placeOf } from "../../analysis/syntax.js";
import { InspectError } from "../../model/error.js";
import { ranked } from "../../model/order.js";
import { locate, type NamedType } from "../../model/table/table.js";
import { importPathsTo, importWithinPackage, type ImportPaths } from "../imports/import-paths.js";
import { hasOption, isModule, type Programs } from "../programs.js";
import { Obstacle, orObstacle, type Proposal, type RewrittenSite } from "../request.js";
import { insertion } from "../text/edits.js";
import { isMarkedInternal, lostComments } from "../text/members.js";
import { Drafts } from "./file-draft.js";
import { mergeDeclaration } from "./merge-declaration.js";
import { contains, parametersIn, skip, where, type OpenSite, type OpenSites } from "./sites.js";
import { entityOf, nameInScope } from "./symbols.js";

/** The twin that the most sites can reach comes first. Throws if no site can reach any. */
export function proposeUses(programs: Programs, found: OpenSites, twins: readonly NamedType[]): Proposal[] {
  const proposals = ranked(
    twins.map((twin) => proposeUse(programs, found, twin)),
    ({ rewritten, texts }) => [rewritten.length, -texts.size],
  );
  const [best] = proposals;
  const barred = best?.skipped.at(-1);
  if (best?.rewritten.length === 0 && !barred)
    throw new InspectError(
      `${best.type.name} has no copy to merge into it. Name the copy, and give this one with --use.`,
    );
  if (best?.rewritten.length === 0 && barred)
    throw new InspectError(`No site can use ${best.type.name}. At ${where(barred)}, ${barred.reason}.`);
  return proposals.filter(({ rewritten }) => rewritten.length > 0);
}

function proposeUse(programs: Programs, { sites: all, skipped }: OpenSites, twin: NamedType): Proposal {
  const sites = all.filter((site) => locate(site) !== locate(twin));
  const opened = programs.open(twin.file);
  const { checker, source } = opened;
  const node = scanSyntax(source).declarations.find(
    (candidate) =>
      placeOf(ts.getNameOfDeclaration(candidate as ts.Declaration) ?? candidate) === `${twin.line}:${twin.column}`,
  );
  const bound = node && symbolOfNode(node);
  const symbol = bound && checker.getMergedSymbol(bound);
  const entity = symbol && entityOf(checker, symbol, ts.SymbolFlags.Type);
  if (!node || !entity)
    throw new InspectError(`${where(twin)}: the file changed while it was read. Run the command again.`);

  const declared = internalsOf(checker).getLocalTypeParametersOfClassOrInterfaceOrTypeAlias(symbol) ?? [];
  const own = declared.map((parameter) => parameter.symbol);
  const captured =
    own.length === 0 && sites.every(({ kind }) => kind !== "shape")
      ? []
      : parametersIn(opened, checker.getDeclaredTypeOfSymbol(symbol), own);
  // A parameter that no member uses is left to its default where it has one.
  const needed = own.findLastIndex((item, i) => captured?.includes(item) === true || !declared[i]?.getDefault());
  const isStripped = hasOption(opened.unit, "stripInternal") && ts.findAncestor(node, isMarkedInternal) !== undefined;

  const drafts = new Drafts(programs, source);
  // Merging a copy into a declaration is reason enough to export it.
  const exporting = new Set<OpenSite>();
  const importPathsFrom = (site: OpenSite): ImportPaths => {
    const mayExport =
      twin.scope === "file" &&
      site.kind !== "shape" &&
      ts.isSourceFile(node.parent) &&
      isModule(opened) &&
      site.opened.unit.package === opened.unit.package;
    if (!mayExport) return importPathsTo(programs, site.opened, entity);
    exporting.add(site);
    return [importWithinPackage(site.opened, opened.file, [entity.chain[0].name])];
  };
  const rewrite = (site: OpenSite): RewrittenSite => {
    const name = twin.declaration.name;
    if (symbol.declarations?.some((declaration) => contains(declaration, site.node)))
      throw new Obstacle(`it is part of the declaration of ${name}`);
    if (!captured) throw new Obstacle(`${name} depends on the type parameters of a function`);
    if (isStripped && !ts.findAncestor(site.node, (above) => ts.isBlock(above) || isMarkedInternal(above)))
      throw new Obstacle(`${name} is @internal, so declaration files would not have it`);
    const draft = drafts.of(site.opened);
    const refer = (): string =>
      nameInScope(site.opened, site.node, entity) ??
      draft.refer(importPathsFrom(site), site.node, {
        meaning: entity.meaning,
        local: entity.chain[0].name,
        rename: false,
      });
    if (site.kind === "declaration") return mergeDeclaration(draft, site, node, refer);
    const text = refer();
    const args = own.slice(0, needed + 1).map((item) => site.captured[captured.indexOf(item)]?.name ?? "never");
    return draft.rewrite(site, text, args);
  };
  const outcomes = sites.map((site) => ({ site, outcome: orObstacle(() => rewrite(site)) }));
  const done = outcomes.filter(({ outcome }) => !(outcome instanceof Obstacle)).map(({ site }) => site);
  if (done.some((site) => exporting.has(site))) drafts.of(opened).add(insertion(node.getStart(), "export "));
  return {
    type: { name: twin.declaration.name, kind: twin.kind, file: twin.file },
    texts: drafts.texts(),
    rewritten: outcomes.flatMap(({ outcome }) => (outcome instanceof Obstacle ? [] : outcome)),
    skipped: [
      ...skipped,
      ...outcomes.flatMap(({ site, outcome }) => (outcome instanceof Obstacle ? skip(site, outcome.message) : [])),
    ],
    notes: lostComments(done, node.getFullText()),
  };
}
