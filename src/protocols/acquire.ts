import { findPair, pairKey } from "../platform/platform.js";
import { Context } from "./context.js";
import type { ContextOptions, Player } from "./context.js";
import type { Dataset } from "./dataset.js";
import type { Operation } from "./protocol.js";

export type AcquireOptions = Omit<ContextOptions<Record<string, unknown>>, "variant">;

/** Measures one target, and keeps with the data all that the fit may know. */
export async function acquire(
  { protocol, variant }: Operation,
  options: AcquireOptions,
): Promise<Dataset> {
  const { target, platform } = options;
  const marks: { placeholder_data?: true } = {};
  const play: Player = async (experiment) => {
    const readings = await options.play(experiment);
    if (readings.some(({ placeholder }) => placeholder)) marks.placeholder_data = true;
    return readings;
  };
  const context = new Context({ ...options, variant, play });
  const pair = findPair(platform.layout, target.qubits);
  return {
    target,
    tables: await protocol.acquire(context),
    parameters: {
      ...options.parameters,
      nshots: context.shots,
      relaxation_time: context.relaxation,
      ...marks,
    },
    qubits: Object.fromEntries(context.qubits.map(({ id, parameters }) => [id, parameters])),
    pair: pair && (platform.parameters.pairs[pairKey(pair)] ?? {}),
    resonatorType: platform.layout.resonator_type,
  };
}
