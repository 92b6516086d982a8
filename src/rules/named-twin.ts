import { Fixes } from "../compare/collisions/fixes.js";
import type { Candidate, PackagedSite } from "../compare/collisions/noise.js";
import { surveyOf } from "../compare/collisions/survey.js";
import { canUse, findTwinCollisions, type TwinCollision } from "../compare/collisions/twins.js";
import { placeOfTwin, weighCopies } from "../compare/collisions/weigh-shapes.js";
import { copyOfSite } from "../compare/declared/copy.js";
import { versionOf } from "../compare/evidence/versioned.js";
import { importabilityOf, twinFinder, type Twin, type TwinFinder } from "../compare/query/equal-named-types.js";
import { printBriefly } from "../model/types/print.js";
import { declarationKey } from "../model/types/types.js";
import { because } from "./gate/advice.js";
import { againstSizeAlone, needsTie } from "./gate/by-size-alone.js";
import type { Rule, Violation } from "./rule.js";

interface Options {
  readonly minMembers: number;
  readonly onlyRelated: boolean | undefined;
}

export const namedTwin: Rule<Options> = {
  name: "named-twin",
  summary: "An inline type equals a named type that could be imported.",
  help: "The copy will not follow when the named type changes. Use the name, with 'anoninspect extract --use'.",
  severity: "warn",
  defaults: { minMembers: 3, onlyRelated: undefined },
  yieldsTo: "duplicate-shape",
  needs: (packages, { minMembers }) => ({ written: true, records: packages > 1, loneMembers: minMembers < 2 }),
  run({ table, candidates, options }) {
    const onlyRelated = needsTie(options, namedTwin.defaults);
    const among = (twinsOf: TwinFinder, all: readonly Candidate[]): TwinCollision[] =>
      findTwinCollisions(
        twinsOf,
        all.filter(({ members }) => members.length >= options.minMembers),
        ({ typed }) => typed,
      );
    const survey = surveyOf(table);
    const fixes = new Fixes(table);
    const found = among(onlyRelated ? survey.offeredTwinsOf : survey.twinsOf, survey.candidates).flatMap((collision) =>
      usesOf(collision).flatMap(({ copy, twin, violation }) => {
        const { tie, worth } = weighCopies(
          survey.evidence,
          collision.candidates[0],
          collision.copies,
          placeOfTwin(twin),
        );
        const isRelated =
          worth === "finding" &&
          canUse(twin, copy) &&
          versionOf(copy.site) === versionOf({ file: twin.named.file, owner: twin.named.declaration.name });
        if (onlyRelated && !isRelated) return [];
        return {
          ...violation,
          message: `${violation.message}${because(tie)}. Use that name.`,
          extract: fixes.use(copyOfSite(copy), twin),
        };
      }),
    );
    return againstSizeAlone(
      found,
      among(twinFinder(table), candidates)
        .flatMap(usesOf)
        .map(({ violation }) => violation),
    );
  },
};

/** Each copy with the first twin that it can import. */
function usesOf({ copies, twins }: TwinCollision): { copy: PackagedSite; twin: Twin; violation: Violation }[] {
  return copies.flatMap((copy) => {
    const { package: pkg, shape, site } = copy;
    for (const twin of twins) {
      const access = importabilityOf(twin, pkg, site);
      if (!access.importable) continue;
      const { declaration, kind, file, line, column } = twin.named;
      const subject = printBriefly(pkg.types, shape.type);
      const violation = {
        package: pkg,
        at: site,
        message: `${subject} equals ${kind} ${declaration.name}${access.from === undefined ? "" : ` of ${access.from}`}`,
        id: shape.structuralId,
        subject,
        group: `${shape.structuralId} ${declarationKey(declaration)}`,
        related: [{ file, line, column, message: `${kind} ${declaration.name}` }],
      };
      return { copy, twin, violation };
    }
    return [];
  });
}
