/** Apart from the code that uses them, whose types would bring the compiler's into the library's. */
export interface ReleaseOptions {
  /** By the letter of the specification: consumers build every exported type, and assign to every mutable member. */
  readonly strict?: boolean;
  /** The file of accepted breaks. Defaults to `anoninspect-breaks.json` in the current folder. */
  readonly accepted?: string;
  /** Writes the breaks that are found to that file. */
  readonly accept?: boolean;
}
