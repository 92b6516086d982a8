import { locate } from "../../model/table/table.js";
import { someOf } from "../../model/text.js";
import type { CheckResult } from "../../results/check.js";
import { code, withinComment } from "../markdown.js";
import { fromRepository, problemsOf, withoutFix } from "./problems.js";
import { summaryOf } from "./summary.js";

export function renderMarkdown(result: CheckResult): string {
  const items = problemsOf(result).map((problem) => {
    const [first] = problem;
    const places = problem.map((finding) => code(locate({ ...finding, file: fromRepository(result, finding.file) })));
    return [
      `- **${first.severity === "error" ? "error" : "warning"}** ${first.rule}: ${code(withoutFix(first))}`,
      `  - at ${someOf(places, 5)}`,
      ...(first.fix === undefined ? [] : [`  - fix: ${code(first.fix)}`]),
    ].join("\n");
  });
  return withinComment(["### anoninspect check\n", `${summaryOf(result, code).join("\n")}\n`, ...items]);
}
