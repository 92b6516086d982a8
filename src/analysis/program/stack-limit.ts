import { InspectError, isStackOverflow } from "../../model/error.js";
import { shown } from "../../workspace/disk/paths.js";

export function tooDeep(file: string): InspectError {
  return new InspectError(
    `${shown(file)}: the code is nested past the limit of the compiler's stack. Leave it out with --exclude.`,
  );
}

/** Runs `work`, and blames `file` if the compiler's recursion goes past the stack. */
export function withinStack<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw isStackOverflow(error) ? tooDeep(file) : error;
  }
}
