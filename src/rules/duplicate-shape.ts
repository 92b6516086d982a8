import { findDuplicates, type Duplicate } from "../compare/collisions/duplicates.js";
import { Fixes } from "../compare/collisions/fixes.js";
import { packagesOf, type Candidate } from "../compare/collisions/noise.js";
import { surveyOf } from "../compare/collisions/survey.js";
import {
  byVersion,
  isOneParameter,
  placeOfTwin,
  weighCopies,
  type Weighed,
} from "../compare/collisions/weigh-shapes.js";
import { copyOfSite } from "../compare/declared/copy.js";
import { largestSharing } from "../compare/evidence/dependencies.js";
import { versionOf } from "../compare/evidence/versioned.js";
import { conceptOf } from "../compare/evidence/words.js";
import { importabilityOf, type Twin } from "../compare/query/equal-named-types.js";
import { ranked } from "../model/order.js";
import { printBriefly } from "../model/types/print.js";
import { because, keepInStep, nameIt } from "./gate/advice.js";
import { againstSizeAlone, formerPackagesOf, needsTie } from "./gate/by-size-alone.js";
import { relatedTo, type Rule, type Violation } from "./rule.js";

interface Options {
  readonly minMembers: number;
  readonly minSites: number;
  readonly minMembersAcrossPackages: number;
  readonly minPackages: number;
  /** Only copies that something ties. Otherwise size alone decides. */
  readonly onlyRelated: boolean | undefined;
}

export const duplicateShape: Rule<Options> = {
  name: "duplicate-shape",
  summary: "An inline type is written out in several places.",
  help: "Copies drift apart, and a change must find them all. Give the shape a name with 'anoninspect extract'.",
  severity: "error",
  defaults: { minMembers: 2, minSites: 3, minMembersAcrossPackages: 3, minPackages: 2, onlyRelated: undefined },
  needs: (_packages, { minMembers, minMembersAcrossPackages }) => ({
    written: true,
    loneMembers: Math.min(minMembers, minMembersAcrossPackages) < 2,
  }),
  run({ table, candidates, options }) {
    const onlyRelated = needsTie(options, duplicateShape.defaults);
    const isEnough = ({ candidates: [{ members }], copies }: Duplicate): boolean =>
      (members.length >= options.minMembers && copies.length >= options.minSites) ||
      (members.length >= options.minMembersAcrossPackages && packagesOf(copies) >= options.minPackages);
    const among = (all: readonly Candidate[]): Duplicate[] => findDuplicates(all, ({ typed }) => typed, isEnough);
    const survey = surveyOf(table);
    const fixes = new Fixes(table);

    const found = among(survey.candidates)
      .flatMap(byVersion)
      .filter(isEnough)
      .flatMap((whole) => {
        const sharing = { ...whole, copies: largestSharing(table, whole.copies) };
        const canShare = isEnough(sharing);
        const duplicate = canShare ? sharing : whole;
        const {
          candidates: [first],
          copies,
        } = duplicate;
        const usable = survey.twinsOf(first).map((twin) => ({
          twin,
          users: copies.filter((copy) => importabilityOf(twin, copy.package, copy.site).importable),
        }));
        const [best] = ranked(
          usable.filter(({ users }) => 2 * users.length >= copies.length),
          ({ users }) => [users.length],
        );
        const [twin, user] = [best?.twin, best?.users[0]];
        const weighed = weighCopies(survey.evidence, first, copies, twin && placeOfTwin(twin));
        const gravity = onlyRelated ? gravityOf(duplicate, weighed, canShare) : canShare ? "error" : "warning";
        if (gravity === "none") return [];

        const all = copies.map(copyOfSite);
        const distant = survey.twinsOf(first).find(({ named }) => named.scope !== "local");
        const extract = twin && user ? fixes.use(copyOfSite(user), twin) : canShare ? fixes.declare(all) : undefined;
        const advice = twin
          ? `It equals ${describeTwin(twin)}. Use that name.`
          : !canShare
            ? keepInStep(all)
            : distant && !extract
              ? `It equals ${describeTwin(distant)} of ${distant.named.file}. Export that to them all, and use it.`
              : nameIt((copies[0] ?? first).shape.id, extract !== undefined);
        return violationsOf(
          duplicate,
          `${canShare ? "" : " that share no dependency"}${because(weighed.tie)}. ${advice}`,
        ).map((violation) => ({
          ...violation,
          extract,
          ...(gravity === "warning" && { mild: true as const }),
        }));
      });
    return againstSizeAlone(
      found,
      among(candidates)
        .filter(({ copies }) => copies.length >= options.minSites || formerPackagesOf(copies) >= options.minPackages)
        .flatMap((duplicate) => violationsOf(duplicate, ".")),
    );
  },
};

/** An error is what a maintainer would fix today: a name would save a fair number of members that are plainly one thing. */
function gravityOf(
  { candidates: [{ members }], copies }: Duplicate,
  { tie, weight, worth }: Weighed,
  canShare: boolean,
): "error" | "warning" | "none" {
  if (worth !== "finding") return "none";
  if (!canShare)
    return members.length > 2 &&
      (weight >= 4 || (tie?.kind === "name" && isOneParameter(copies.map(({ site }) => site))))
      ? "warning"
      : "none";
  const saved = weight * (copies.length - 1);
  const sites = copies.map(({ site }) => site);
  // Each function has `options` of its own, so that they are all called so says little.
  const holder = sites[0]?.holder ?? "";
  const isGeneric = holder.length > 1 && !holder.includes("()") && conceptOf(holder) === undefined;
  const inOneFile = sites.every(({ file }) => file === sites[0]?.file);
  const isUniform =
    saved >= 4 &&
    ((isOneParameter(sites) && !isGeneric) ||
      (inOneFile && sites.every(({ role, owner }) => role === "variable" && !owner.includes(" > "))));
  const isDirect = tie?.kind === "flow" || (tie?.kind !== "rare-names" && !isGeneric);
  if (members.length === 2)
    return (isUniform && packagesOf(copies) === 1) || (isDirect && copies.length >= 5)
      ? "error"
      : isDirect && copies.length >= 4
        ? "warning"
        : "none";
  // Rare names alone are a weaker tie, so they need more members, more copies, or one file.
  const isPlain = isDirect ? saved >= 4.4 : saved >= 6 && (members.length > 3 || copies.length > 4 || inOneFile);
  return isPlain || isUniform || (members.length > 3 && isDirect && saved >= 4) ? "error" : "warning";
}

function describeTwin({ named }: Twin): string {
  return `${named.kind} ${named.declaration.name}`;
}

function violationsOf({ candidates, copies }: Duplicate, ending: string): Violation[] {
  const first = candidates.find(({ shape }) => shape === copies[0]?.shape) ?? candidates[0];
  const subject = printBriefly(first.package.types, first.shape.type);
  const packages = packagesOf(copies);
  const id = first.shape.structuralId;
  const sites = copies.map(({ site }) => site);
  return copies.map(({ package: pkg, site }) => ({
    package: pkg,
    at: site,
    message: `${subject} is typed out ${copies.length} times${packages > 1 ? ` in ${packages} packages` : ""}${ending}`,
    id,
    subject,
    group: `${id} ${versionOf(site)}`.trimEnd(),
    related: relatedTo(sites, site, "Another copy"),
  }));
}
