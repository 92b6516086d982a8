import { count, visible } from "../../model/text.js";
import type { CheckResult } from "../../results/check.js";
import { RULES } from "../../rules/index.js";
import { VERSION } from "../../version.js";
import { renderJson } from "../json.js";
import { fromRepository, problemsOf } from "./problems.js";

/** GitHub refuses a run with more. */
const MOST_RESULTS = 25_000;
const LEVELS = { off: "none", warn: "warning", error: "error" } as const;

/** In a message, `[text](target)` is a link and `{0}` a placeholder. */
function plain(text: string): { readonly text: string } {
  return {
    text: visible(text)
      .replace(/\[([^[\]]*)\]\(/g, "\\[$1\\](")
      .replace(/\{(\d+)\}/g, "{{$1}}"),
  };
}

export function renderSarif(result: CheckResult): string {
  const location = (file: string, region: object): object => ({
    artifactLocation: {
      uri: fromRepository(result, file).split("/").map(encodeURIComponent).join("/"),
      uriBaseId: "%SRCROOT%",
    },
    region,
  });
  const findings = problemsOf(result).flat();
  const results = findings
    .slice(0, MOST_RESULTS)
    .map(({ rule, severity, message, file, line, column, endLine, endColumn, related, fingerprint }) => ({
      ruleId: rule,
      ruleIndex: RULES.findIndex(({ name }) => name === rule),
      level: LEVELS[severity],
      message: plain(message),
      locations: [{ physicalLocation: location(file, { startLine: line, startColumn: column, endLine, endColumn }) }],
      relatedLocations: related.map((other, id) => ({
        id,
        physicalLocation: location(other.file, { startLine: other.line, startColumn: other.column }),
        message: plain(other.message),
      })),
      partialFingerprints: { "anoninspect/v1": fingerprint },
    }));
  const rules = RULES.map(({ name, summary, help, severity }) => ({
    id: name,
    shortDescription: { text: summary },
    fullDescription: { text: `${summary} ${help}` },
    help: { text: help },
    defaultConfiguration: { enabled: severity !== "off", level: LEVELS[severity] },
  }));
  const notices = [
    findings.length > results.length &&
      `${count(findings.length - results.length, "finding")} left out: a run holds ${count(MOST_RESULTS, "result")} at most.`,
    result.incomplete > 0 && `${count(result.incomplete, "incomplete shape")} could not be judged.`,
  ].filter((text) => text !== false);
  return renderJson({
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "anoninspect", version: VERSION, rules } },
        columnKind: "utf16CodeUnits",
        invocations: [
          {
            executionSuccessful: true,
            toolExecutionNotifications: notices.map((text) => ({ level: "warning", message: { text } })),
          },
        ],
        results,
      },
    ],
  });
}
