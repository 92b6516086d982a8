import { castMismatch } from "./cast-mismatch.js";
import { contractMismatch } from "./contract-mismatch.js";
import { duplicateShape } from "./duplicate-shape.js";
import { exportedAnonymous } from "./exported-anonymous.js";
import { memberOrder } from "./member-order.js";
import { mustMatch } from "./must-match.js";
import { namedTwin } from "./named-twin.js";
import { requiredMembers } from "./required-members.js";
import type { Rule } from "./rule.js";
import { shapeDrift } from "./shape-drift.js";
import { unusedIgnore } from "./unused-ignore.js";

export const RULES: readonly Rule[] = [
  castMismatch,
  contractMismatch,
  mustMatch,
  requiredMembers,
  duplicateShape,
  shapeDrift,
  namedTwin,
  memberOrder,
  exportedAnonymous,
  unusedIgnore,
];
