import { InvalidArgumentError, Option, type Command } from "commander";
import type { CheckOptions } from "../api/check/options.js";
import type { Severity } from "../model/gate/config.js";
import type { CheckFormat } from "../render/check/index.js";
import type { CheckResult } from "../results/check.js";
import { atLeast, defineCommand, TARGETS, type SharedFlags } from "./shared.js";

const FORMATS: readonly CheckFormat[] = ["text", "json", "sarif", "github", "gitlab", "markdown"];

interface Flags extends SharedFlags<CheckFormat>, Pick<CheckOptions, "config" | "since" | "maxWarnings" | "baseline"> {
  readonly rule?: CheckOptions["rules"];
  readonly out?: string;
  readonly all?: boolean;
  readonly updateBaseline?: boolean;
  readonly pruneBaseline?: boolean;
  readonly upgrade?: boolean;
  readonly watch?: boolean;
}

function ruleSeverity(value: string, earlier: CheckOptions["rules"] = {}): CheckOptions["rules"] {
  const [, name, severity] = /^(.+)=(off|warn|error)$/.exec(value) ?? [];
  if (name === undefined) throw new InvalidArgumentError("It must be <name>=off, <name>=warn or <name>=error.");
  return { ...earlier, [name]: severity as Severity };
}

export const check = defineCommand("check", {
  summary: "the CI gate",
  description: "Runs the rules. Exits 0 if clean, 1 on findings, and 2 if the code could not be checked.",
  formats: FORMATS,
  examples: [
    ["check --update-baseline", "accept today's findings"],
    ["check", "from then on, fail only on new ones"],
    ["check --since origin/main", "or, with no baseline, fail only on what this branch added"],
    ["check --format sarif --out anoninspect.sarif", "text on the terminal, and SARIF in a file"],
  ],
})
  .argument("[targets...]", TARGETS)
  .option("-c, --config <file>", "the configuration (default: the nearest anoninspect.json, or key in package.json)")
  .option("--rule <name=severity>", "set a rule to off, warn or error (repeatable)", ruleSeverity)
  .option("--max-warnings <n>", "fail on more warnings than this", atLeast(0))
  .addOption(
    new Option("--since <ref>", "report only what was added since the merge base with this git ref").conflicts([
      "updateBaseline",
      "pruneBaseline",
      "upgrade",
    ]),
  )
  .option("-o, --out <file>", "write --format to this file, and text to the terminal")
  .option("--all", "in text, show every problem and every site")
  .option("--baseline <file>", "the baseline (default: anoninspect-baseline.json in the target)")
  .option("--no-baseline", "report accepted findings too")
  .addOption(new Option("--update-baseline", "accept every finding").conflicts(["pruneBaseline", "watch"]))
  .addOption(new Option("--prune-baseline", "drop the stale entries, and accept nothing new").conflicts("watch"))
  .addOption(
    new Option(
      "--upgrade",
      "move the configuration and the baseline to version 2, and accept the advisory findings",
    ).conflicts(["updateBaseline", "pruneBaseline", "watch"]),
  )
  .option("-w, --watch", "check again after each change")
  .action(async (targets: string[], flags: Flags, command: Command) => {
    if (flags.baseline === false && (flags.updateBaseline ?? flags.pruneBaseline ?? flags.upgrade))
      command.error("error: --no-baseline leaves no baseline to write");
    const [{ Terminal }, api, { REPORTERS }, { count }] = await Promise.all([
      import("./terminal.js"),
      import("../api/check.js"),
      import("../render/check/index.js"),
      import("../model/text.js"),
    ]);
    const { out } = flags;
    const files = out === undefined ? undefined : await import("../workspace/disk/write.js");
    const terminal = new Terminal(flags);
    const report = (result: CheckResult): void => {
      // The error names a lone fault.
      const told = result.unread?.length === 1 ? result.unread[0] : undefined;
      terminal.warnAbout(
        result.diagnostics.filter((diagnostic) => diagnostic !== told),
        result.incomplete > 0
          ? `${count(result.incomplete, "shape")} could not be judged.`
          : "Their types are compared by name.",
      );
      terminal.print(REPORTERS[out === undefined ? flags.format : "text"](result, terminal.style, flags.all ?? false));
      if (out !== undefined) files?.writeAtomically(out, REPORTERS[flags.format](result, terminal.plainStyle, true));
    };
    const own: CheckOptions = {
      config: flags.config,
      rules: flags.rule,
      since: flags.since,
      maxWarnings: flags.maxWarnings,
      baseline: flags.baseline,
      writeBaseline: flags.updateBaseline
        ? "update"
        : flags.pruneBaseline
          ? "prune"
          : flags.upgrade
            ? "upgrade"
            : undefined,
    };

    if (flags.watch) {
      const onResult = (outcome: CheckResult | Error): void => {
        terminal.clear();
        if (outcome instanceof api.IncompleteCheckError) report(outcome.result);
        if (outcome instanceof Error) terminal.note(`error: ${outcome.message}`);
        else report(outcome);
        terminal.note("Watching for changes. Press Ctrl-C to stop.");
      };
      await (
        await import("../api/watch.js")
      ).watch(targets, { ...terminal.options, ...own, onResult, outputs: out === undefined ? [] : [out] });
      return;
    }
    const result = await terminal
      .run((options) => api.check(targets, { ...options, ...own }))
      .catch((error: unknown) => {
        if (error instanceof api.IncompleteCheckError) report(error.result);
        throw error;
      });
    report(result);
    if (!result.passed) process.exitCode = 1;
  });
