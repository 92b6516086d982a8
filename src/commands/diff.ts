import { isWireDiff } from "../results/diff-wire.js";
import type { DiffResult } from "../results/diff.js";
import { defineCommand, listOf, type SharedFlags } from "./shared.js";

const CONDITIONS = [
  "same-type",
  "equivalent",
  "reordered",
  "conflict",
  "similar",
  "unknown",
  "breaking",
  "not-judged",
] as const;
type Condition = (typeof CONDITIONS)[number];

interface Flags extends SharedFlags<"text" | "json" | "markdown"> {
  readonly failOn?: readonly Condition[];
  readonly all?: boolean;
  readonly camelCase: boolean;
}

function isMet(condition: Condition, { pairs, namedPairs, removedExports }: DiffResult): boolean {
  const all = [...pairs, ...namedPairs];
  if (condition === "breaking") return removedExports.length > 0 || all.some(({ breaking }) => breaking === true);
  return all.some(({ verdict, breaking }) => (condition === "not-judged" ? breaking === null : verdict === condition));
}

export const diff = defineCommand("diff", {
  summary: "type identity between two packages, or two versions of one",
  description:
    "Pairs the shapes of two targets and says, member by member, whether they are the same type. Of two versions, name the older first.",
  formats: ["text", "json", "markdown"],
  examples: [
    ["diff @acme/api @acme/web", "two packages of a workspace"],
    ["diff git:main:packages/api packages/api --fail-on breaking", "what this branch does to consumers"],
    ["diff Api.dll web", "a .NET back end against its client"],
  ],
})
  .argument(
    "<left>",
    "a folder, tsconfig, source file, package name, .tgz, git:<ref>:<path>, snapshot or .NET assembly",
  )
  .argument("<right>", "the same")
  .option("--fail-on <conditions>", `exit 1 on any of: ${CONDITIONS.join(", ")}`, listOf(CONDITIONS))
  .option("--all", "show every pair and change, and the shapes of one side only")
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
    const result = await terminal.run((options) => api.diff(left, right, { ...options, camelCase: flags.camelCase }));
    terminal.warnAbout(result.diagnostics);
    terminal.noteLeftOut(result.files);
    const { renderWireDiff } = await import("../render/diff/wire.js");
    terminal.printResult(result, (_, style) =>
      isWireDiff(result)
        ? renderWireDiff(result, flags, style)
        : flags.format === "markdown"
          ? renderDiffMarkdown(result, flags)
          : renderDiff(result, flags, style),
    );

    const { failOn = [] } = flags;
    if (failOn.some((condition) => isMet(condition, result))) process.exitCode = 1;
    else if (failOn.length > 0) {
      // Exit 0 would vouch for what was not compared.
      const unread = result.diagnostics.find(({ code }) => code === "syntax" || code === "unreadable");
      if (unread)
        throw new InspectError(`${unread.file}: --fail-on cannot vouch for a file that could not be read or parsed.`);
      if (isWireDiff(result) && result.pairs.length + result.namedPairs.length === 0)
        throw new InspectError(
          "--fail-on cannot vouch for these: no route, name or members tie a type of one to a type of the other.",
        );
      if (failOn.includes("breaking") && !result.versions)
        throw new InspectError("--fail-on breaking needs two versions of one package, and these have different names.");
      if (failOn.includes("breaking") && isMet("not-judged", result))
        terminal.warn("Some changes could not be judged. --fail-on breaking,not-judged fails on those too.");
    }
  });
