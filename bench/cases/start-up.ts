import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { shippedPath } from "../../src/base/shipped.js";
import { medianSeconds, scratch } from "../harness.js";
import type { Row } from "../harness.js";

const REPEATS = 21;
const BRINGUP = shippedPath("runcards", "bringup.yml");

function seconds(...args: string[]): Promise<number> {
  return medianSeconds(() => {
    const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
    if (status !== 0) throw new Error(`node ${args.join(" ")} failed: ${stderr}`);
  }, REPEATS);
}

function cardOf(actions: number): string {
  const action = `- operation: t1
  parameters:
    delay_before_readout_start: 0
    delay_before_readout_end: 100 us
    delay_before_readout_step: 2 us
`;
  const file = join(scratch, `${actions}-actions.yml`);
  writeFileSync(file, action.repeat(actions));
  return file;
}

function bringupWithoutExpressions(): string {
  const file = join(scratch, "plain-bringup.yml");
  writeFileSync(file, readFileSync(BRINGUP, "utf8").replace(/: [\d.]+ \* t1$/gm, ": 250 us"));
  return file;
}

function row(work: string, ratio: number, most: number): Row {
  return { work, measured: `${ratio.toFixed(1)}x`, target: `within ${most}x`, met: ratio <= most };
}

export async function measure(): Promise<Row[]> {
  const qcal = (...args: string[]): Promise<number> =>
    seconds(shippedPath("bin", "qcal.js"), ...args);
  const node = await seconds("-e", "0");
  const version = await qcal("--version");
  const short = await qcal("validate", cardOf(3));
  const bringup = await qcal("validate", BRINGUP);
  const plain = await qcal("validate", bringupWithoutExpressions());
  const [few, many] = [await qcal("validate", cardOf(100)), await qcal("validate", cardOf(1000))];
  return [
    row("qcal --version, beside node -e 0", version / node, 2),
    row("qcal validate of three actions, beside node -e 0", short / node, 5),
    row("qcal validate bringup.yml with numbers for its expressions", plain / node, 5),
    {
      work: "qcal validate bringup.yml, which has expressions, beside node -e 0",
      measured: `${(bringup / node).toFixed(1)}x (node takes ${(1000 * node).toFixed(0)} ms)`,
    },
    row("qcal validate of 1,000 actions, beside 100", many / few, 11),
  ];
}
