import { selectionFlags } from "../../model/printed-commands.js";
import { shellWord } from "../../model/text.js";
import type { CheckOptions } from "./options.js";

/** The command line that checks the same files with the same settings. A flag that writes the baseline may follow it. */
export function checkCommand(targets: readonly string[], options: CheckOptions): string {
  const { config, baseline, rules = {} } = options;
  const words = [
    ...targets.map((target) => (target.startsWith("-") ? `./${target}` : target)),
    ...selectionFlags(options),
    ...(config === undefined ? [] : ["--config", config]),
    ...(typeof baseline === "string" ? ["--baseline", baseline] : []),
    ...Object.entries(rules).flatMap(([name, severity]) => ["--rule", `${name}=${severity}`]),
  ];
  return ["anoninspect check", ...words.map(shellWord)].join(" ");
}
