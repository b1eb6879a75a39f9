import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { createDriver } from "../../src/drivers/create.js";
import { createCatalogue } from "../../src/protocols/catalogue.js";
import { loadPlan } from "../../src/runcard/load.js";
import { rehearsePlan } from "../../src/runcard/rehearsal.js";
import { temporaryFolder } from "../support/folders.js";

async function rehearsed(result: string) {
  const file = join(temporaryFolder(), "card.yml");
  writeFileSync(
    file,
    `- operation: ramsey
  expect:
    ${result}: { min: 1 }
  parameters:
    delay_between_pulses_start: 0
    delay_between_pulses_end: 4000
    delay_between_pulses_step: 100
`,
  );
  const plan = await loadPlan(file, { catalogue: createCatalogue(), platform: "mock" });
  return rehearsePlan(plan, (await createDriver(plan.platform)).capabilities);
}

it("refuses a misspelt result at its line, before anything runs", async () => {
  await expect(rehearsed("frequncy")).rejects.toThrow(/card.yml:3:5: .*Did you mean "frequency"/);
  await expect(rehearsed("fringe")).resolves.toHaveLength(1);
});
