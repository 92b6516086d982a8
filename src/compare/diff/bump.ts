/** Which part of the version a change calls for, and whether a release has raised it. */
import semver from "semver";
import { isBreak, type ApiChange, type ApiChangeKind } from "../../model/release.js";

export interface Bump {
  /** The part to raise. Below 1.0.0 a break raises `minor`, and below 0.1.0 `patch`. */
  readonly needed: "major" | "minor" | "patch" | "none";
  /** The lowest version that does. */
  readonly least: string | null;
  /** Null where a version is not semver. */
  readonly made: boolean | null;
}

const ADDITIONS: readonly ApiChangeKind[] = [
  "entry-added",
  "export-added",
  "member-added",
  "parameter-added",
  "signature-added",
];
const PARTS = ["major", "minor", "patch"] as const;

/** A package that is gone has no `to`. */
export function bumpFor(
  changes: readonly Pick<ApiChange, "kind" | "verdict">[],
  from: string,
  to: string | null,
): Bump {
  const [old, next] = [semver.parse(from), semver.parse(to)];
  if (changes.length === 0) return { needed: "none", least: old && from, made: true };
  const level = changes.some(isBreak) ? 0 : changes.some(({ kind }) => ADDITIONS.includes(kind)) ? 1 : 2;
  const zeros = !old || old.major > 0 ? 0 : old.minor > 0 ? 1 : 2;
  const needed = PARTS[level + zeros] ?? "patch";
  if (!old || (!next && to !== null)) return { needed, least: null, made: null };
  // A prerelease promises nothing, so any later version may follow it.
  const isPrerelease = old.prerelease.length > 0;
  const least = semver.inc(from, isPrerelease ? "prerelease" : needed) ?? from;
  const made =
    next !== null &&
    (isPrerelease ? semver.gt(next, old) : semver.gte(`${next.major}.${next.minor}.${next.patch}`, least));
  return { needed, least, made };
}
