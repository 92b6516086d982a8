/** What the text and the Markdown of a diff both say, before either lays it out. */
export interface Digest<Entry> {
  readonly sections: readonly Section<Entry>[];
  /** Whole sentences. */
  readonly summary: readonly string[];
}

export interface Section<Entry> {
  readonly title: string;
  readonly entries: readonly Entry[];
}
