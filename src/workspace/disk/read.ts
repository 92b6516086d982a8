import { readFileSync, statSync } from "node:fs";
import { causeOf, InspectError } from "../../model/error.js";
import { LIMITS, mebibytes } from "../../model/limits.js";
import { shown } from "./paths.js";

export class FileTooLargeError extends InspectError {}

export class UnreadableFileError extends InspectError {
  constructor(
    file: string,
    readonly reason: string,
  ) {
    super(`${shown(file)}: cannot be read: ${reason}.`);
  }
}

/** The bytes of a regular file. One past the limit is refused before it is read. */
export function readBytes(file: string, limit: number = LIMITS.fileBytes): Buffer {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw new Error("not a regular file");
    if (stats.size <= limit) return readFileSync(file);
    throw new FileTooLargeError(
      `${shown(file)}: the file is ${mebibytes(stats.size)}, and the limit is ${mebibytes(limit)}.`,
    );
  } catch (error) {
    if (error instanceof InspectError) throw error;
    throw new UnreadableFileError(file, causeOf(error));
  }
}

/** For a file whose faults are not this run's to report. */
export function orUndefined<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InspectError) return undefined;
    throw error;
  }
}
