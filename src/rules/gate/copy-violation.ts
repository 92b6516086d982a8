import { describeCopy, type Copy } from "../../compare/declared/copy.js";
import type { Related } from "../../model/gate/finding.js";
import { hash } from "../../model/hash.js";
import { printBriefly } from "../../model/types/print.js";
import { relatedTo, type Violation } from "../rule.js";

/** What the violations about a declaration, schema or union have in common. A declaration is marked by its name alone. */
export function violationAt(copy: Copy): Pick<Violation, "package" | "at" | "subject"> {
  const { package: pkg, at, name, type } = copy;
  const { file, line, column, endLine, endColumn } = at;
  return {
    package: pkg,
    at:
      name === undefined
        ? { file, line, column, endLine, endColumn }
        : { file, line, column, endLine: line, endColumn: column + name.length },
    subject: name === undefined ? printBriefly(pkg.types, type) : describeCopy(copy),
  };
}

export function relatedCopies(copies: readonly Copy[], self: Copy | undefined, message: string): Related[] {
  return relatedTo(
    copies.map(({ at }) => at),
    self?.at,
    message,
  );
}

/** Names a copy in a baseline. An accepted declaration stays accepted while it and its copies change together. */
export function baselineIdOf({ name, family, parts }: Copy): string {
  return hash(JSON.stringify(name === undefined ? [family, parts] : name));
}
