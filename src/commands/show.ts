import { defineCommand, repeatable, TARGETS, type SharedFlags } from "./shared.js";

interface Flags extends SharedFlags {
  readonly package?: readonly string[];
}

export const show = defineCommand("show", {
  summary: "one shape: its members, sites and twins",
  examples: [
    ["show 3fa1c2d9", "by id, or the start of one"],
    ["show AnonymousType0 --package @acme/api", "by synthesized name"],
    ["show src/users.ts:12", "by position"],
  ],
})
  .argument("<what>", "an id or its prefix, a type's name, an export path, or file:line[:column]")
  .argument("[targets...]", TARGETS)
  .option("-p, --package <name>", "look only in this package (repeatable)", repeatable)
  .action(async (what: string, targets: string[], flags: Flags) => {
    const [{ Terminal }, api, { renderShow }] = await Promise.all([
      import("./terminal.js"),
      import("../api/show.js"),
      import("../render/show.js"),
    ]);
    const terminal = new Terminal(flags);
    const result = await terminal.run((options) => api.show(what, targets, { ...options, package: flags.package }));
    terminal.warnAbout(result.diagnostics);
    terminal.noteLeftOut(result.files);
    terminal.printResult(result, renderShow);
  });
