import { isWireDiff } from "../results/diff-wire.js";
import type { DiffResult } from "../results/diff.js";
import { defineCommand, listOf, type SharedFlags } from "./shared.js";

const VERDICTS = ["same-type", "equivalent", "reordered", "conflict", "similar", "unknown"] as const;
const CONDITIONS = ["breaking", "proven", "bump", "not-judged", ...VERDICTS] as const;
type Condition = (typeof CONDITIONS)[number];

interface Flags extends SharedFlags<"text" | "json" | "markdown"> {
  readonly failOn?: readonly Condition[];
  readonly all?: boolean;
  readonly camelCase: boolean;
  readonly strict?: boolean;
  readonly accept?: boolean;
  readonly accepted?: string;
}

function isMet(condition: Condition, { pairs, namedPairs, removedExports, releases }: DiffResult): boolean {
  const all = [...pairs, ...namedPairs];
  const has = (...verdicts: string[]): boolean | undefined =>
    releases?.some(({ changes }) => changes.some(({ verdict, accepted }) => !accepted && verdicts.includes(verdict)));
  switch (condition) {
    case "breaking":
      return has("proven", "unproven") ?? (removedExports.length > 0 || all.some(({ breaking }) => breaking === true));
    case "proven":
      return has("proven") === true;
    case "bump":
      return releases?.some((release) => !release.private && release.bump.made === false) === true;
    case "not-judged":
      return releases
        ? has("not-judged") === true || releases.some(({ notJudged }) => notJudged.length > 0)
        : all.some(({ breaking }) => breaking === null);
    default:
      return all.some(({ verdict }) => verdict === condition);
  }
}

/** Why exit 0 would vouch for what was not compared, if it would. */
function refusalOf(failOn: readonly Condition[], result: DiffResult): string | undefined {
  const { diagnostics, versions, exports, releases } = result;
  const unread = diagnostics.find(({ code }) => code === "syntax" || code === "unreadable");
  if (unread) return `${unread.file}: --fail-on cannot vouch for a file that could not be read or parsed.`;
  if (isWireDiff(result) && result.pairs.length + result.namedPairs.length === 0)
    return "--fail-on cannot vouch for these: no route, name or members tie a type of one to a type of the other.";
  const condition = failOn.find((asked) => ["breaking", "proven", "bump"].includes(asked));
  if (condition === undefined) return undefined;
  if (!versions) return `--fail-on ${condition} needs two versions of one package, and these have different names.`;
  if (!releases && failOn.some((asked) => asked === "proven" || asked === "bump"))
    return "--fail-on proven and bump need the source or the declarations of both versions, which a snapshot or an assembly does not hold.";
  if (releases ? releases.every(({ entryPoints }) => entryPoints === 0) : exports === 0)
    return `--fail-on ${condition} found no entry point in the older version, so it compared nothing. Name one in "exports", "types" or "main" of its package.json.`;
  const unordered = failOn.includes("bump")
    ? releases?.find((release) => !release.private && release.bump.made === null)
    : undefined;
  return (
    unordered &&
    `${unordered.package}: --fail-on bump needs semver, and the versions are '${unordered.from}' and '${unordered.to ?? ""}'.`
  );
}

export const diff = defineCommand("diff", {
  summary: "what a new version breaks, or type identity between two packages",
  description:
    "Of two versions of a package, the older first: judges every export, and proves each break. Of any two targets: pairs their shapes and says, member by member, whether they are the same type.",
  formats: ["text", "json", "markdown"],
  examples: [
    ["diff @acme/api @acme/web", "two packages of a workspace"],
    ["diff git:main:packages/api packages/api --fail-on breaking", "what this branch does to consumers"],
    ["diff npm:@acme/api@latest packages/api --fail-on bump", "whether the new version number is high enough"],
    ["diff Api.dll web", "a .NET back end against its client"],
  ],
})
  .argument(
    "<left>",
    "a folder, tsconfig, source file, package name, .tgz, npm:<name>@<version>, git:<ref>:<path>, snapshot or .NET assembly",
  )
  .argument("<right>", "the same")
  .option("--fail-on <conditions>", `exit 1 on any of: ${CONDITIONS.join(", ")}`, listOf(CONDITIONS))
  .option("--all", "show every pair and change, and the shapes of one side only")
  .option("--strict", "take it that consumers build every exported type and assign to every member")
  .option("--accept", "write the breaks that are found to the file of accepted breaks")
  .option("--accepted <file>", "the file of accepted breaks (default: anoninspect-breaks.json)")
  .option("--no-camel-case", "keep an assembly's member names as they are")
  .action(async (left: string, right: string, flags: Flags) => {
    const [{ Terminal }, api, { renderDiff }, { renderDiffMarkdown }, { InspectError }] = await Promise.all([
      import("./terminal.js"),
      import("../api/diff.js"),
      import("../render/diff/text.js"),
      import("../render/diff/markdown.js"),
      import("../model/error.js"),
    ]);
    const terminal = new Terminal(flags);
    const { failOn = [], camelCase, strict, accept, accepted } = flags;
    const shapes =
      flags.format === "json" || flags.all === true || VERDICTS.some((verdict) => failOn.includes(verdict));
    const result = await terminal.run((options) =>
      api.diff(left, right, { ...options, camelCase, strict, accept, accepted, shapes }),
    );
    if (accept && !result.releases)
      throw new InspectError("--accept needs the source or the declarations of two versions of one package.");
    terminal.warnAbout(result.diagnostics, result.releases && "Their types are compared as they are spelled.");
    terminal.noteLeftOut(result.files);
    const { renderWireDiff } = await import("../render/diff/wire.js");
    terminal.printResult(result, (_, style) =>
      isWireDiff(result)
        ? renderWireDiff(result, flags, style)
        : flags.format === "markdown"
          ? renderDiffMarkdown(result, flags)
          : renderDiff(result, flags, style),
    );

    if (failOn.some((condition) => isMet(condition, result))) process.exitCode = 1;
    else if (failOn.length > 0) {
      const refusal = refusalOf(failOn, result);
      if (refusal !== undefined) throw new InspectError(refusal);
      if (failOn.includes("breaking") && isMet("not-judged", result))
        terminal.warn("Some changes could not be judged. --fail-on breaking,not-judged fails on those too.");
    }
  });
