import { createRequire } from "node:module";

// Importing `node:fs` for this would load its streams and promises, which `--help` has no use for.
export const VERSION = (createRequire(import.meta.url)("../package.json") as { version: string }).version;
