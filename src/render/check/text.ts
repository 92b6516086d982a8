import { locate } from "../../model/table/table.js";
import { count, digits, visible } from "../../model/text.js";
import type { CheckResult } from "../../results/check.js";
import { fit, wrap, type Style } from "../style.js";
import { problemsOf, withoutFix, type Problem } from "./problems.js";
import { sentencesOf } from "./summary.js";

const MOST_PROBLEMS = 20;
const MOST_SITES = 5;
const MOST_RELATED = 3;
const MOST_STALE = 5;

export function renderText(result: CheckResult, style: Style, all: boolean): string {
  const { chalk, width } = style;
  const problems = problemsOf(result);
  const shown = all ? problems : problems.slice(0, MOST_PROBLEMS);
  const hidden =
    problems.length > shown.length
      ? [`${count(problems.length - shown.length, "more problem")} not shown: use --all.`]
      : [];
  const stale = (result.baseline?.stale ?? [])
    .slice(0, all ? Infinity : MOST_STALE)
    .map(({ file, rule, subject }) => chalk.dim(fit(visible(`stale  ${rule}  ${file}  ${subject}`), width)));
  const [verdict, ...rest] = sentencesOf(result);
  const closing = [
    (result.passed ? chalk.green : chalk.red)(verdict?.text),
    ...hidden.flatMap((line) => wrap(line, width)),
    ...rest.flatMap(({ text, command }) => [...wrap(text, width), ...(command === undefined ? [] : [`  ${command}`])]),
  ];
  const blocks = [...shown.map((problem) => problemLines(problem, style, all)), stale, closing];
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}

function problemLines(problem: Problem, { chalk, width }: Style, all: boolean): string[] {
  const [first] = problem;
  const own = new Set(problem.map(locate));
  const sites = all || problem.length <= MOST_SITES + 1 ? problem : problem.slice(0, MOST_SITES);
  const related = first.related.filter((other) => !own.has(locate(other))).slice(0, all ? Infinity : MOST_RELATED);
  return [
    `${first.severity === "error" ? chalk.red.bold("error") : chalk.yellow.bold("warning")} ${chalk.dim(first.advisory ? `${first.rule} (advisory)` : first.rule)}`,
    ...wrap(withoutFix(first), width, "  "),
    // A place is never cut short: terminals and editors follow it.
    ...sites.map((finding) => `    ${chalk.cyan(visible(locate(finding)))}`),
    ...(problem.length > sites.length ? [chalk.dim(`    and ${digits(problem.length - sites.length)} more`)] : []),
    ...related.map((other) => chalk.dim(`    ${visible(`${locate(other)}  ${other.message}`)}`)),
    ...(first.fix === undefined ? [] : [`  ${chalk.green(visible(first.fix))}`]),
  ];
}
