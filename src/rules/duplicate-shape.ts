import { findDuplicates, type Duplicate } from "../compare/collisions/duplicates.js";
import { packagesOf } from "../compare/collisions/noise.js";
import { extractor, shareAPackage } from "../compare/collisions/suggest-name.js";
import { printBriefly } from "../model/types/print.js";
import { relatedTo, type Rule } from "./rule.js";

interface Options {
  readonly minMembers: number;
  readonly minSites: number;
  readonly minMembersAcrossPackages: number;
  readonly minPackages: number;
}

export const duplicateShape: Rule<Options> = {
  name: "duplicate-shape",
  summary: "An inline type is written out in several places.",
  help: "Copies drift apart, and a change must find them all. Give the shape a name with 'anoninspect extract'.",
  severity: "error",
  defaults: { minMembers: 2, minSites: 3, minMembersAcrossPackages: 3, minPackages: 2 },
  needs: () => ({}),
  run({ table, candidates, options }) {
    const isEnough = ({ candidates: [{ members }], copies }: Duplicate): boolean =>
      (members.length >= options.minMembers && copies.length >= options.minSites) ||
      (members.length >= options.minMembersAcrossPackages && packagesOf(copies) >= options.minPackages);
    // Which named types a table holds depends on its facets, and the findings must not.
    const extractOf = extractor({ ...table, packages: [] });
    return findDuplicates(candidates, ({ typed }) => typed, isEnough).flatMap(({ candidates: group, copies }) => {
      const first = group.find(({ shape }) => shape === copies[0]?.shape) ?? group[0];
      const subject = printBriefly(first.package.types, first.shape.type);
      const packages = packagesOf(copies);
      const advice = shareAPackage(table, copies)
        ? "Give it a name."
        : "Give them a dependency in common, and then the shape a name.";
      const message = `${subject} is typed out ${copies.length} times${packages > 1 ? ` in ${packages} packages` : ""}. ${advice}`;
      const extract = extractOf({ candidates: group, copies });
      const id = first.shape.structuralId;
      return copies.map((copy) => ({
        package: copy.package,
        at: copy.site,
        message,
        id,
        subject,
        group: id,
        related: relatedTo(copies, copy, "Another copy"),
        extract,
      }));
    });
  },
};
