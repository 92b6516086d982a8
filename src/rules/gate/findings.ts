import type { Finding } from "../../model/gate/finding.js";
import { hash } from "../../model/hash.js";
import { extractCommand } from "../../model/printed-commands.js";
import { shellWord, visible } from "../../model/text.js";
import type { Gated } from "../rule.js";
import { baselineKey } from "./match-baseline.js";

/** The public form of those violations that are `fresh`. `scope` is what a fix needs to read the same files. */
export function findingsOf(all: readonly Gated[], fresh: ReadonlySet<Gated>, scope: readonly string[]): Finding[] {
  const seen = new Map<string, number>();
  return all.flatMap((violation): Finding | [] => {
    const { rule, severity, id, message, related, advisory } = violation;
    const { file, line, column, endLine, endColumn } = violation.at;
    // Equal fingerprints would collapse into one entry, so copies in one file are numbered.
    const key = baselineKey({ file, rule, id });
    const ordinal = seen.get(key) ?? 0;
    seen.set(key, ordinal + 1);
    if (!fresh.has(violation)) return [];
    const fix = fixOf(violation, scope);
    return {
      rule,
      severity,
      ...(advisory && { advisory }),
      package: violation.package.name,
      file,
      line,
      column,
      endLine,
      endColumn,
      message: visible(fix === undefined ? message : `${message.replace(/\.$/, "")}: ${fix}`),
      fingerprint: hash(`${key} ${ordinal}`),
      group: hash(`${rule} ${violation.group}`),
      related,
      ...(fix !== undefined && { fix }),
    };
  });
}

function fixOf({ fix, extract }: Gated, scope: readonly string[]): string | undefined {
  return fix ? fix(scope).map(shellWord).join(" ") : extract && extractCommand(extract, scope);
}
