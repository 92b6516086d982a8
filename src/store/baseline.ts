import { InspectError } from "../model/error.js";
import type { BaselineEntry } from "../model/gate/finding.js";
import { NEWEST_FORMAT, type FormatVersion } from "../model/gate/format-version.js";
import { LIMITS } from "../model/limits.js";
import { visible } from "../model/text.js";
import { tryStat } from "../workspace/disk/kinds.js";
import { isObject, readJsonObject } from "../workspace/disk/json.js";
import { shown } from "../workspace/disk/paths.js";

export const BASELINE_FILE = "anoninspect-baseline.json";

export interface StoredBaseline {
  readonly version: FormatVersion;
  /** Some run that wrote it read the test files. */
  readonly includeTests?: boolean;
  readonly entries: readonly BaselineEntry[];
}

/** Undefined if there is none. Checked by hand, since every gated run reads it and a schema takes 0.1 s to compile. */
export function readBaseline(file: string): StoredBaseline | undefined {
  if (!tryStat(file)) return undefined;
  const advice = "Restore it from version control, or delete it and run the check with --update-baseline.";
  const damaged = (cause: string): InspectError =>
    new InspectError(`${shown(file)}: the baseline is damaged: ${cause}. ${advice}`);
  let content;
  try {
    content = readJsonObject(file, LIMITS.snapshotBytes);
  } catch (error) {
    throw error instanceof InspectError ? new InspectError(`${error.message} ${advice}`, { cause: error }) : error;
  }
  const { version, entries } = content;
  if (typeof version === "number" && version > NEWEST_FORMAT) {
    throw new InspectError(
      `${shown(file)}: the baseline has format version ${version}, and this anoninspect reads up to ${NEWEST_FORMAT}. Upgrade anoninspect.`,
    );
  }
  if ((version !== 1 && version !== 2) || !Array.isArray(entries))
    throw damaged('it needs a "version" of 1 or 2 and a list of "entries"');
  const broken = entries.findIndex((entry) => !isEntry(entry));
  if (broken >= 0) throw damaged(`entry ${broken + 1} needs a file, a rule, an id, a subject and a count of 1 or more`);
  return { version, includeTests: content.includeTests === true, entries: entries as BaselineEntry[] };
}

function isEntry(entry: unknown): boolean {
  if (!isObject(entry)) return false;
  const { file, rule, id, subject, count } = entry;
  return (
    [file, rule, id, subject].every((text) => typeof text === "string") && Number.isInteger(count) && Number(count) >= 1
  );
}

/** One entry a line, so that two branches merge. */
export async function writeBaseline(file: string, { version, includeTests, entries }: StoredBaseline): Promise<void> {
  const { writeAtomically } = await import("../workspace/disk/write.js");
  const lines = entries.map(
    ({ file: path, rule, id, count, subject }) =>
      `\n    ${visible(JSON.stringify({ file: path, rule, id, count, subject }))}`,
  );
  writeAtomically(
    file,
    `{\n  "version": ${version},${includeTests ? '\n  "includeTests": true,' : ""}\n  "entries": [${lines.join(",")}${lines.length > 0 ? "\n  " : ""}]\n}\n`,
  );
}
