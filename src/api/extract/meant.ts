/** Which places `extract` is to rewrite, and which named types could stand in them. Paths are those of the inspection. */
import path from "node:path";
import { surveyOf } from "../../compare/collisions/survey.js";
import { describeCopy, type Copies } from "../../compare/declared/copy.js";
import { definitionOf } from "../../compare/declared/equal-copies.js";
import { isFrozen, versionOf } from "../../compare/evidence/versioned.js";
import { comparable } from "../../compare/query/comparable-shapes.js";
import type { Twin } from "../../compare/query/equal-named-types.js";
import type { FoundShapes } from "../../compare/query/find-shape.js";
import { relationsOf } from "../../compare/query/find-written.js";
import type { Inspection } from "../../inspect/inspect.js";
import { InspectError } from "../../model/error.js";
import { comparePositions, groupBy, ranked } from "../../model/order.js";
import { allShapes, locate, type NamedType, type PackageTable, type Site } from "../../model/table/table.js";
import { shortId, someOf } from "../../model/text.js";
import { printType } from "../../model/types/print.js";
import { keyOf, structuralRef } from "../../model/types/types.js";
import type { SkippedSite, WantedSite } from "../../refactor/request.js";
import { absolute } from "../../workspace/disk/paths.js";
import type { ShowOptions } from "../find.js";
import { selectPackages } from "../list.js";
import type { LookedUp } from "../look-up.js";

export interface Meant {
  readonly structuralId: string;
  readonly packages: readonly [PackageTable, ...PackageTable[]];
  readonly sites: readonly WantedSite[];
  readonly skipped: readonly SkippedSite[];
  readonly twins: readonly Twin[];
}

type Options = ShowOptions & { readonly use?: string };

export function meantBy({ inspection, found }: LookedUp, what: string, options: Options): Meant {
  if (found.kind === "initializer") {
    const declared = printType(found.package.types, found.initializer.type, 80);
    throw new InspectError(`${what}: this literal creates no type: it is written against ${declared}.`);
  }
  const packages = selectPackages(inspection, options.package);
  return found.kind === "written"
    ? writtenMeant(inspection, what, found.copies, packages, options)
    : shapesMeant(inspection, what, found, packages, options);
}

/** The shape that was named, and all those with its members in any order. */
function shapesMeant(
  inspection: Inspection,
  what: string,
  found: FoundShapes,
  packages: readonly PackageTable[],
  { use }: Options,
): Meant {
  const [meant, ...others] = found.shapes.map(({ package: pkg, shape }) => ({
    package: pkg,
    shape: comparable(pkg, shape),
  }));
  if (!meant) throw new InspectError(`${what}: it is a template of an assembly, which cannot be edited.`);
  const { structuralId } = meant.shape;
  if (others.some(({ shape }) => shape.structuralId !== structuralId)) {
    const ids = [...new Set(found.shapes.map(({ shape }) => shortId(shape.id)))];
    throw new InspectError(`${what}: this stands for several shapes. Give one of their ids: ${someOf(ids, 8)}.`);
  }
  // An incomplete shape has a structural id of its own, so it is never taken for another.
  const shapes = allShapes({ ...inspection, packages }).filter(
    ({ package: pkg, shape }) =>
      comparable(pkg, shape).structuralId === structuralId && (meant.shape.complete || pkg === meant.package),
  );
  const inline = shapes
    .flatMap(({ shape }) => shape.sites.filter(({ kind }) => kind === "type"))
    .sort(comparePositions);
  const eraOf = (site: Site): string => `${String(isFrozen(site.file))} ${versionOf(site)}`;
  const [commonest] = ranked([...groupBy(inline, eraOf).values()], ([site, ...rest]) => [
    !isFrozen(site.file),
    rest.length,
  ]);
  if (!commonest)
    throw new InspectError(`${what}: only object literals have this shape, and extract rewrites inline types alone.`);
  const era = eraOf(found.site?.kind === "type" ? found.site : commonest[0]);
  return {
    structuralId,
    packages: [meant.package, ...shapes.map((item) => item.package)],
    sites: inline
      .filter((site) => eraOf(site) === era)
      .map(({ file, line, column }) => ({ kind: "shape", file, line, column })),
    skipped: inline
      .filter((site) => eraOf(site) !== era)
      .map(({ file, line, column }) => ({
        file,
        line,
        column,
        reason: "it belongs to a migration or another version; name its position to rewrite it",
      })),
    twins: use === undefined ? [] : surveyOf(inspection).twinsOf(meant),
  };
}

/** A declaration or an inline union, with the copies that are tied to it. */
function writtenMeant(
  inspection: Inspection,
  what: string,
  [meant, ...others]: Copies,
  packages: readonly PackageTable[],
  { use }: Options,
): Meant {
  const { equal, tied } = relationsOf(inspection, meant);
  if (others.some((other) => !equal.includes(other)))
    throw new InspectError(
      `${what}: several different types have this name. Give one's position: ${someOf(
        [meant, ...others].map(({ at }) => locate(at)),
        5,
      )}.`,
    );
  if (meant.form === "enum" || meant.form === "schema")
    throw new InspectError(
      `${what}: ${describeCopy(meant)} is a value too, and extract changes no JavaScript. Merge it by hand.`,
    );
  if (meant.form !== "union" && use === undefined)
    throw new InspectError(
      `${what}: ${describeCopy(meant)} has a name. To merge it into a copy of it, give that copy with --use.`,
    );
  // An id stands for every equal union, and the first of those may be no copy of the others.
  const group =
    others.length === 0
      ? tied
      : (ranked(
          [meant, ...others].slice(0, 50).map((copy) => relationsOf(inspection, copy).tied),
          ({ length }) => [length],
        )[0] ?? tied);
  const copies = group.filter(
    ({ form, package: pkg }) =>
      packages.includes(pkg) && (form === "union" || (use !== undefined && (form === "interface" || form === "alias"))),
  );
  return {
    structuralId: keyOf(structuralRef(meant.package.types, meant.type)),
    packages: [meant.package, ...copies.map((copy) => copy.package)],
    sites: copies
      .map(({ form, at: { file, line, column } }) => ({
        kind: form === "union" ? ("union" as const) : ("declaration" as const),
        file,
        line,
        column,
      }))
      .sort(comparePositions),
    skipped: [],
    twins: equal.flatMap((copy) => (copy.form === "enum" ? [] : (definitionOf(copy) ?? []))),
  };
}

/** The twins that `Name` or `file#Name` may mean, with absolute paths. */
export function twinsNamed(inspection: Inspection, meant: Meant, use: string, cwd: string): NamedType[] {
  const { root } = inspection;
  const [, file, name = use] = /^(.+)#([^#]+)$/s.exec(use) ?? [];
  const isMeant = (named: NamedType): boolean =>
    `.${named.declaration.name}`.endsWith(`.${name}`) &&
    (file === undefined ||
      absolute(root, named.file) === absolute(cwd, file) ||
      `/${named.file}`.endsWith(`/${path.posix.normalize(file)}`));
  const twins = meant.twins.filter(({ package: pkg }) => inspection.origins.get(pkg.path)?.kind === "source");
  const chosen = twins.map(({ named }) => named).filter(isMeant);
  if (chosen.length > 0) return chosen.map((named) => ({ ...named, file: absolute(root, named.file) }));

  const other = [
    ...inspection.packages.flatMap(({ namedTypes }) => namedTypes),
    ...surveyOf(inspection)
      .variants.flat()
      .flatMap((copy) => definitionOf(copy)?.named ?? []),
  ].find(isMeant);
  const cause = other ? `the type at ${locate(other)} has other members` : "the target declares no such type";
  const spellings = twins.map(({ named }) => `${named.file}#${named.declaration.name}`);
  const next = twins.length > 0 ? `Its twins are: ${someOf(spellings, 5)}.` : "The shape has no twin: use --name.";
  throw new InspectError(`--use ${use}: ${cause}. ${next}`);
}
