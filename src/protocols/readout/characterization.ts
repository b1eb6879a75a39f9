import { fitDiscriminator } from "../../analysis/discriminator.js";
import type { Cloud, Discriminator } from "../../analysis/discriminator.js";
import { binomialError, mean } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import { believed, column } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import { copied, defineProtocol } from "../protocol.js";
import type { Criterion, Results } from "../protocol.js";
import { longTable } from "../shared/arrays.js";
import { doubtful, firstOf, percent } from "../shared/criteria.js";
import { selectRows } from "../shared/response.js";
import { FIDELITIES, assignsWell, fidelityResults } from "./classification.js";
import { assignmentMatrix, boundaryLine, cloudPlot, enoughShots, prepare } from "./clouds.js";
import {
  DELAY,
  assignmentFidelityOf,
  classify,
  contrastOf,
  measureTwice,
  qndOf,
} from "./repeated.js";
import type { ByState } from "./repeated.js";

/** Qibocal stores the platform's angle and threshold with the data. */
type Characterized = Dataset<{ angle?: number; threshold?: number }>;

interface Characterization {
  /** The best discriminator for these shots, and the one that assigned them. */
  readonly best: Discriminator;
  readonly used: Discriminator;
  readonly first: ByState<Float64Array>;
  readonly second: ByState<Float64Array>;
}

/** A new classification would gain more assignment fidelity than this. */
const MAX_STALE_LOSS = 0.02;
/** Planck's constant over Boltzmann's, K/Hz. */
const KELVIN_PER_HZ = 4.799243e-11;
/** A population within this many errors of zero has no temperature to speak of. */
const WARM_SIGMAS = 3;

/** Both measurements of one prepared state, shot by shot. The tables are `<state>/<measurement>`. */
function shotsOf(dataset: Characterized, state: number): [first: Cloud, second: Cloud] {
  const [i, q, i2, q2] = [0, 1]
    .map((measurement) => longTable(dataset, `${state}/${measurement}`))
    .flatMap((each) => [column(each, "i"), column(each, "q")]);
  const kept = selectRows({ i: i!, q: q!, i2: i2!, q2: q2! }, (row) =>
    Number.isFinite(i![row]! + q![row]! + i2![row]! + q2![row]!),
  );
  return [
    { i: kept.i!, q: kept.q! },
    { i: kept.i2!, q: kept.q2! },
  ];
}

function characterize(dataset: Characterized): Characterization {
  const [ground, excited] = [shotsOf(dataset, 0), shotsOf(dataset, 1)];
  const best = fitDiscriminator(enoughShots(ground[0]), enoughShots(excited[0]));
  const angle = believed(dataset).iq_angle ?? dataset.parameters.angle ?? best.angle.value;
  const threshold =
    believed(dataset).threshold ?? dataset.parameters.threshold ?? best.threshold.value;
  const first = classify([ground[0], excited[0]], angle, threshold);
  const used = {
    ...best,
    angle: { value: angle, error: 0 },
    threshold: { value: threshold, error: 0 },
    assignmentFidelity: assignmentFidelityOf(first),
  };
  return { best, used, first, second: classify([ground[1], excited[1]], angle, threshold) };
}

/** Noise misreads the two measurements independently. A qubit that is really in 1 correlates them. */
function excitedAtRest({ first, second }: Characterization): Estimate {
  const both = mean(first[0].map((bit, shot) => bit * second[0][shot]!));
  const contrasts = contrastOf(first) * contrastOf(second);
  const covariance = (both - mean(first[0]) * mean(second[0])) / contrasts;
  // With p at rest, a pi pulse gives contrasts of 1 - 2p each, and the covariance is p (1 - p).
  const value = (1 - 1 / Math.sqrt(1 + 4 * covariance)) / 2;
  return { value, error: binomialError(both, first[0].length) / Math.abs(contrasts) };
}

function thermalResults(fit: Characterization, frequency: number | undefined): Results {
  const { value, error } = excitedAtRest(fit);
  if (!Number.isFinite(value + error)) return {};
  const thermal_population = { value, error, unit: "" } as const;
  if (frequency === undefined || value < WARM_SIGMAS * error) return { thermal_population };
  const exponent = Math.log((1 - value) / value);
  const kelvin = (KELVIN_PER_HZ * frequency) / exponent;
  const kelvinError = (kelvin * error) / (exponent * value * (1 - value));
  return {
    thermal_population,
    effective_temperature: { value: kelvin, error: kelvinError, unit: "K" },
  };
}

const thresholdHolds: Criterion<Characterization> = ({ best, used }) => {
  const [now, possible] = [used, best].map((each) => each.assignmentFidelity.value) as [
    number,
    number,
  ];
  if (possible - now <= MAX_STALE_LOSS) return undefined;
  return doubtful(
    `the platform's threshold misassigns ${percent(1 - now)} of the shots, and a new one ${percent(1 - possible)}: run single_shot_classification`,
  );
};

export const readoutCharacterization = defineProtocol({
  name: "readout_characterization",
  description: "Two readouts in a row: assignment fidelity, QND and the population at rest.",
  parameters: DELAY,
  acquire: async (context) => {
    const { qubit, parameters } = context;
    const [delay] = context.onGrid([parameters.delay]);
    const tables: Record<string, Table> = {};
    for (const state of [0, 1]) {
      const readings = await context.sweepAll({
        schedule: () => [prepare(qubit, state), measureTwice(qubit, delay!)],
        read: "shots",
      });
      readings.forEach((reading, measurement) => (tables[`${state}/${measurement}`] = reading));
    }
    return tables;
  },
  fit: (dataset) => characterize(dataset as Characterized),
  results: (fit, dataset) => ({
    ...fidelityResults(fit.used.assignmentFidelity),
    qnd: { ...qndOf(fit.first, fit.second), unit: "" },
    ...thermalResults(fit, believed(dataset).drive_frequency),
  }),
  criteria: [
    firstOf<Characterization, unknown>(
      ({ best }, dataset) => assignsWell(best, dataset),
      thresholdHolds,
    ),
  ],
  updates: (results) => copied(results, FIDELITIES),
  figures: (dataset, fit) => {
    const clouds = [0, 1].map((state) => shotsOf(dataset as Characterized, state)[0]);
    if (!fit) return [cloudPlot(clouds)];
    const shares = (bits: ByState<Float64Array>): number[][] =>
      bits.map((each) => [1 - mean(each), mean(each)]);
    return [
      cloudPlot(clouds, [boundaryLine(fit.used)]),
      assignmentMatrix(shares(fit.first), "First readout"),
      assignmentMatrix(shares(fit.second), "Second readout"),
    ];
  },
});
