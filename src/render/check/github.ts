import { locate } from "../../model/table/table.js";
import { visible } from "../../model/text.js";
import type { CheckResult } from "../../results/check.js";
import { fromRepository, problemsOf } from "./problems.js";
import { summaryOf } from "./summary.js";

function escapeMessage(text: string): string {
  return text.replaceAll("%", "%25").replaceAll("\r", "%0D").replaceAll("\n", "%0A");
}

function escapeProperty(text: string): string {
  return visible(escapeMessage(text)).replaceAll(":", "%3A").replaceAll(",", "%2C");
}

/** A step shows only ten annotations of each level, so one of each problem comes before the second of any. */
export function renderGithub(result: CheckResult): string {
  const problems = problemsOf(result);
  const lines = [...problems.map(([first]) => first), ...problems.flatMap(([, ...rest]) => rest)].map((finding) => {
    const { severity, rule, line, column, endLine, endColumn, related } = finding;
    // Columns are accepted only where the annotation is on one line.
    const extent = endLine === line ? `col=${column},endColumn=${endColumn}` : `endLine=${endLine}`;
    const properties = `title=${escapeProperty(rule)},file=${escapeProperty(fromRepository(result, finding.file))},line=${line},${extent}`;
    const notes = related
      .slice(0, 3)
      .map((other) => visible(`${other.message}: ${locate({ ...other, file: fromRepository(result, other.file) })}`));
    return `::${severity === "error" ? "error" : "warning"} ${properties}::${escapeMessage([finding.message, ...notes].join("\n"))}`;
  });
  const faults = (result.unread ?? []).map(
    ({ code, file, line = 1, column = 1, message }) =>
      `::error title=${code},file=${escapeProperty(fromRepository(result, file))},line=${line},col=${column}::${escapeMessage(visible(message))}`,
  );
  // The runner takes `##[` for the start of a command wherever it stands in a line.
  const summary = summaryOf(result).join(" ").replaceAll("##[", "##\\[");
  return `${[...faults, ...lines, summary].join("\n")}\n`;
}
