export interface Progress {
  /** The package being analysed. */
  readonly package: string;
  /** In files, of those packages that the cache could not answer for. */
  readonly done: number;
  readonly total: number;
}
