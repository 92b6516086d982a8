/** Equal for `userId`, `userID` and `user_id`. A leading `_` or `$` means something, and stays. */
export function plainSpelling(name: string): string {
  return name.replace(/(?<=[^_\d-])[_-]+|(?<=\d)[_-]+(?=[^_\d-])/g, "").toLowerCase();
}

/** Short names that are one letter apart are different words, as `min` and `mix` are. */
export const SHORTEST_TYPO = 6;
