import type { ts } from "ts-morph";
import type { FileFacts } from "../../model/table/facts.js";
import { leastMembersFor, meetsDemand, nameIndexOf, withOwnNames } from "../../model/table/name-index.js";
import type { Inspector } from "../inspector.js";
import { withinStack } from "../program/stack-limit.js";
import { sitesIn } from "./file-sites.js";

/** Types the literals that collide with names which syntax missed in this same program, while it is still loaded. */
export function withMissedLiterals(inspector: Inspector, program: ts.Program, files: FileFacts[]): FileFacts[] {
  const { facets, encoder, folder } = inspector;
  if (!facets.collidingLiterals || !inspector.demand) return files;
  const demand = withOwnNames(inspector.demand, nameIndexOf({ files, types: encoder.types }, leastMembersFor(facets)));
  return files.map((facts) => {
    const source = meetsDemand(facts, demand) ? undefined : program.getSourceFile(`${folder}/${facts.file}`);
    if (!source) return facts;
    return { ...facts, ...withinStack(source.fileName, () => sitesIn({ ...inspector, demand }, source, facts.file)) };
  });
}
