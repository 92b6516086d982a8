import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { check } from "../../dist/index.js";
import { fast, project } from "../support/project.js";
import { LAYOUTS } from "./layouts.js";

const BASELINES = JSON.parse(readFileSync(new URL("layout-baselines.json", import.meta.url), "utf8"));

test.for(Object.keys(LAYOUTS))("a released baseline accepts what it accepted: %s", async (name) => {
  const folder = project({ ...LAYOUTS[name], "anoninspect-baseline.json": BASELINES[name] });
  const { passed, baseline } = await check(folder, { ...fast, maxWarnings: 0 });
  const accepted = BASELINES[name].entries.reduce((sum, { count }) => sum + count, 0);
  expect(accepted).toBeGreaterThanOrEqual(4);
  expect({ passed, stale: baseline.stale, accepted: baseline.accepted }).toEqual({ passed: true, stale: [], accepted });
});
