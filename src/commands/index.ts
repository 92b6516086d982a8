import type { Command } from "commander";
import { check } from "./check.js";
import { collisions } from "./collisions.js";
import { contracts } from "./contracts.js";
import { diff } from "./diff.js";
import { dump } from "./dump.js";
import { extract } from "./extract.js";
import { files } from "./files.js";
import { init } from "./init.js";
import { list } from "./list.js";
import { report } from "./report.js";
import { show } from "./show.js";
import { snapshot } from "./snapshot.js";

export const COMMANDS: readonly Command[] = [
  list,
  show,
  dump,
  collisions,
  contracts,
  diff,
  check,
  extract,
  report,
  snapshot,
  files,
  init,
];
