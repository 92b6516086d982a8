/** The flags that commands share. `--help` loads this folder, so nothing in it imports more than commander up front. */
import { Command, InvalidArgumentError, Option } from "commander";

export interface SharedFlags<Format extends string = "text" | "json"> {
  readonly format: Format;
  readonly includeTests?: boolean;
  readonly exclude?: readonly string[];
  readonly cache: boolean;
  readonly cacheDir?: string;
  readonly jobs?: number;
  readonly color: boolean;
  readonly verbose?: boolean;
}

export interface CommandText {
  readonly summary: string;
  readonly description?: string;
  /** Each is a command line without the program's name, and what it does. */
  readonly examples: readonly (readonly [line: string, purpose: string])[];
  /** The values of `--format`. The first is the default. */
  readonly formats?: readonly string[];
}

export const TARGETS =
  "folders, tsconfigs, source files, package names, .tgz, npm:<name>@<version>, git:<ref>:<path>, snapshots or .NET assemblies (default: .)";

export function defineCommand(
  name: string,
  { summary, description = summary, examples, formats = ["text", "json"] }: CommandText,
): Command {
  const shared = [
    new Option("--format <format>", "the form of the output").choices(formats).default(formats[0]),
    new Option("--include-tests", "read test files too"),
    new Option("--exclude <glob>", "leave files out (repeatable)").argParser(repeatable),
    new Option("--no-cache", "neither read nor write the cache"),
    new Option("--cache-dir <folder>", "where the cache is kept"),
    new Option("-j, --jobs <n>", "how many packages to analyse at once").argParser(atLeast(1)),
    new Option("--no-color", "print no colours"),
    new Option("--verbose", "print every warning, and which packages were analysed"),
  ];
  const command = new Command(name)
    .summary(summary)
    .description(description)
    .addHelpText("after", examplesText(examples));
  for (const option of shared) command.addOption(option.helpGroup("Shared options:"));
  return command;
}

export function examplesText(examples: CommandText["examples"]): string {
  return `\nExamples:\n${examples.map(([line, purpose]) => `  # ${purpose}\n  anoninspect ${line}`).join("\n")}`;
}

export function repeatable(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** Repeatable, and each value may be a list with commas. */
export function listOf<T extends string>(choices: readonly T[]): (value: string, earlier?: readonly T[]) => T[] {
  return (value, earlier = []) => [
    ...earlier,
    ...value.split(",").map((item) => {
      const choice = choices.find((candidate) => candidate === item.trim());
      if (choice === undefined) throw new InvalidArgumentError(`Allowed choices are ${choices.join(", ")}.`);
      return choice;
    }),
  ];
}

export function atLeast(least: number): (value: string) => number {
  return (value) => {
    if (!/^\d+$/.test(value) || Number(value) < least)
      throw new InvalidArgumentError(`It must be a whole number, ${least} or more.`);
    return Number(value);
  };
}
