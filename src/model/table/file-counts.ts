import { count, digits } from "../text.js";

/** Each reason for which a source file is not read: what a count of such files is called, and what is said of one. */
const REASONS = {
  tests: ["test files (see --include-tests)", "a test. Pass --include-tests, or name it as a target"],
  excluded: ["excluded", "matched by --exclude, or by `ignore` in the configuration"],
  outsideProject: ["outside every tsconfig", "no tsconfig includes it and no module imports it. Name it as a target"],
  outsideWorkspace: [
    "in packages outside the workspace",
    "no workspace pattern matches its package. Name the package's folder",
  ],
  ignored: ["ignored by git", "git ignores it and does not track it. Name it as a target"],
  built: ["of build output", "build output. Name it as a target"],
  hidden: ["in dot folders", "in a dot folder, and not tracked, included or imported. Name it as a target"],
  vendored: ["of package managers", "a package manager wrote or installed it"],
  links: ["linked to other files", "a link to a file that the workspace holds under another name"],
  templates: ["of templates", "part of a template, with placeholders that are not code"],
  flow: ["in Flow", "written in Flow, which the TypeScript compiler cannot read"],
  unsupported: ["with scripts in another language", "a component whose script is neither TypeScript nor JavaScript"],
  unreadable: ["unreadable", "it cannot be opened, or is not text"],
} as const;

export type Reason = keyof typeof REASONS;

/** What became of a source file. A `generated` one is read, and exempt from the rules. */
export type FileStatus = "read" | "generated" | Reason;

export type LeftOut = readonly [file: string, reason: Reason];

type AlwaysCounted = "read" | "tests" | "excluded" | "outsideProject" | "unsupported";

/** Each source file counts once, as `read` or under a reason. `generated` is a part of `read`. Optional counts are absent when 0. */
export type FileCounts = Readonly<Record<AlwaysCounted, number> & Partial<Record<FileStatus, number>>>;

export const NO_FILES: FileCounts = { read: 0, tests: 0, excluded: 0, outsideProject: 0, unsupported: 0 };

const ALL_REASONS = Object.keys(REASONS) as Reason[];
const STATUSES: readonly FileStatus[] = ["read", "generated", ...ALL_REASONS];

function countsFrom(countOf: (status: FileStatus) => number): FileCounts {
  const counts = STATUSES.map((status) => [status, countOf(status)] as const);
  return { ...NO_FILES, ...Object.fromEntries(counts.filter(([, files]) => files > 0)) };
}

export function countFiles(statuses: Iterable<FileStatus>): FileCounts {
  const all = [...statuses];
  return countsFrom(
    (wanted) => all.filter((status) => (wanted === "read" ? isRead(status) : status === wanted)).length,
  );
}

export function sumFiles(counts: readonly FileCounts[]): FileCounts {
  return countsFrom((status) => counts.reduce((total, files) => total + (files[status] ?? 0), 0));
}

export function isRead(status: FileStatus): status is "read" | "generated" {
  return status === "read" || status === "generated";
}

export function explainStatus(status: FileStatus): string {
  if (status === "generated")
    return "read, and exempt from the rules: its name or its first comment says that it is generated";
  return status === "read" ? "read" : `not read: ${REASONS[status][1]}`;
}

/** A sentence on the files that were not read and one on those that are exempt, or nothing. */
export function describeLeftOut(files: FileCounts): string {
  const parts = ALL_REASONS.flatMap((reason) => {
    const number = files[reason] ?? 0;
    if (number === 0) return [];
    return reason === "tests"
      ? `${count(number, "test file")} (see --include-tests)`
      : `${digits(number)} ${REASONS[reason][0]}`;
  });
  return [
    ...(parts.length > 0 ? [`Not read: ${parts.join(", ")}.`] : []),
    ...(files.generated ? [`Exempt from the rules: ${count(files.generated, "generated file")}.`] : []),
  ].join(" ");
}
