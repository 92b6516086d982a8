import { isMainThread } from "node:worker_threads";
import { Command, CommanderError } from "commander";
import { COMMANDS } from "./commands/index.js";
import { examplesText } from "./commands/shared.js";
import { VERSION } from "./version.js";

const EXAMPLES = examplesText([
  ["list", "what shapes are here?"],
  ["collisions", "which of them collide?"],
  ["diff packages/api packages/web", "are these the same types?"],
  ["check", "may this change be merged?"],
]);

const EXIT_CODES = "\nExit codes: 0 done, 1 the gate or --fail-on found something, 2 could not do the job.";

export async function main(argv: readonly string[]): Promise<void> {
  process.stdout.on("error", onWriteError);
  const program = new Command("anoninspect")
    .description("An ildasm for TypeScript: the anonymous types of a project, one assembly per package.")
    .version(VERSION)
    .addHelpText("after", `${EXAMPLES}\n${EXIT_CODES}`)
    .exitOverride();
  for (const command of COMMANDS) program.addCommand(command.exitOverride());
  // The main thread answers `--help` and wrong flags. For real work it starts a thread, which runs this function again.
  if (isMainThread) for (const command of COMMANDS) command.action(() => runInThread(command.name(), argv.slice(2)));
  else (await import("./commands/thread-output.js")).forwardOutput();
  try {
    await program.parseAsync(argv);
  } catch (error) {
    // Setting the code, and not calling exit, lets a slow pipe take all of the output.
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
    if (!(error instanceof CommanderError)) process.stderr.write(await describeFailure(error));
  }
}

async function runInThread(name: string, args: readonly string[]): Promise<void> {
  process.stderr.on("error", onWriteError);
  process.exitCode = await (await import("./supervisor.js")).supervise(name, args);
}

function onWriteError(error: NodeJS.ErrnoException): void {
  // The reader has seen enough, as `head` does. That changes nothing about the verdict.
  if (error.code === "EPIPE") return;
  process.stderr.write(`error: the output cannot be written: ${error.message}\n`);
  process.exit(2);
}

async function describeFailure(error: unknown): Promise<string> {
  const [{ InspectError }, { visible }] = await Promise.all([import("./model/error.js"), import("./model/text.js")]);
  if (error instanceof InspectError) return `error: ${visible(error.message)}\n`;
  const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
  return `error: this is a fault in anoninspect. Please report it, with what follows.\n${detail.split("\n").map(visible).join("\n")}\n`;
}
