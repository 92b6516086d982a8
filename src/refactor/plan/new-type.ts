/** `--name`: proposals for a new declaration. */
import { ts } from "ts-morph";
import { symbolOfNode } from "../../analysis/internals.js";
import { isJavaScript } from "../../analysis/syntax.js";
import { isNullish } from "../../analysis/written/scan-written.js";
import { InspectError } from "../../model/error.js";
import { groupBy, ranked } from "../../model/order.js";
import { shown } from "../../workspace/disk/paths.js";
import { NewTypeExports } from "../imports/export-new-type.js";
import { hasOption, isModule, type Programs } from "../programs.js";
import { Obstacle, orObstacle, type Goal, type Proposal } from "../request.js";
import { indentAt, insertParagraph } from "../text/code-style.js";
import { insertion } from "../text/edits.js";
import {
  commentsIn,
  explicitlyUndefined,
  internalMembers,
  isMarkedInternal,
  lostComments,
  membersOfSite,
  withCommentsOf,
} from "../text/members.js";
import { printDeclaration, type DeclarationText } from "../text/print-declaration.js";
import { Drafts, NameClash } from "./file-draft.js";
import { placementsFor, type Placement } from "./placement.js";
import { isAnyPublic } from "./public-sites.js";
import { respell, type Move } from "./references.js";
import { contains, skip, type OpenSite, type OpenSites } from "./sites.js";
import { argumentsFor, parametersOfSite, spellConstraint, weakestBoundOf } from "./type-parameters.js";

type Declare = Extract<Goal, { kind: "declare" }>;

interface Choice {
  readonly name: string;
  readonly alias: boolean;
  readonly placement: Placement;
  /** The site whose spelling the declaration takes. */
  readonly model: OpenSite;
  /** Where a type parameter is only indexed, ask for those keys and not for the model's bound. */
  readonly weaken: boolean;
}

/** Each costs a type check, and sites seldom bound their type parameters in more ways. */
const MOST_SETS_OF_BOUNDS = 3;

/** Best first: an interface, then an alias, then both again with other bounds. Throws if there is none. */
export function* proposeDeclarations(programs: Programs, all: OpenSites, goal: Declare): Generator<Proposal> {
  const { name, alias, into } = goal;
  const found = withoutDissenters(all);
  const packages = new Set(found.sites.map((site) => site.opened.unit.package));
  // The first among the packages of the sites, and the first in one that they share.
  const obstacles = new Map<boolean, string>();
  for (const placement of placementsFor(programs, found.sites, into)) {
    const tried = new Set<string>();
    const models = modelsFor(placement, found.sites);
    for (const weaken of [false, true]) {
      for (const model of models) {
        const choice = { name, alias, placement, model, weaken };
        const bounds = boundsOf(choice);
        if (tried.has(bounds) || tried.size >= MOST_SETS_OF_BOUNDS + Number(weaken)) continue;
        const proposal = orObstacle(() => propose(programs, found, choice));
        // A worse home is no answer to a name that is taken.
        if (proposal instanceof NameClash) throw new InspectError(`${proposal.message}. Choose another --name.`);
        if (proposal instanceof Obstacle) {
          const isShared = !packages.has(placement.opened.unit.package);
          if (!obstacles.has(isShared)) obstacles.set(isShared, proposal.message);
          continue;
        }
        tried.add(bounds);
        yield proposal;
        if (proposal.type.kind === "interface") yield propose(programs, found, { ...choice, alias: true });
      }
    }
    if (tried.size > 0) return;
  }
  const causes = [...obstacles.values()].join(". A package that they all depend on could hold it, but ");
  const narrow = packages.size > 1 ? " To name it in one package only, add --package." : "";
  throw new InspectError(
    `${name} cannot be declared${into === undefined ? "" : ` in ${shown(into)}`}: ${causes}.${narrow}`,
  );
}

/** Sites with one id can still differ in ways that some compiler options make count. The majority is kept. */
function withoutDissenters({ sites, skipped }: OpenSites): OpenSites {
  const tests = [
    ["exactOptionalPropertyTypes", explicitlyUndefined, "its optional members differ in `| undefined`"],
    ["stripInternal", internalMembers, "other members of it are @internal"],
  ] as const;
  let kept = sites;
  const left = [...skipped];
  for (const [option, traitsOf, reason] of tests) {
    if (!kept.some((site) => hasOption(site.opened.unit, option))) continue;
    const groups = [...groupBy(kept, (site) => traitsOf(site).join()).values()];
    const [most = [], ...others] = ranked(groups, ({ length }) => [length]);
    left.push(...others.flat().map((site) => skip(site, `${reason}, which counts under ${option}`)));
    kept = most;
  }
  return { sites: kept, skipped: left };
}

function modelsFor({ opened }: Placement, sites: readonly OpenSite[]): OpenSite[] {
  return ranked(sites, (site) => [
    isJavaScript(site.opened.source) === isJavaScript(opened.source),
    // The widest spelling turns away no consumer who has `exactOptionalPropertyTypes` on.
    explicitlyUndefined(site).length,
    site.file === opened.file,
    site.opened.unit.package === opened.unit.package,
    commentsIn(site).length,
  ]);
}

function boundsOf({ model, weaken }: Choice): string {
  return parametersOfSite(model)
    .map(({ symbol, constraint }) => (weaken ? weakestBoundOf(model, symbol, '"') : undefined) ?? constraint?.getText())
    .join();
}

function propose(programs: Programs, { sites, skipped }: OpenSites, choice: Choice): Proposal {
  const { name, placement, model } = choice;
  const { opened, container, before } = placement;
  const drafts = new Drafts(programs, model.opened.source);
  const draft = drafts.of(opened);
  const { style } = draft;
  const parameters = parametersOfSite(model);
  const typeExports = new NewTypeExports(programs, drafts, placement, name, sites);
  const rewritten = sites.map((site) =>
    drafts.of(site.opened).rewrite(site, typeExports.nameAt(site), argumentsFor(site, model, parameters)),
  );
  typeExports.requireFree();

  for (const taken of [name, ...parameters.map(({ symbol }) => symbol.name)]) draft.reserve(taken);
  const move: Move = { programs, from: model.opened, to: draft, at: container };
  const arms = ts.isUnionTypeNode(model.node) ? model.node.types.filter((arm) => !isNullish(arm)) : undefined;
  if (arms && isJavaScript(opened.source))
    throw new Obstacle(`${shown(opened.file)} is JavaScript; choose a TypeScript file`);
  const form = isJavaScript(opened.source) ? "typedef" : choice.alias || arms ? "alias" : "interface";
  const declaration: DeclarationText = {
    name,
    form,
    exported: needsExport(programs, sites, placement),
    internal: sites.every(({ node }) => ts.findAncestor(node, isMarkedInternal)),
    parameters: parameters.map(({ symbol, constraint }) => ({
      name: symbol.name,
      constraint:
        (choice.weaken ? weakestBoundOf(model, symbol, style.quote) : undefined) ??
        (constraint && spellConstraint(move, constraint, parameters)),
    })),
    union: arms?.map((arm) => arm.getText()).join(" | "),
    members: withCommentsOf(membersOfSite(model, respell(move, model.node)), sites),
  };
  const margin = before && ts.isModuleBlock(container) ? indentAt(opened.source.text, before.getStart()) : "";
  const text = printDeclaration(declaration, style, margin);
  draft.add(draft.isNew ? insertion(0, text + style.eol) : insertParagraph(container, before, text, style.eol));

  return {
    type: { name, kind: form === "interface" ? form : "alias", file: opened.file },
    texts: drafts.texts(),
    rewritten,
    skipped,
    notes: [...typeExports.notes(declaration.internal), ...lostComments(sites, text)],
  };
}

/** A type that an exported declaration mentions is exported too, or other files could not emit their declarations. */
function needsExport(programs: Programs, sites: readonly OpenSite[], placement: Placement): boolean {
  const { opened, container } = placement;
  const isAmbient = ts.isModuleBlock(container) && ts.isStringLiteral(container.parent.name);
  if (ts.isSourceFile(container) && !isModule(opened)) return false;
  if (sites.some((site) => site.file !== opened.file || isInExport(site, placement))) return true;
  return !isAmbient && isAnyPublic(programs, sites);
}

function isInExport(site: OpenSite, { opened, container }: Placement): boolean {
  const statement = container.statements.find((node) => contains(node, site.node));
  if (!statement || ts.findAncestor(site.node, isSealedBody)) return false;
  const declarations = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement];
  const module = ts.isSourceFile(container) ? symbolOfNode(container) : undefined;
  const listed = (module ? opened.checker.getExportsOfModule(module) : [])
    .filter(({ flags }) => flags & ts.SymbolFlags.Alias)
    .map((alias) => opened.checker.getAliasedSymbol(alias));
  return declarations.some(
    (node) =>
      ts.getCombinedModifierFlags(node as ts.Declaration) & ts.ModifierFlags.Export ||
      listed.some((symbol) => symbol === symbolOfNode(node)),
  );
}

/** The body of a function whose signature is all written out, so that no type escapes from it. */
function isSealedBody(node: ts.Node): boolean {
  return ts.isBlock(node) && ts.isFunctionLike(node.parent) && node.parent.type !== undefined;
}
