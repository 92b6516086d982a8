import type { InspectOptions } from "../../inspect/options.js";
import type { Severity } from "../../model/gate/config.js";

export interface CheckOptions extends InspectOptions {
  /** A configuration file, in place of the nearest one. */
  readonly config?: string;
  /** Severities, over those of the configuration. */
  readonly rules?: Readonly<Record<string, Severity>>;
  readonly maxWarnings?: number;
  /** A git ref. Only what was added since the merge base with it is reported. */
  readonly since?: string;
  /** A baseline file in place of the usual one, or false for none. */
  readonly baseline?: string | false;
  /**
   * `update` accepts every finding, and `prune` drops only the stale entries: both keep the baseline's version.
   * `upgrade` accepts the advisory findings, and moves the baseline and the configuration to the newest version.
   */
  readonly writeBaseline?: "update" | "prune" | "upgrade";
}
