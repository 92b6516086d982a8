import { Option } from "commander";
import type { ListOptions } from "../api/list.js";
import { atLeast, defineCommand, repeatable, TARGETS, type SharedFlags } from "./shared.js";

interface Flags extends SharedFlags, Omit<ListOptions, keyof SharedFlags> {
  readonly all?: boolean;
  readonly limit?: number;
}

export const list = defineCommand("list", {
  summary: "the table of shapes, per package",
  description:
    "Lists the anonymous types of each package. Of many, it shows a summary and those that matter most. JSON is always whole.",
  examples: [
    ["list", "the shapes of this project"],
    ["list --exported --min-members 3 --all", "every sizeable shape that consumers can reach"],
    ["list packages/api --member userId --format json", "the shapes that have a userId"],
  ],
})
  .argument("[targets...]", TARGETS)
  .option("-p, --package <name>", "only this package: a name, a folder or a glob (repeatable)", repeatable)
  .option("-m, --member <name>", "only shapes with this member (repeatable)", repeatable)
  .addOption(
    new Option("--kind <kind>", "only shapes with a site of this kind").choices([
      "type",
      "literal",
      "erased",
      "method",
    ]),
  )
  .option("--min-members <n>", "only shapes with this many members or more", atLeast(0))
  .option("--max-members <n>", "only shapes with this many members or fewer", atLeast(0))
  .option("--min-sites <n>", "only shapes with this many sites or more", atLeast(0))
  .option("--exported", "only shapes that consumers can reach")
  .option("--incomplete", "only shapes with an unresolved or cut type")
  .addOption(new Option("--sort <key>", "the order of shapes").choices(["rank", "sites", "size", "position", "id"]))
  .option("--limit <n>", "show this many shapes", atLeast(0))
  .addOption(new Option("--all", "show every shape").conflicts("limit"))
  .action(async (targets: string[], flags: Flags): Promise<void> => {
    const [{ Terminal }, { selectShapes, viewList }] = await Promise.all([
      import("./terminal.js"),
      import("../api/list.js"),
    ]);
    const terminal = new Terminal(flags);
    const table = await terminal.run((options) => selectShapes(targets, { ...flags, ...options }));
    terminal.warnAbout(table.diagnostics);
    if (flags.format === "json") terminal.printJson(viewList(table));
    else {
      const { renderList } = await import("../render/list.js");
      terminal.print(
        renderList(table, { sort: flags.sort, limit: flags.all ? Infinity : flags.limit }, terminal.style),
      );
    }
  });
