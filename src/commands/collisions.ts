import type { CollisionFilter } from "../api/collisions.js";
import { atLeast, defineCommand, listOf, TARGETS, type SharedFlags } from "./shared.js";

const KINDS = ["duplicate", "order", "conflict", "near-miss", "twin", "name-clash"] as const;

/** Up to this many files, counting the minor collisions takes a moment, and they may be all that there is to show. */
const FEW_FILES = 200;

interface Flags extends SharedFlags, Omit<CollisionFilter, "kinds"> {
  readonly kind?: CollisionFilter["kinds"];
  readonly all?: boolean;
  readonly limit?: number;
}

export const collisions = defineCommand("collisions", {
  summary: "shapes that repeat, disagree or nearly match",
  description:
    "Reports shapes that collide, within and across packages, ranked by what fixing them would save. JSON is always whole.",
  examples: [
    ["collisions", "the ten most worth fixing"],
    ["collisions --kind conflict,near-miss --min-packages 2", "where packages have drifted apart"],
  ],
})
  .argument("[targets...]", TARGETS)
  .option("-k, --kind <kinds>", `only these kinds: ${KINDS.join(", ")}`, listOf(KINDS))
  .option("--min-members <n>", "only shapes with this many members or more (default: 2)", atLeast(1))
  .option("--min-sites <n>", "only duplicates with this many sites or more (default: 2)", atLeast(2))
  .option("--min-packages <n>", "only collisions across this many packages or more", atLeast(1))
  .option("--limit <n>", "show this many (default: 10)", atLeast(0))
  .option("--all", "show every collision, minor ones too, with every site")
  .action(async (targets: string[], flags: Flags) => {
    const [{ Terminal }, api, { renderCollisions }] = await Promise.all([
      import("./terminal.js"),
      import("../api/collisions.js"),
      import("../render/collisions.js"),
    ]);
    const terminal = new Terminal(flags);
    const listNameClashes = flags.kind?.includes("name-clash");
    const minorUpTo = flags.all || listNameClashes || flags.format === "json" ? undefined : FEW_FILES;
    const result = await terminal.run((options) =>
      api.collisions(targets, { ...flags, ...options, kinds: flags.kind, minorUpTo }),
    );
    terminal.warnAbout(result.diagnostics);
    const view = {
      all: flags.all,
      limit: flags.limit,
      listNameClashes,
      targets,
      files: flags,
    };
    terminal.printResult(result, (_, style) => renderCollisions(result, view, style));
  });
