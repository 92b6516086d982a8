// Controls, line separators, direction overrides and lone surrogates: all that could act on a terminal or mislead a reader.
const ACTIVE = /[\p{Cc}\p{Cs}\u2028\u2029\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]/gu;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Text from inspected code as one inert line. Every name, path and message passes through here before it is shown. */
export function visible(text: string): string {
  return text.replace(
    ACTIVE,
    (char) => SHORT_ESCAPES[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** `1 shape`, `1,200 shapes`. */
export function count(n: number, singular: string, plural = `${singular}s`): string {
  return `${digits(n)} ${n === 1 ? singular : plural}`;
}

export function digits(n: number): string {
  return String(n).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** `a, b, c and 4 more`. */
export function someOf(items: readonly string[], most: number): string {
  const shown = items.slice(0, most).join(", ");
  return items.length > most ? `${shown} and ${digits(items.length - most)} more` : shown;
}

/** One argument of a command that users may paste into a POSIX shell. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${visible(word).replaceAll("'", "'\\''")}'`;
}

/** The ids that text shows: every command takes a prefix. */
export function shortId(id: string): string {
  return id.slice(0, 8);
}
