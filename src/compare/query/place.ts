/** `file:line[:column]`, as a user gives it. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number | undefined;
}

export function parsePlace(what: string): Place | undefined {
  const [, file, line, column] = /^(.+?):(\d+)(?::(\d+))?$/s.exec(what) ?? [];
  return file === undefined
    ? undefined
    : { file, line: Number(line), column: column === undefined ? undefined : Number(column) };
}
