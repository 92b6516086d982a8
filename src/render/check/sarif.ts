import { gzipSync } from "node:zlib";
import type { Finding } from "../../model/gate/finding.js";
import { count, visible } from "../../model/text.js";
import type { CheckResult } from "../../results/check.js";
import { RULES } from "../../rules/index.js";
import { VERSION } from "../../version.js";
import { renderJson } from "../json.js";
import { fingerprintInRepository, fromRepository, problemsOf } from "./problems.js";
import { caveatsOf } from "./summary.js";

/** GitHub refuses a run with more results, a larger file once it is gzipped, or a longer description of a rule. */
const MOST_RESULTS = 25_000;
const MOST_BYTES = 10_000_000;
const LONGEST_DESCRIPTION = 1024;
const LEVELS = { off: "none", warn: "warning", error: "error" } as const;

/** In a message, `[text](target)` is a link, and a brace starts a placeholder unless it is doubled. */
function plain(text: string): { readonly text: string } {
  return {
    text: visible(text)
      .replace(/\[([^[\]]*)\]\(/g, "\\[$1\\](")
      .replace(/[{}]/g, "$&$&"),
  };
}

/** Holds as many findings as GitHub takes, the worst first. */
export function renderSarif(result: CheckResult): string {
  const findings = problemsOf(result).flat();
  for (let most = MOST_RESULTS; ; most = Math.floor(most * 0.75)) {
    const log = renderJson(logOf(result, findings.slice(0, most)));
    if (most === 0 || Buffer.byteLength(log) <= MOST_BYTES || gzipSync(log).length <= MOST_BYTES) return log;
  }
}

function logOf(result: CheckResult, findings: readonly Finding[]): object {
  const location = (file: string, region?: object): object => ({
    artifactLocation: {
      uri: fromRepository(result, file).split("/").map(encodeURIComponent).join("/"),
      uriBaseId: "%SRCROOT%",
    },
    region,
  });
  const results = findings.map((finding) => {
    const { rule, severity, message, file, line, column, endLine, endColumn, related } = finding;
    return {
      ruleId: rule,
      ruleIndex: RULES.findIndex(({ name }) => name === rule),
      level: LEVELS[severity],
      message: plain(message),
      locations: [{ physicalLocation: location(file, { startLine: line, startColumn: column, endLine, endColumn }) }],
      relatedLocations: related.map((other, id) => ({
        id,
        // A place in an assembly has no line.
        physicalLocation: location(
          other.file,
          other.line > 0 ? { startLine: other.line, startColumn: other.column } : undefined,
        ),
        message: plain(other.message),
      })),
      partialFingerprints: { "anoninspect/v1": fingerprintInRepository(result, finding) },
    };
  });
  const rules = RULES.map(({ name, summary, help, severity }) => ({
    id: name,
    shortDescription: plain(summary),
    fullDescription: { text: plain(`${summary} ${help}`).text.slice(0, LONGEST_DESCRIPTION) },
    help: plain(help),
    defaultConfiguration: { enabled: severity !== "off", level: LEVELS[severity] },
  }));
  const faults = (result.unread ?? []).map(({ file, line, column, message }) => ({
    level: "error",
    message: plain(message),
    locations: [
      { physicalLocation: location(file, line === undefined ? undefined : { startLine: line, startColumn: column }) },
    ],
  }));
  const cut = result.findings.length - findings.length;
  const notices = [
    ...(cut > 0 ? [`${count(cut, "finding")} left out, to keep to GitHub's limits.`] : []),
    ...caveatsOf(result),
  ];
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "anoninspect", version: VERSION, rules } },
        columnKind: "utf16CodeUnits",
        invocations: [
          {
            executionSuccessful: faults.length === 0,
            toolExecutionNotifications: [
              ...faults,
              ...notices.map((text) => ({ level: "warning", message: plain(text) })),
            ],
          },
        ],
        results,
      },
    ],
  };
}
