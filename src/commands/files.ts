import { defineCommand, type SharedFlags } from "./shared.js";

interface Flags extends SharedFlags {
  readonly leftOut?: boolean;
}

export const files = defineCommand("files", {
  summary: "which files are read, and why the others are not",
  description:
    "Lists each source file as read or left out, with the reason. It follows the configuration, as check does.",
  examples: [
    ["files --left-out", "what was not read, by reason"],
    ["files src/users.ts", "whether a run on this folder reads that file, and if not, why"],
  ],
})
  .argument("[paths...]", "source files to ask about, and targets (default: .)")
  .option("--left-out", "only the files that are not read, or are exempt from the rules")
  .action(async (paths: string[], flags: Flags) => {
    const [{ Terminal }, api, { renderFiles }] = await Promise.all([
      import("./terminal.js"),
      import("../api/files.js"),
      import("../render/files.js"),
    ]);
    const terminal = new Terminal(flags);
    const result = await terminal.run((options) => api.files(paths, { ...options, leftOut: flags.leftOut }));
    terminal.warnAbout(result.diagnostics);
    terminal.printResult(result, renderFiles);
  });
