/** What every format of the gate's result has in common. */
import path from "node:path";
import type { Finding } from "../../model/gate/finding.js";
import { hash } from "../../model/hash.js";
import { groupBy } from "../../model/order.js";
import type { CheckResult } from "../../results/check.js";
import { RULES } from "../../rules/index.js";

/** The findings of one problem. */
export type Problem = readonly [Finding, ...Finding[]];

/** The worst first: errors, then by rule, then the most widespread. */
export function problemsOf({ findings }: CheckResult): Problem[] {
  const rank = ([{ severity, rule }]: Problem): number =>
    (severity === "error" ? 0 : RULES.length) + RULES.findIndex(({ name }) => name === rule);
  return [
    ...groupBy(
      findings,
      ({ group, severity, advisory = false, message }) => `${group} ${severity} ${advisory} ${message}`,
    ).values(),
  ].sort((a, b) => rank(a) - rank(b) || b.length - a.length);
}

/** The message less the command at its end, for formats that set the command apart. */
export function withoutFix({ message, fix }: Finding): string {
  return fix !== undefined && message.endsWith(`: ${fix}`) ? `${message.slice(0, -fix.length - 2)}.` : message;
}

/** From the root of the repository, which is where CI systems start their paths. */
export function fromRepository({ repositoryPath }: CheckResult, file: string): string {
  return path.posix.join(repositoryPath, file);
}

/** Jobs that check different folders report together, and two of those may have one finding in files of one name. */
export function fingerprintInRepository({ repositoryPath }: CheckResult, { fingerprint }: Finding): string {
  return repositoryPath === "." ? fingerprint : hash(`${repositoryPath} ${fingerprint}`);
}
