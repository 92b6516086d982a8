import { castMismatch } from "./cast-mismatch.js";
import { contractMismatch } from "./contract-mismatch.js";
import { copyLeftBehind } from "./copy-left-behind.js";
import { duplicateShape } from "./duplicate-shape.js";
import { duplicateType } from "./duplicate-type.js";
import { exportedAnonymous } from "./exported-anonymous.js";
import { memberOrder } from "./member-order.js";
import { mustMatch } from "./must-match.js";
import { namedTwin } from "./named-twin.js";
import { requiredMembers } from "./required-members.js";
import type { Rule } from "./rule.js";
import { shapeDrift } from "./shape-drift.js";
import { typeDrift } from "./type-drift.js";
import { unusedIgnore } from "./unused-ignore.js";

export const RULES: readonly Rule[] = [
  castMismatch,
  contractMismatch,
  mustMatch,
  requiredMembers,
  duplicateShape,
  copyLeftBehind,
  typeDrift,
  shapeDrift,
  duplicateType,
  namedTwin,
  memberOrder,
  exportedAnonymous,
  unusedIgnore,
];
