import { ts } from "ts-morph";
import { InspectError } from "../model/error.js";
import { compareText } from "../model/order.js";
import { count } from "../model/text.js";
import { tryStat } from "../workspace/disk/kinds.js";
import { shown } from "../workspace/disk/paths.js";
import { isComponent, isSourceFile } from "../workspace/files/file-kinds.js";
import { changeOf, type FileChange } from "./output/write-files.js";
import { proposeUses } from "./plan/existing-type.js";
import { proposeDeclarations } from "./plan/new-type.js";
import { openSites, where } from "./plan/sites.js";
import { Programs } from "./programs.js";
import type { Goal, Proposal, Request } from "./request.js";
import { keepFormatted } from "./text/prettier.js";
import { verify, type Verification } from "./verify/type-check.js";

export interface Extraction extends Omit<Proposal, "texts"> {
  readonly changes: readonly FileChange[];
  readonly checked: number;
}

/** The first proposal that type-checks. Writes nothing. */
export async function planExtraction(request: Request): Promise<Extraction> {
  const { goal } = request;
  const programs = new Programs(request, goal.kind === "declare" ? fileToCreate(goal) : undefined);
  const found = openSites(programs);
  const [left] = found.skipped;
  if (found.sites.length === 0 && left)
    throw new InspectError(`No site can be rewritten. At ${where(left)}, ${left.reason}.`);

  const proposals =
    goal.kind === "use" ? proposeUses(programs, found, goal.twins) : proposeDeclarations(programs, found, goal);
  // Of the proposals that fail, the one that got furthest says most about why.
  let { problems, checked }: Omit<Verification, "notes"> = { problems: [], checked: 0 };
  let last: readonly string[] = [];
  for (const { texts, ...proposal } of proposals) {
    const component = [...texts.keys()].find(isComponent);
    const outcome =
      component !== undefined
        ? {
            problems: [`${shown(component)} would change, and extract does not edit components.`],
            checked: 0,
            notes: [],
          }
        : verify(programs, texts);
    if (outcome.problems.length > 0) {
      if (outcome.checked >= checked) ({ problems, checked } = outcome);
      last = outcome.problems;
      continue;
    }
    const fellBack = goal.kind === "declare" && !goal.alias && last.length > 0 && proposal.type.kind === "alias";
    const why = last.slice(0, fellBack ? 1 : 0).map((text) => `It is an alias, as an interface fails at ${text}`);
    const { observer } = programs.environment;
    const changes: FileChange[] = [];
    for (const [file, text] of [...texts].sort(([a], [b]) => compareText(a, b))) {
      const isNew = file === programs.created;
      const { source } = (isNew ? found.sites[0]?.opened : undefined) ?? programs.open(file);
      changes.push(
        changeOf(file, isNew ? undefined : observer.read(file), await keepFormatted(observer, file, source, text)),
      );
    }
    return { ...proposal, changes, checked: outcome.checked, notes: [...why, ...proposal.notes, ...outcome.notes] };
  }
  const more = problems.length > 1 ? ` (and ${count(problems.length - 1, "more error")} in that file)` : "";
  const next = goal.kind === "use" ? "Declare a new type with --name" : "Choose another home with --into";
  throw new InspectError(
    `Nothing was changed, as the result would not compile as before: ${problems[0] ?? ""}${more} ` +
      `${next}, or leave that file's sites out with --exclude.`,
  );
}

/** Checks what the user gave. */
function fileToCreate({ name, into }: Extract<Goal, { kind: "declare" }>): string | undefined {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, false, undefined, name);
  if (scanner.scan() !== ts.SyntaxKind.Identifier || scanner.getTokenValue() !== name)
    throw new InspectError(`--name ${name}: a type's name must be an identifier, and no keyword.`);
  if (into === undefined) return undefined;
  const stats = tryStat(into);
  if (!isSourceFile(into) || isComponent(into) || stats?.isFile() === false)
    throw new InspectError(`--into ${shown(into)}: not a source file. Name one such as src/types.ts.`);
  if (!stats && /\.[cm]?jsx?$/.test(into))
    throw new InspectError(`--into ${shown(into)}: no such file. Only TypeScript files are created.`);
  return stats ? undefined : into;
}
