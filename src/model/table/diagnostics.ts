import { groupBy } from "../order.js";
import { count, digits, someOf, visible } from "../text.js";

export interface Diagnostic {
  /** `syntax` and `unreadable` mean that code was not read as written. */
  readonly code:
    "syntax" | "unreadable" | "encoding" | "unresolved-import" | "missing-base" | "config" | "not-in-workspace";
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  readonly message: string;
  /** What would resolve an import: installing a dependency, or doing so without Yarn Plug'n'Play. */
  readonly remedy?: "install" | "node-modules-linker";
}

const MOST_PER_KIND = 5;

export function describeDiagnostic({ file, line, column, message }: Diagnostic): string {
  return visible(`${file}${line === undefined ? "" : `:${line}:${column ?? 1}`}: ${message}`);
}

/** Diagnostics, short enough to read: a project that is not installed has thousands. JSON holds them all. */
export function summarizeDiagnostics(
  diagnostics: readonly Diagnostic[],
  consequence = "Shapes that depend on them are incomplete.",
): string[] {
  return [...groupBy(diagnostics, ({ code }) => code)].flatMap(([code, group]) => {
    if (code === "unresolved-import") {
      return `${count(group.length, "import")} not resolved (${subjectsOf(group)}). ${consequence}${adviceFor(group)}`;
    }
    if (code === "missing-base" && group.length > 1) {
      return `${count(group.length, "tsconfig base")} not found (${subjectsOf(group)}), so their options are not applied.`;
    }
    if (code === "not-in-workspace") {
      const folders = group.map(({ file }) => file.replace(/\/package\.json$/, ""));
      return visible(
        `${count(group.length, "package")} outside the workspace's patterns not read: ${someOf(folders, 2)}.`,
      );
    }
    const more = group.length - MOST_PER_KIND;
    const rest = more > 0 ? [`${count(more, "more warning")} of this kind; --verbose prints them all.`] : [];
    return [...group.slice(0, MOST_PER_KIND).map(describeDiagnostic), ...rest];
  });
}

function adviceFor(unresolved: readonly Diagnostic[]): string {
  const helped = unresolved.filter(({ remedy }) => remedy !== undefined);
  if (helped.length === 0) return "";
  const which = helped.length === unresolved.length ? "them" : `${digits(helped.length)} of them`;
  return helped.some(({ remedy }) => remedy === "node-modules-linker")
    ? ` Yarn Plug'n'Play is not supported: to resolve ${which}, install with YARN_NODE_LINKER=node-modules set, or with "nodeLinker: node-modules" in .yarnrc.yml.`
    : ` Install the dependencies to resolve ${which}.`;
}

/** What the messages quote, the most frequent first. */
function subjectsOf(diagnostics: readonly Diagnostic[]): string {
  const groups = [...groupBy(diagnostics, ({ message }) => /'(.*)'/s.exec(message)?.[1] ?? message)];
  return visible(
    someOf(
      groups.sort((a, b) => b[1].length - a[1].length).map(([subject]) => subject),
      3,
    ),
  );
}
