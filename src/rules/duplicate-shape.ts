import { findDuplicates, sharingCopies, type Duplicate } from "../compare/collisions/duplicates.js";
import { Fixes } from "../compare/collisions/fixes.js";
import { gravityApart, gravityOf } from "../compare/collisions/gravity.js";
import { packagesOf, type Candidate } from "../compare/collisions/noise.js";
import { surveyOf } from "../compare/collisions/survey.js";
import { canUse } from "../compare/collisions/twins.js";
import { byVersion, placeOfTwin, weighCopies } from "../compare/collisions/weigh-shapes.js";
import { copyOfSite } from "../compare/declared/copy.js";
import { largestSharing } from "../compare/evidence/dependencies.js";
import { versionOf } from "../compare/evidence/versioned.js";
import type { Twin } from "../compare/query/equal-named-types.js";
import { ranked } from "../model/order.js";
import { count } from "../model/text.js";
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
        const sharing = { ...whole, copies: (onlyRelated ? sharingCopies : largestSharing)(table, whole.copies) };
        const canShare = isEnough(sharing);
        // Within one package, those that cannot share are a client's and a server's.
        if (!canShare && packagesOf(whole.copies) === 1) return [];
        const duplicate = canShare ? sharing : whole;
        const {
          candidates: [first],
          copies,
        } = duplicate;
        const twins = survey.offeredTwinsOf(first);
        const usable = twins.map((twin) => ({
          twin,
          users: copies.filter((copy) => canUse(twin, copy)),
        }));
        const [best] = ranked(
          usable.filter(({ users }) => 2 * users.length >= copies.length),
          ({ users }) => [users.length],
        );
        const [twin, user] = [best?.twin, best?.users[0]];
        const weighed = weighCopies(survey.evidence, first, copies, twin && placeOfTwin(twin));
        const gravity = onlyRelated
          ? (canShare ? gravityOf : gravityApart)(duplicate, weighed)
          : canShare
            ? "error"
            : "warning";
        if (gravity === "none") return [];

        // An error has one fix that runs.
        const isPartlyFixed = onlyRelated && best !== undefined && best.users.length < copies.length;
        const all = copies.map(copyOfSite);
        const distant = twins.find(({ named }) => named.scope !== "local");
        const extract = twin && user ? fixes.use(copyOfSite(user), twin) : canShare ? fixes.declare(all) : undefined;
        const advice = best
          ? `It equals ${describeTwin(best.twin)}. Use that name${best.users.length < copies.length ? `, and export it to the ${count(copies.length - best.users.length, "copy", "copies")} that cannot import it` : ""}.`
          : !canShare
            ? keepInStep(all)
            : distant && !extract
              ? `It equals ${describeTwin(distant)} of ${distant.named.file}. Put that where they can all import it, and use it.`
              : nameIt((copies[0] ?? first).shape.id, extract !== undefined);
        return violationsOf(
          duplicate,
          `${canShare ? "" : " that share no dependency"}${because(weighed.tie)}. ${advice}`,
        ).map((violation) => ({
          ...violation,
          extract,
          ...((gravity === "warning" || isPartlyFixed) && { mild: true as const }),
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
