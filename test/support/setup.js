import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import fc from "fast-check";
import { afterAll } from "vitest";
import { pool, removeProjects } from "./project.js";

fc.configureGlobal({ seed: 20261220 });

const cache = mkdtempSync(path.join(tmpdir(), "anoninspect-test-cache-"));
process.env.ANONINSPECT_CACHE_DIR = cache;

afterAll(async () => {
  await pool.close();
  removeProjects();
  rmSync(cache, { recursive: true, force: true });
});
