import { ts } from "ts-morph";

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

export function replacement(node: ts.Node, text: string): Edit {
  return { start: node.getStart(), end: node.end, text };
}

/** The text from `start` to `end` with the edits made. Of two that overlap, the outer one is made. */
export function applyEdits(text: string, edits: readonly Edit[], start = 0, end = text.length): string {
  const isInsertion = (edit: Edit): number => Number(edit.start === edit.end);
  const ordered = edits.toSorted((a, b) => a.start - b.start || isInsertion(b) - isInsertion(a) || b.end - a.end);
  let result = "";
  let done = start;
  for (const edit of ordered) {
    if (edit.start < done || edit.end > end) continue;
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done, end);
}

export function reparse(file: string, text: string): ts.SourceFile {
  const how = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo };
  return ts.createSourceFile(file, text, how, true);
}
