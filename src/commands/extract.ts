import type { ExtractOptions } from "../api/extract.js";
import { defineCommand, repeatable, type SharedFlags } from "./shared.js";

type Flags = SharedFlags & Pick<ExtractOptions, "name" | "use" | "into" | "alias" | "write" | "package">;

export const extract = defineCommand("extract", {
  summary: "give a shape a name, and rewrite its sites",
  description:
    "Declares a type for a shape and rewrites every inline type of that shape to use it. " +
    "The result is type-checked in memory and printed as a diff. No file changes without --write.",
  examples: [
    ["extract 3fa1c2d9 --name Address", "see the diff"],
    ["extract src/users.ts:12 --name Address --into src/types.ts --write", "choose the home, and edit the files"],
    ["extract 3fa1c2d9 --use Address", "point the sites at a type that exists"],
  ],
})
  .argument("<what>", "an id or its prefix, a type's name, an export path, or file:line[:column]")
  .argument("[targets...]", "folders, tsconfigs, source files or package names (default: .)")
  .option("--name <Name>", "the name of the type to declare")
  .option("--use <Type>", "use a named type with the same members instead: Name or file#Name")
  .option("--into <file>", "the file to declare it in (default: one that every site may import)")
  .option("--alias", "declare a type alias, not an interface")
  .option("--write", "edit the files")
  .option("-p, --package <name>", "rewrite only the sites in this package (repeatable)", repeatable)
  .action(async (what: string, targets: string[], flags: Flags) => {
    const [{ Terminal }, api, { renderPatch, summarizeExtraction }] = await Promise.all([
      import("./terminal.js"),
      import("../api/extract.js"),
      import("../render/extract.js"),
    ]);
    const terminal = new Terminal(flags);
    const { name, use, into, alias, write } = flags;
    const result = await terminal.run((options) =>
      api.extract(what, targets, { ...options, name, use, into, alias, write, package: flags.package }),
    );
    terminal.warnAbout(result.diagnostics);
    terminal.noteLeftOut(result.files);
    // Through a pipe the diff is exact, so that it applies.
    terminal.printResult(result, ({ diff }, style) => (process.stdout.isTTY ? renderPatch(diff, style) : diff));
    if (flags.format === "text") for (const line of summarizeExtraction(result)) terminal.note(line);
  });
