import { describeLeftOut } from "../model/table/file-counts.js";
import { count, visible } from "../model/text.js";
import type { CiStep, InitResult } from "../results/init.js";
import { wrap, type Style } from "./style.js";

const WHERE: Readonly<Record<CiStep["system"], string>> = {
  github: "Add this step to a workflow in .github/workflows, after the dependencies are installed:",
  gitlab: "Add this job to .gitlab-ci.yml:",
  shell: "Run this in CI, after the dependencies are installed:",
};

export function renderInit({ config, baseline, ci, check }: InitResult, { chalk, width }: Style): string {
  const accepted = check.baseline?.accepted ?? 0;
  const kept = (file: string): string => `Kept ${visible(file)}, which was there already.`;
  const prose = (text: string): string[] => wrap(text, width);
  const code = (text: string): string[] =>
    text
      .trimEnd()
      .split("\n")
      .map((line) => `  ${chalk.green(visible(line))}`);
  const blocks = [
    [
      config.written ? `Wrote ${visible(config.file)}.` : kept(config.file),
      baseline.written
        ? `Wrote ${visible(baseline.file)}, which accepts today's ${count(accepted, "finding")} in ${count(check.files.read, "file")}.`
        : kept(baseline.file),
      describeLeftOut(check.files),
    ]
      .filter(Boolean)
      .flatMap(prose),
    baseline.written && accepted > 0
      ? [...prose("To see what was accepted:"), ...code(`${check.command} --no-baseline`)]
      : [],
    check.passed ? [] : [...prose("The check fails with that baseline. To see why:"), ...code(check.command)],
    ci.addDependency === undefined
      ? []
      : [...prose("Make anoninspect a development dependency:"), ...code(ci.addDependency)],
    [
      ...prose(`${config.written || baseline.written ? "Commit what was written. " : ""}${WHERE[ci.system]}`),
      ...code(ci.text),
    ],
  ];
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}
