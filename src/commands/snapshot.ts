import { defineCommand, TARGETS, type SharedFlags } from "./shared.js";

interface Flags extends SharedFlags {
  readonly out: string;
}

export const snapshot = defineCommand("snapshot", {
  summary: "store the table, to use as a target",
  description: "Writes the whole table to a file that every reading command takes as a target.",
  examples: [
    ["snapshot packages/api --out api.json", "analyse one package"],
    ["check api.json web.json", "and check several together, with no compiler"],
  ],
})
  .argument("[targets...]", TARGETS)
  .requiredOption("-o, --out <file>", "the file to write")
  .action(async (targets: string[], flags: Flags) => {
    const [{ Terminal }, api, { writeAtomically }, { renderJson }, { count, visible }] = await Promise.all([
      import("./terminal.js"),
      import("../api/snapshot.js"),
      import("../workspace/disk/write.js"),
      import("../render/json.js"),
      import("../model/text.js"),
    ]);
    const terminal = new Terminal(flags);
    const stored = await terminal.run((options) => api.snapshot(targets, options));
    terminal.warnAbout(stored.diagnostics);
    terminal.noteLeftOut(stored.files);
    writeAtomically(flags.out, renderJson(stored, 0));
    const shapes = stored.packages.reduce((sum, pkg) => sum + pkg.shapes.length, 0);
    terminal.printResult(
      { schemaVersion: 1, written: [flags.out] },
      () =>
        `Wrote ${count(shapes, "shape")} of ${count(stored.packages.length, "package")} to ${visible(flags.out)}.\n`,
    );
  });
