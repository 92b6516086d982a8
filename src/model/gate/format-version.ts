/**
 * The version of a configuration or a baseline. It says which kinds of finding its author has agreed to be gated on:
 * those that came with a later version are advisory, which is to say that they are shown and fail nothing.
 */
export type FormatVersion = 1 | 2;

export const NEWEST_FORMAT = 2 satisfies FormatVersion;

/** Undefined where there is no such file in use. */
export interface FormatVersions {
  readonly config?: FormatVersion;
  readonly baseline?: FormatVersion;
}
