/** Sentences that several rules end with. */
import type { Copy } from "../../compare/declared/copy.js";
import type { Tie } from "../../compare/evidence/evidence.js";
import { shortId } from "../../model/text.js";

export function because(tie: Tie | undefined): string {
  return tie ? `, and ${tie.text}` : "";
}

export function nameIt(id: string, hasCommand: boolean): string {
  return hasCommand
    ? "Give it a name."
    : `Choose a name, and give it to the extract command with the id ${shortId(id)}.`;
}

/** For copies that cannot import from one place. */
export function keepInStep(copies: readonly Copy[]): string {
  const [first] = copies;
  const other = copies.find((copy) => copy.package !== first?.package);
  const pair = [first, other].flatMap((copy) =>
    copy?.name === undefined || copy.form === "schema" ? [] : `${copy.package.name}#${copy.name}`,
  );
  const setting = pair.length === 2 ? `: ${JSON.stringify({ left: pair[0], right: pair[1] })}` : "";
  return `They agree today. Share one type, or have check keep them in step, with a must-match pair in anoninspect.json${setting}.`;
}
