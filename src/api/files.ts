import path from "node:path";
import { inspectTargets, openTargets } from "../inspect/inspect.js";
import type { InspectOptions } from "../inspect/options.js";
import { InspectError } from "../model/error.js";
import { compareText } from "../model/order.js";
import { countFiles, explainStatus, isRead, type FileStatus } from "../model/table/file-counts.js";
import type { Facets } from "../model/table/table.js";
import type { FilesResult } from "../results/files.js";
import { resultOf } from "../results/views.js";
import { realPath } from "../workspace/disk/disk.js";
import { tryStat } from "../workspace/disk/kinds.js";
import { absolute, isWithin, relative } from "../workspace/disk/paths.js";
import { isSourceFile } from "../workspace/files/file-kinds.js";
import { findWorkspace } from "../workspace/packages/workspace.js";
import { setUp } from "./check/setup.js";
import type { Targets } from "./inspect.js";

export interface FilesOptions extends InspectOptions {
  /** Only the files that were not read, or are exempt from the rules. */
  readonly leftOut?: boolean;
}

const NO_FACETS: Facets = { literals: false, exports: false, surface: false, records: false, casts: false };

/**
 * What `check` does with each source file, and why. A source file among `paths` is a question, not a target: it is
 * looked up in a run on the other paths, or on the current folder.
 */
export function files(paths: Targets = [], options: FilesOptions = {}): Promise<FilesResult> {
  const cwd = realPath(absolute(options.cwd ?? "."));
  // The file itself may be a link.
  const locate = (label: string): string => absolute(realPath(absolute(cwd, label, "..")), path.basename(label));
  const isQuestion = (label: string): boolean => isSourceFile(label) && tryStat(locate(label))?.isFile() === true;
  const questions = [paths].flat().filter(isQuestion).map(locate);
  const named = [paths].flat().filter((label) => !isQuestion(label));
  const around = questions.map((file) => (isWithin(cwd, file) ? "." : findWorkspace(path.dirname(file)).root));

  return openTargets(named.length > 0 ? named : [...new Set(around)], options, async (targets) => {
    const { selection } = await setUp(targets, options);
    const statuses = new Map<string, FileStatus>();
    const { root, origins, diagnostics } = await inspectTargets(
      targets,
      { ...options, ...selection },
      { facets: NO_FACETS, onFile: (file, status) => statuses.set(file, status) },
    );
    for (const origin of origins.values())
      if (origin.kind !== "source")
        throw new InspectError(`${relative(cwd, origin.file)}: it holds no list of files. Name the source instead.`);

    const answers =
      questions.length === 0 ? statuses : new Map(questions.map((file) => answer(statuses, relative(root, file))));
    const sources = [...answers]
      .filter(([, status]) => !options.leftOut || status !== "read")
      .sort(([a], [b]) => compareText(a, b))
      .map(([file, status]) => ({ file, read: isRead(status), status, explanation: explainStatus(status) }));
    const relevant = diagnostics.filter(
      ({ code, file }) => code !== "unresolved-import" && (questions.length === 0 || answers.has(file)),
    );
    return { ...resultOf({ files: countFiles(answers.values()), diagnostics: relevant }), sources };
  });
}

function answer(statuses: ReadonlyMap<string, FileStatus>, file: string): [string, FileStatus] {
  const status = statuses.get(file) ?? (/(?:^|\/)node_modules\//.test(file) ? "vendored" : undefined);
  if (status) return [file, status];
  throw new InspectError(
    `${file}: not part of the target. It lies outside it, in a cache, or in an ignored link or repository. Name it as a target to read it.`,
  );
}
