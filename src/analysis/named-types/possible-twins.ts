import type { ts } from "ts-morph";
import { groupBy } from "../../model/order.js";
import type { FileFacts } from "../../model/table/facts.js";
import { membersOf } from "../../model/types/types.js";
import type { Inspector } from "../inspector.js";
import { withinStack } from "../program/stack-limit.js";
import { scanSyntax } from "../sites/scan-syntax.js";
import { namedTypesAt, type Wanted } from "./describe.js";

/**
 * Without the `records` facet, only the named types that may be the twin of a shape. Which those are depends on every
 * file, so they are found anew in each run. Where the package has other programs, their shapes are not known here.
 */
export function withPossibleTwins(
  inspector: Inspector,
  program: ts.Program,
  files: readonly FileFacts[],
  onlyProgram: boolean,
): FileFacts[] {
  // Which literals were typed on demand depends on earlier runs.
  const sites = files.flatMap((facts) => facts.sites).filter(({ demandedAs }) => demandedAs === undefined);
  const shapes = [...new Set(sites.map(({ type }) => type))].map((type) => {
    const named = membersOf(inspector.encoder.types, type).filter(({ kind }) => !kind);
    return new Set(named.map(({ name }) => name));
  });
  const having = groupBy(
    shapes.flatMap((names) => [...names].map((name) => ({ name, names }))),
    ({ name }) => name,
  );
  const isWanted: Wanted = (members, exactly) =>
    members[0] === undefined
      ? !exactly
      : (having.get(members[0]) ?? []).some(
          ({ names }) => (!exactly || names.size === members.length) && members.every((name) => names.has(name)),
        );
  const wanted = onlyProgram ? isWanted : undefined;
  return files.map((facts) => {
    const source = program.getSourceFile(`${inspector.folder}/${facts.file}`);
    if (!source) return facts;
    return {
      ...facts,
      namedTypes: withinStack(source.fileName, () =>
        namedTypesAt(inspector, scanSyntax(source).declarations, facts.file, wanted),
      ),
    };
  });
}
