const MiB = 1024 * 1024;

/** Input past one of these is refused. docs/limits.md explains each. */
export const LIMITS = {
  fileBytes: 8 * MiB,
  /** Object literals and inline types inside one another. */
  nesting: 100,
  members: 20_000,
  /** Object literals and inline types in one file. */
  braces: 100_000,
  archiveBytes: 512 * MiB,
  snapshotBytes: 256 * MiB,
} as const;

/** A member type past one of these is cut, and its shape is incomplete. */
export const CUT = { depth: 40, nodes: 5_000 } as const;

export function mebibytes(bytes: number): string {
  return `${Math.ceil((bytes / MiB) * 10) / 10} MiB`;
}
