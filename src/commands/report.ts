import { defineCommand, TARGETS, type SharedFlags } from "./shared.js";

interface Flags extends SharedFlags {
  readonly out: string;
  readonly title?: string;
  readonly source: boolean;
}

export const report = defineCommand("report", {
  summary: "a browsable report in one HTML file",
  description: "Writes one HTML file that works offline: a heat map, the collisions, and a tree of every shape.",
  examples: [
    ["report --out report.html", "the whole workspace"],
    ["report api.json web.json --out report.html", "from snapshots, with no compiler"],
  ],
})
  .argument("[targets...]", TARGETS)
  .requiredOption("-o, --out <file>", "the file to write")
  .option("--title <text>", "the heading (default: the name of the workspace or package)")
  .option("--no-source", "quote no source code")
  .action(async (targets: string[], flags: Flags) => {
    const [{ Terminal }, api, { writeAtomically }, { count, visible }] = await Promise.all([
      import("./terminal.js"),
      import("../api/report.js"),
      import("../workspace/disk/write.js"),
      import("../model/text.js"),
    ]);
    const { out, title, source } = flags;
    const terminal = new Terminal(flags);
    const result = await terminal.run((options) => api.report(targets, { ...options, title, source }));
    terminal.warnAbout(result.diagnostics);
    writeAtomically(out, result.html);
    const contents = `${count(result.shapes, "shape")} of ${count(result.packages, "package")}`;
    terminal.printResult({ schemaVersion: 1, written: [out] }, () => `Wrote ${contents} to ${visible(out)}.\n`);
  });
