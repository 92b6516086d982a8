/** The file of breaks that a maintainer has seen and means to release. */
import { InspectError } from "../model/error.js";
import { compareText } from "../model/order.js";
import { visible } from "../model/text.js";
import { tryStat } from "../workspace/disk/kinds.js";
import { isObject, readJsonObject } from "../workspace/disk/json.js";
import { shown } from "../workspace/disk/paths.js";

export const ACCEPTED_FILE = "anoninspect-breaks.json";
const VERSION = 1;

export interface AcceptedBreak {
  readonly package: string;
  /** The old version. Against any other, the same break is a new one. */
  readonly from: string;
  readonly id: string;
  /** For the reader. */
  readonly change: string;
  readonly reason?: string;
}

function isEntry(entry: unknown): boolean {
  return isObject(entry) && [entry.package, entry.from, entry.id].every((text) => typeof text === "string");
}

/** Undefined if there is none. */
export function readAcceptedBreaks(file: string): AcceptedBreak[] | undefined {
  if (!tryStat(file)) return undefined;
  const { version, accepted } = readJsonObject(file);
  const refusal = (cause: string): InspectError => new InspectError(`${shown(file)}: ${cause}.`);
  if (typeof version === "number" && version > VERSION)
    throw refusal(`it has format version ${version}, and this anoninspect reads up to ${VERSION}. Upgrade anoninspect`);
  if (version !== VERSION || !Array.isArray(accepted))
    throw refusal('a file of accepted breaks needs "version": 1 and a list "accepted"');
  const broken = accepted.findIndex((entry) => !isEntry(entry));
  if (broken >= 0) throw refusal(`entry ${broken + 1} needs a "package", a "from" and an "id"`);
  return accepted as AcceptedBreak[];
}

/** One entry a line, so that two branches merge. */
export async function writeAcceptedBreaks(file: string, entries: readonly AcceptedBreak[]): Promise<void> {
  const { writeAtomically } = await import("../workspace/disk/write.js");
  const lines = entries.map((entry) => `\n    ${visible(JSON.stringify(entry))}`).sort(compareText);
  writeAtomically(
    file,
    `{\n  "version": ${VERSION},\n  "accepted": [${lines.join(",")}${lines.length > 0 ? "\n  " : ""}]\n}\n`,
  );
}
