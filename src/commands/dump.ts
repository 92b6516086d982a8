import { defineCommand, repeatable, TARGETS, type SharedFlags } from "./shared.js";

interface Flags extends SharedFlags {
  readonly out?: string;
  readonly package?: readonly string[];
  readonly type?: string;
  readonly declarationsOnly?: boolean;
}

export const dump = defineCommand("dump", {
  summary: "ILAsm listings, one per package",
  description: "Prints each package's anonymous types as the C# compiler would emit them, in ILAsm that assembles.",
  examples: [
    ["dump --out il", "write one <assembly name>.il per package"],
    ["dump --type src/users.ts:12 --declarations-only", "one type, without the code of its methods"],
    ["dump Api.dll", "the declarations that a .NET assembly holds"],
  ],
})
  .argument("[targets...]", TARGETS)
  .option("-o, --out <folder>", "write the listings there instead of printing them")
  .option("-p, --package <name>", "only this package (repeatable)", repeatable)
  .option("-t, --type <what>", "one type alone: an id, a synthesized name, an export path or file:line[:column]")
  .option("-d, --declarations-only", "leave out the code of methods")
  .action(async (targets: string[], flags: Flags) => {
    const [{ Terminal }, api, { writeAtomically }, { count, visible }] = await Promise.all([
      import("./terminal.js"),
      import("../api/dump.js"),
      import("../workspace/disk/write.js"),
      import("../model/text.js"),
    ]);
    const { out, type, declarationsOnly } = flags;
    const terminal = new Terminal(flags);
    const result = await terminal.run((options) =>
      api.dump(targets, { ...options, package: flags.package, type, declarationsOnly }),
    );
    terminal.warnAbout(result.diagnostics);
    terminal.noteLeftOut(result.files);
    if (out === undefined) {
      terminal.printResult(result, ({ listings }) => listings.map(({ il }) => il).join("\n"));
      return;
    }
    const written = result.listings.map(({ file, il }) => {
      const destination = `${out.replace(/[/\\]+$/, "")}/${file}`;
      writeAtomically(destination, il);
      return destination;
    });
    terminal.printResult(
      { ...result, written },
      () => `Wrote ${count(written.length, "listing")} to ${visible(out)}.\n`,
    );
  });
