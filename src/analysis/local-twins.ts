import type { ts } from "ts-morph";
import type { FileFacts } from "../model/facts.js";
import { groupBy } from "../model/order.js";
import { membersOf } from "../model/types.js";
import { candidatesIn } from "./candidates.js";
import type { Inspector } from "./file-facts.js";
import { namedTypesAt, type Wanted } from "./named-types.js";
import { withinStack } from "./session.js";

/**
 * Without the `records` facet, only the named types that may be the twin of a shape. Which those are depends on every
 * file, so they are found anew in each run. Where the package has other programs, their shapes are not known here.
 */
export function withTwins(
  inspector: Inspector,
  program: ts.Program,
  files: readonly FileFacts[],
  onlyProgram: boolean,
): FileFacts[] {
  const shapes = [...new Set(files.flatMap(({ sites }) => sites).map(({ type }) => type))].map((type) => {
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
        namedTypesAt(inspector, candidatesIn(source).declarations, facts.file, wanted),
      ),
    };
  });
}
