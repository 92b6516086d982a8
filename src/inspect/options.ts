import type { Progress } from "../model/progress.js";
import type { Selection } from "../workspace/plan.js";
import type { Pool } from "./pool/pool.js";

export interface PackageWork {
  readonly path: string;
  readonly files: number;
  /** How many of the files had to be looked at. Undefined if the cache answered. */
  readonly analysed: number | undefined;
  /** False if the cache answered, or if the package holds nothing that needs a type. */
  readonly needsProgram: boolean;
}

/** What every function that takes targets accepts. */
export interface InspectOptions extends Selection {
  /** The folder that targets are relative to. Defaults to the current one. */
  readonly cwd?: string;
  /** `false` neither reads nor writes the cache. */
  readonly cache?: boolean;
  readonly cacheDir?: string;
  /** How many packages to analyse at once. By default this follows the cores and the amount of work. */
  readonly jobs?: number;
  /** Keeps the compiler loaded, and what it has parsed, from one call to the next. */
  readonly pool?: Pool;
  readonly onProgress?: (progress: Progress) => void;
  /** Told, before the compiler starts, how many packages the cache could not answer for. */
  readonly onAnalysis?: (packages: number) => void;
  /** Told of each package that was read from source, in order. */
  readonly onPackage?: (work: PackageWork) => void;
}
