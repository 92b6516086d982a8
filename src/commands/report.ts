import { defineCommand } from "./shared.js";

export const report = defineCommand("report", { summary: "a browsable report in one HTML file", examples: [] });
