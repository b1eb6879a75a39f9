import { targetOf } from "../../src/platform/platform.js";
import type { Platform } from "../../src/platform/platform.js";
import { acquire } from "../../src/protocols/acquire.js";
import { createCatalogue } from "../../src/protocols/catalogue.js";
import type { Player } from "../../src/protocols/context.js";
import { judge } from "../../src/protocols/judge.js";

const catalogue = createCatalogue();

/** Runs one operation on a `simulated()` chip and judges it. `written` maps parameters to updates. */
export async function calibrate(
  { platform, play }: { platform: Platform; play: Player },
  name: string,
  given: Record<string, unknown>,
  { seed = "test", qubits = ["0"] } = {},
) {
  const operation = catalogue.get(name)!;
  const defaults = Object.entries(operation.protocol.parameters).map(([key, { schema }]) => [
    key,
    schema.default,
  ]);
  const parameters = { ...Object.fromEntries(defaults), ...given };
  const dataset = await acquire(operation, {
    platform,
    target: targetOf(...qubits),
    parameters,
    seed,
    play,
  });
  const judgement = judge(operation.protocol, dataset);
  return {
    ...judgement,
    dataset,
    reasons: judgement.findings.map(({ reason }) => reason),
    written: Object.fromEntries(judgement.updates.map(({ parameter, to }) => [parameter, to])),
  };
}

/** `<prefix>_start`, `_end` and `_step` for this many points. */
export function sweepOf(prefix: string, start: number, end: number, points: number) {
  return {
    [`${prefix}_start`]: start,
    [`${prefix}_end`]: end,
    [`${prefix}_step`]: (end - start) / points,
  };
}
