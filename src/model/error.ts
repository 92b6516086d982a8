/** The job could not be done, for a reason the user can act on. The message names the file, the cause and the next step. */
export class InspectError extends Error {
  override readonly name = "InspectError";
}

/** The cause of a caught error in a few words, without Node's repetition of the call and the path. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return /^E[A-Z]+: ([^,]+),/.exec(error.message)?.[1] ?? error.message;
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}

/** `what` names the work, as in `pkg: analysing this package`. */
export function outOfMemory(what: string): InspectError {
  return new InspectError(
    `${what} takes more memory than Node's heap limit. ` +
      "Leave generated code out with --exclude, or raise the limit with NODE_OPTIONS=--max-old-space-size=8192.",
  );
}
