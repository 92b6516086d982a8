import { defineCommand } from "./shared.js";

export const dump = defineCommand("dump", { summary: "ILAsm listings, one per package", examples: [] });
