import type { Candidate } from "../compare/collisions/noise.js";
import type { TypeLookup } from "../compare/types/type-lookup.js";
import type { Severity } from "../model/gate/config.js";
import type { Related } from "../model/gate/finding.js";
import type { Position, Span } from "../model/order.js";
import type { Facets, PackageTable, Table } from "../model/table/table.js";
import type { AssignabilityQuestion, Assignable } from "../model/types/assignability.js";

/** What a rule finds, before severities, ignore comments and the baseline have their say. */
export interface Violation {
  readonly package: PackageTable;
  readonly at: Span;
  /** What is wrong, and what to do. */
  readonly message: string;
  /** Names the violation by content, so that a baseline outlasts edits around it. Never holds a line or a template number. */
  readonly id: string;
  /** A few words for whoever reads the baseline. */
  readonly subject: string;
  /** Violations of one group are one problem, and are shown together. */
  readonly group: string;
  readonly related: readonly Related[];
  /** The words of the command that fixes it. `scope` holds the targets and flags that make a command read the same files. */
  readonly fix?: (scope: readonly string[]) => readonly string[];
  /** Short for a `fix` that runs `extract`: its arguments, less the scope. */
  readonly extract?: readonly string[];
  /** Ids that earlier releases gave to this finding. Their baseline entries accept it. */
  readonly formerIds?: readonly string[];
  /** Rules that reported it in earlier releases. Their baseline entries accept it, and their ignore comments silence it. */
  readonly formerRules?: readonly string[];
  /** A kind of finding that its rule gained with this version of the configuration and baseline. See `Rule.introduced`. */
  readonly introduced?: 2;
  /** It is worth hearing and not worth a failed build, so it is a warning even where its rule is set to `error`. */
  readonly mild?: true;
  /** Not reported. An earlier release did report it, so ignore comments and baseline entries for it are still in use. */
  readonly dormant?: true;
}

/** The code as it was at the merge base, for `check --since`. */
export interface Base {
  /** With the facets of the present table, and paths from the same folder. */
  readonly table: Table;
  /** Where a file of the base is today. Undefined if it was deleted. */
  readonly pathNow: (file: string) => string | undefined;
}

/** How much of the workspace a run has read. A package is referred to by its name or its folder. */
export interface Reach {
  readonly whole: boolean;
  /** The run is on snapshots, and has one of every member of the workspace. */
  readonly wholeFromSnapshots: boolean;
  readonly packagesNamed: (reference: string) => readonly PackageTable[];
  /** The workspace has such a package, and the run has read none or only a part of it. */
  readonly isLeftOut: (reference: string) => boolean;
}

export interface RuleContext<Options> {
  readonly table: Table;
  readonly base?: Base;
  readonly reach: Reach;
  /** Reports, by the `subject` that its violation would have, something configured that this run cannot judge. */
  readonly skip: (subject: string) => void;
  /** The complete shapes that could collide. `surveyOf` narrows them to those that matter. */
  readonly candidates: readonly Candidate[];
  readonly options: Options;
  /** Whether a `must-match` pair names this type of the package. */
  readonly keptInStep: (pkg: PackageTable, name: string) => boolean;
  /** Looks inside named types. Needs the `surface` facet. */
  readonly lookup: TypeLookup;
  /** Throws where only a snapshot is there. */
  readonly assignability: (questions: readonly AssignabilityQuestion[]) => Promise<Assignable[]>;
}

export interface Rule<Options extends object = object> {
  readonly name: string;
  readonly summary: string;
  /** Why it matters, and what to do. */
  readonly help: string;
  readonly severity: Severity;
  /** The version of the configuration and baseline that it came with. Under an older one, its findings fail nothing. */
  readonly introduced?: 2;
  /** Where that rule reports the same place, this one does not. */
  readonly yieldsTo?: string;
  readonly defaults: Options;
  /** False while it has been given nothing to check. */
  isConfigured?(options: Options): boolean;
  /** What it needs beyond inline types and their twins in the same package. Each facet costs time. */
  needs(packages: number, options: Options): Partial<Facets>;
  run(context: RuleContext<Options>): Violation[] | Promise<Violation[]>;
}

/** A finding lists this many of its related sites. Each of them has a finding of its own. */
export const MOST_RELATED = 10;

export function relatedTo(all: readonly Position[], self: Position | undefined, message: string): Related[] {
  return all
    .slice(0, MOST_RELATED + 1)
    .filter((other) => other !== self)
    .slice(0, MOST_RELATED)
    .map(({ file, line, column }) => ({ file, line, column, message }));
}

export interface Gated extends Violation {
  readonly rule: string;
  readonly severity: "warn" | "error";
  /** It is newer than the configuration or the baseline, and fails nothing. */
  readonly advisory?: true;
}

export function isReported({ dormant }: Violation): boolean {
  return !dormant;
}
