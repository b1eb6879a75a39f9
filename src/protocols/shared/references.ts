import { groupOf, selectPoints, whiteNoise } from "../../analysis/points.js";
import { median, standardDeviation } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import type { Context } from "../context.js";
import { believed } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import type { Criterion } from "../protocol.js";
import { bad, percent, remedy } from "./criteria.js";
import { response } from "./response.js";
import type { Response } from "./response.js";

/** This many repeats outvote a glitch, and show the scatter of a raw signal. */
export const SURE_REPEATS = 3;

/**
 * The tables `ground` and `excited`: the qubit at rest and after a pi pulse. They tell a fit the
 * size and sign of a full swing where the sweep itself shows only a small part of one. `swept`
 * names the sweep's column, which here only counts the repeats.
 */
export async function acquireReferences(
  context: Context<unknown>,
  swept: string,
  repeats = 1,
): Promise<{ ground: Table; excited: Table }> {
  const { qubit } = context;
  const axes = { [swept]: Float64Array.from({ length: repeats }, (_, repeat) => repeat) };
  return {
    ground: await context.sweep({ axes, schedule: () => [qubit.measure()] }),
    excited: await context.sweep({ axes, schedule: () => [qubit.rx(), qubit.measure()] }),
  };
}

export interface Levels {
  /** The response halfway between the two states. */
  readonly middle: Estimate;
  /** State 1's response minus state 0's. */
  readonly swing: Estimate;
}

/** The response of the tables, and the references' levels on the same axis if there are any. */
export function referencedResponse(
  dataset: Pick<Dataset<{ nshots?: number }>, "tables" | "parameters">,
  swept: string,
  tables: readonly string[] = ["main"],
): { points: Response; levels?: Levels } {
  const all = response(dataset, swept, { tables: [...tables, "ground", "excited"] });
  const points = {
    ...selectPoints(all, (row) => all.group![row]! < tables.length),
    axis: all.axis,
  };
  const [ground, excited] = [groupOf(all, tables.length), groupOf(all, tables.length + 1)];
  if (ground.y.length === 0 || excited.y.length === 0) return { points };
  // The sweep shows a raw signal's noise better than a few repeats do, unless it swings fast.
  const repeatScatter = Math.hypot(standardDeviation(ground.y), standardDeviation(excited.y));
  const scatter = Math.min(whiteNoise(points.y) || Infinity, repeatScatter);
  const noise = [ground, excited].map(({ error }) => (error ? median(error) : scatter));
  const error = Math.hypot(...noise) / Math.sqrt(ground.y.length);
  const [low, high] = [median(ground.y), median(excited.y)];
  return {
    points,
    levels: {
      middle: { value: (low + high) / 2, error: error / 2 },
      swing: { value: high - low, error },
    },
  };
}

const MIN_SWING_SIGMAS = 10;
/** Of the swing that the platform's readout fidelity promises. */
const MIN_SWING_SHARE = 0.6;

/** The pi pulse changes the readout, and by about as much as it used to. */
export const piPulseShows: Criterion<{ readonly levels?: Levels }> = ({ levels }, dataset) => {
  if (!levels) return undefined;
  const { value, error } = levels.swing;
  if (!(Math.abs(value) > MIN_SWING_SIGMAS * error)) {
    return bad(
      "a pi pulse does not change the readout: check the drive and the readout",
      remedy("shots", 4),
    );
  }
  const promised = dataset.tables.ground?.prob ? believed(dataset).readout_fidelity : undefined;
  if (promised === undefined || value >= MIN_SWING_SHARE * promised) return undefined;
  return bad(
    `a pi pulse excites only ${percent(value / promised)} of the shots: recalibrate the frequency, the pi pulse and the threshold`,
  );
};
