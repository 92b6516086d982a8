/** Runs git. Never synchronously, so that a slow one can be interrupted. */
import { spawn } from "node:child_process";
import { causeOf, InspectError } from "../../model/error.js";
import { realPath } from "../disk/disk.js";
import { endWithCommand, uninterrupted } from "../disk/interruption.js";

export interface Repository {
  /** The root of its work tree, or else its git folder. */
  readonly folder: string;
  /** It has no work tree, though its settings may still name one. */
  readonly bare?: boolean;
  /** What the user typed, with which every error starts. */
  readonly label: string;
}

interface GitOptions {
  readonly input?: string;
  readonly env?: Readonly<Record<string, string>>;
}

interface Outcome {
  readonly ok: boolean;
  readonly stdout: Buffer;
  readonly stderr: string;
}

/** A hook is run with these set, and they would apply to a submodule too. The folder decides instead. */
const INHERITED = new Set(["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX"]);

export function failure({ label }: Repository, cause: string): InspectError {
  return new InspectError(`${label}: ${cause}${cause.endsWith(".") ? "" : "."}`);
}

function run(repository: Repository, args: readonly string[], { input, env }: GitOptions = {}): Promise<Outcome> {
  const outer = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.has(name)));
  const place = repository.bare ? ["--git-dir=.", "--work-tree=."] : [];
  return new Promise((resolve, reject) => {
    const child = uninterrupted(() => {
      const started = spawn("git", ["-c", "core.fsmonitor=false", ...place, ...args], {
        cwd: repository.folder,
        env: { ...outer, GIT_OPTIONAL_LOCKS: "0", GIT_TERMINAL_PROMPT: "0", ...env },
      });
      return started.on("exit", endWithCommand(started.pid));
    });
    const [stdout, stderr]: [Buffer[], Buffer[]] = [[], []];
    child.stdout.on("data", (piece: Buffer) => stdout.push(piece));
    child.stderr.on("data", (piece: Buffer) => stderr.push(piece));
    // Git may exit before it has read its input, and then says why.
    child.stdin.on("error", () => undefined).end(input);
    child.on("error", (error) => reject(failure(repository, `git could not be run: ${causeOf(error)}`)));
    child.on("close", (status) =>
      resolve({ ok: status === 0, stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr).toString() }),
    );
  });
}

/** The output. If git fails, the error says `what` went wrong, and git's own reason. */
export async function git(
  repository: Repository,
  args: readonly string[],
  what: string,
  options?: GitOptions,
): Promise<Buffer> {
  const { ok, stdout, stderr } = await run(repository, args, options);
  if (ok) return stdout;
  const reason = /^(?:fatal|error): (.*)/m.exec(stderr)?.[1];
  throw failure(repository, reason === undefined ? what : `${what} (git: ${reason})`);
}

/** The output less its last line break, or undefined if git says no. */
export async function askGit(repository: Repository, args: readonly string[]): Promise<string | undefined> {
  const { ok, stdout } = await run(repository, args);
  return ok ? stdout.toString().replace(/\n$/, "") : undefined;
}

/** The fields of output that was asked for with `-z`. */
export function fieldsOf(output: Buffer | string): string[] {
  return output.toString().split("\0").slice(0, -1);
}

export async function repositoryAround(folder: string, label: string): Promise<Repository> {
  const top = await git({ folder, label }, ["rev-parse", "--show-toplevel"], "the folder is not in a git repository");
  return { folder: realPath(top.toString().replace(/\n$/, "")), label };
}
