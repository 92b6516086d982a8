import type { Rule } from "./rule.js";

/** What it reports is left over from the other rules, so `applyIgnores` makes its violations. */
export const unusedIgnore: Rule = {
  name: "unused-ignore",
  summary: "An ignore comment silences nothing.",
  help: "It would silence a new problem unseen. Remove it.",
  severity: "warn",
  defaults: {},
  needs: () => ({}),
  run: () => [],
};
