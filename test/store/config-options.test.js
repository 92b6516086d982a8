import { expect, test } from "vitest";
import { readConfig } from "../../dist/store/config.js";
import { project } from "../support/project.js";

test("options that are given in place of a severity are refused with the way to give them", async () => {
  const folder = project({ "anoninspect.json": { rules: { "named-twin": { severity: "error", minMembers: 3 } } } });
  await expect(readConfig(`${folder}/anoninspect.json`)).rejects.toThrow('Give options as ["error", { … }].');
});
