import { defineCommand, type SharedFlags } from "./shared.js";

export const init = defineCommand("init", {
  summary: "start gating this project",
  description:
    "Writes a configuration and a baseline of today's findings, and prints the CI step. It overwrites nothing.",
  examples: [
    ["init", "from now on, check fails only on new findings"],
    ["init --exclude examples", "the same, with a folder ignored in the configuration"],
  ],
})
  .argument("[folder]", "where the two files go (default: .)")
  .action(async (folder: string | undefined, flags: SharedFlags) => {
    const [{ Terminal }, api, { renderInit }] = await Promise.all([
      import("./terminal.js"),
      import("../api/init.js"),
      import("../render/init.js"),
    ]);
    const terminal = new Terminal(flags);
    const result = await terminal.run((options) => api.init(folder, options));
    terminal.warnAbout(result.check.diagnostics, "The baseline lacks the findings that depend on them.");
    terminal.printResult(result, renderInit);
  });
