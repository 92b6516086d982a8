/** The part of `diff` that judges a release: places each change, applies the accepted breaks, and works out the bump. */
import path from "node:path";
import type { JudgedPackage, PackageVersion } from "../inspect/releases.js";
import { InspectError } from "../model/error.js";
import { isBreak, type ApiChange } from "../model/release.js";
import type { Diagnostic } from "../model/table/diagnostics.js";
import type { ExportChange, PackageRelease } from "../results/diff.js";
import {
  ACCEPTED_FILE,
  readAcceptedBreaks,
  writeAcceptedBreaks,
  type AcceptedBreak,
} from "../store/accepted-breaks.js";
import { absolute, shown } from "../workspace/disk/paths.js";
import type { ReleaseOptions } from "./release-options.js";

function placed({ path: folder }: PackageVersion, file: string): string {
  return path.posix.join(folder, file);
}

export async function releasesOf(
  judged: readonly JudgedPackage[],
  options: ReleaseOptions & { readonly cwd?: string },
): Promise<PackageRelease[]> {
  const { bumpFor } = await import("../compare/diff/bump.js");
  const file = absolute(options.cwd ?? ".", options.accepted ?? ACCEPTED_FILE);
  const stored = readAcceptedBreaks(file);
  if (!stored && options.accepted !== undefined && !options.accept)
    throw new InspectError(`${shown(file)}: no such file. Add --accept to write it.`);
  const accepted = options.accept ? withAllAccepted(stored ?? [], judged) : (stored ?? []);
  if (options.accept && (stored !== undefined || accepted.length > 0)) await writeAcceptedBreaks(file, accepted);

  return judged.map(
    ({ before, after, judgement: { entryPoints, exports, internal, notJudged, assumedUnchanged, changes } }) => {
      const ids = new Set(
        accepted.filter((entry) => entry.package === before.name && entry.from === before.version).map(({ id }) => id),
      );
      const all = changes.map(({ at, ...change }) => ({
        ...change,
        at: { ...at, file: placed(at.side === "left" ? before : (after ?? before), at.file) },
        ...(change.verdict !== "compatible" && ids.has(change.id) && { accepted: true as const }),
      }));
      const to = after?.version ?? null;
      const counted = all.map((change) => (change.accepted ? { ...change, verdict: "compatible" as const } : change));
      return {
        package: before.name,
        from: before.version,
        to,
        private: (after ?? before).manifest.private === true,
        entryPoints,
        exports,
        internal,
        notJudged,
        assumedUnchanged,
        bump: bumpFor(counted, before.version, to),
        changes: all,
      };
    },
  );
}

/** The entries of other packages stay, and so does the `reason` of an entry that still applies. */
function withAllAccepted(stored: readonly AcceptedBreak[], judged: readonly JudgedPackage[]): AcceptedBreak[] {
  const fresh = judged.flatMap(({ before: { name, version }, judgement }) =>
    judgement.changes.filter(isBreak).map(({ id, subject, message }: ApiChange): AcceptedBreak => {
      const earlier = stored.find((entry) => entry.package === name && entry.from === version && entry.id === id);
      return { package: name, from: version, id, change: `${subject} ${message}`, reason: earlier?.reason };
    }),
  );
  return [...stored.filter((entry) => !judged.some(({ before }) => before.name === entry.package)), ...fresh];
}

export function diagnosticsIn(judged: readonly JudgedPackage[]): Diagnostic[] {
  return (["before", "after"] as const).flatMap((side) =>
    judged.flatMap(({ diagnostics, [side]: pkg }) =>
      pkg ? diagnostics[side].map((problem) => ({ ...problem, file: placed(pkg, problem.file) })) : [],
    ),
  );
}

export function exportChangesIn(judged: readonly JudgedPackage[], kind: "removed" | "added"): ExportChange[] {
  return judged.flatMap(({ before, judgement }) => judgement[kind].map((path) => ({ package: before.name, path })));
}
