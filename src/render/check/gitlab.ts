import { hash } from "../../model/hash.js";
import { visible } from "../../model/text.js";
import type { CheckResult } from "../../results/check.js";
import { renderJson } from "../json.js";
import { fingerprintInRepository, fromRepository } from "./problems.js";

export function renderGitlab(result: CheckResult): string {
  const faults = (result.unread ?? []).map(({ code, file, line = 1, message }) => ({
    description: visible(message),
    check_name: code,
    fingerprint: hash(`${code} ${fromRepository(result, file)}`),
    severity: "blocker",
    location: { path: fromRepository(result, file), lines: { begin: line } },
  }));
  const findings = result.findings.map((finding) => ({
    description: finding.message,
    check_name: finding.rule,
    fingerprint: fingerprintInRepository(result, finding),
    severity: finding.severity === "error" ? "major" : finding.advisory ? "info" : "minor",
    location: { path: fromRepository(result, finding.file), lines: { begin: finding.line } },
  }));
  return renderJson([...faults, ...findings]);
}
