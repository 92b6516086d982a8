import { defineCommand, TARGETS, type SharedFlags } from "./shared.js";

interface Flags extends SharedFlags {
  readonly all?: boolean;
}

export const contracts = defineCommand("contracts", {
  summary: "routes, their callers, and whether the two agree",
  description:
    "Pairs each call of a client with its server's handler, and compares the JSON that one sends with the type that the other claims. JSON is always whole.",
  examples: [
    ["contracts", "every route with its verdict, and each mismatch"],
    ["contracts --all", "every caller too, and the calls that could not be paired"],
    ["contracts Api.dll web", "a .NET server against its TypeScript client"],
  ],
})
  .argument("[targets...]", TARGETS)
  .option("--all", "show every route and every call, with the reason for each that was not judged")
  .action(async (targets: string[], flags: Flags) => {
    const [{ Terminal }, api, { renderContracts }] = await Promise.all([
      import("./terminal.js"),
      import("../api/contracts.js"),
      import("../render/contracts.js"),
    ]);
    const terminal = new Terminal(flags);
    const result = await terminal.run((options) => api.contracts(targets, options));
    terminal.warnAbout(result.diagnostics, "What is typed by them is not judged.");
    terminal.printResult(result, (_, style) => renderContracts(result, flags.all === true, style));
  });
