import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { median } from "../../src/analysis/statistics.js";
import { shippedPath } from "../../src/base/shipped.js";
import { scratch } from "../harness.js";
import type { Row } from "../harness.js";

const REPEATS = 15;
const BRINGUP = shippedPath("runcards", "bringup.yml");
const QCAL = shippedPath("bin", "qcal.js");
const BARE_NODE = ["-e", "0"];

function seconds(args: readonly string[]): number {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  if (status !== 0) throw new Error(`node ${args.join(" ")} failed: ${stderr}`);
  return (performance.now() - start) / 1000;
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

/** The two take turns, because a shared machine's speed drifts. */
function row(work: string, args: string[], beside: string[], most?: number): Row {
  const turns = Array.from({ length: REPEATS }, () => [seconds(args), seconds(beside)]);
  const time = median(turns.map(([own]) => own!));
  const ratio = time / median(turns.map(([, other]) => other!));
  return {
    work,
    measured: `${ratio.toFixed(1)}x (${(1000 * time).toFixed(0)} ms)`,
    ...(most && { target: `within ${most}x`, met: ratio <= most }),
  };
}

export async function measure(): Promise<Row[]> {
  const validate = (runcard: string): string[] => [QCAL, "validate", runcard];
  return [
    row("qcal --version, beside node -e 0", [QCAL, "--version"], BARE_NODE, 2),
    row("qcal validate of three actions, beside the same", validate(cardOf(3)), BARE_NODE, 5),
    row(
      "of bringup.yml with numbers for expressions",
      validate(bringupWithoutExpressions()),
      BARE_NODE,
      5,
    ),
    row("of bringup.yml", validate(BRINGUP), BARE_NODE),
    row("of 1,000 actions, beside 100", validate(cardOf(1000)), validate(cardOf(100)), 11),
  ];
}
