import type { CheckResult } from "../../results/check.js";
import { renderJson } from "../json.js";
import { fromRepository } from "./problems.js";

export function renderGitlab(result: CheckResult): string {
  return renderJson(
    result.findings.map(({ message, rule, fingerprint, severity, file, line }) => ({
      description: message,
      check_name: rule,
      fingerprint,
      severity: severity === "error" ? "major" : "minor",
      location: { path: fromRepository(result, file), lines: { begin: line } },
    })),
  );
}
