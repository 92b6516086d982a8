import { defineCommand } from "./shared.js";

export const extract = defineCommand("extract", {
  summary: "give a shape a name, and rewrite its sites",
  examples: [],
});
