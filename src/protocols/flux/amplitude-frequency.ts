import { fitPolynomial } from "../../analysis/polynomial.js";
import type { PolynomialFit } from "../../analysis/polynomial.js";
import { InputError } from "../../base/errors.js";
import { Qubit } from "../../platform/qubit.js";
import type { Context } from "../context.js";
import { UnusableData } from "../dataset.js";
import type { Dataset, Tables } from "../dataset.js";
import { POSITIVE, optional, quantity, qubitId } from "../parameters.js";
import type { ValuesOf } from "../parameters.js";
import { copied, defineProtocol } from "../protocol.js";
import type { Criterion } from "../protocol.js";
import { doubtful, relativeErrorBelow, remedy } from "../shared/criteria.js";
import { played, playedTable } from "../shared/played.js";
import { range } from "../shared/ranges.js";
import { SQUID_CRITERIA, elementName, qubitTunes, squidResults, squidUpdates } from "./arches.js";
import {
  AMPLITUDE,
  detuningPlot,
  fitPulsedArch,
  shiftsOf,
  sweepAmplitude,
  turnsAreCounted,
} from "./detuning.js";
import type { PulsedArch } from "./detuning.js";
import { fitElement, voltsFor } from "./elements.js";
import type { ElementFit } from "./elements.js";
import { blochOf, blochPlot, fluxPulse, mainBloch } from "./quadratures.js";

export const AMPLITUDES = range(
  ["amplitude_min", "amplitude_max", "amplitude_step"],
  "",
  "flux pulse amplitude",
  1,
);

const PARAMETERS = {
  ...AMPLITUDES.parameters,
  duration: quantity("ns", "Length of the flux pulse", POSITIVE),
  crosstalk_qubit: optional(
    qubitId("Sweep this qubit's pulse, to measure its crosstalk on the target"),
  ),
  flux_pulse_amplitude: optional(
    quantity(
      "",
      "The target's own pulse beside crosstalk_qubit's; on the slope of its arch by default",
    ),
  ),
};

type Values = ValuesOf<typeof PARAMETERS> & { nshots?: number };

interface Fit extends PulsedArch {
  readonly parabola: PolynomialFit;
  readonly crosstalk?: ElementFit;
}

/** Flux quanta of the target's own pulse during a crosstalk sweep, unless the action says. */
const CROSSTALK_POINT = 0.15;
/** It includes how far the arch departs from a parabola. */
const MAX_CURVATURE_ERROR = 0.05;
/** A short pulse that has not settled differs from a standing bias by about this share. */
const SETTLING_ERROR = 0.01;

async function acquire(context: Context<Values>): Promise<Tables> {
  const { qubit, parameters, platform } = context;
  const amplitudes = AMPLITUDES.values(parameters);
  const duration = context.onGrid([parameters.duration])[0]!;
  if (duration === 0) throw new InputError("duration is shorter than the instrument's clock tick.");
  const other = parameters.crosstalk_qubit ?? qubit.id;
  if (other === qubit.id) {
    const main = await sweepAmplitude(context, { amplitudes, duration });
    return { main, played: playedTable({ duration }) };
  }
  const point = parameters.flux_pulse_amplitude || voltsFor(CROSSTALK_POINT, qubit);
  const [source, beside] = [new Qubit(other, platform), fluxPulse(qubit, point, duration)];
  return {
    main: await sweepAmplitude(context, { amplitudes: [point], duration }),
    crosstalk: await sweepAmplitude(context, { amplitudes, duration, source, beside }),
    played: playedTable({ duration, point }),
  };
}

function fitCrosstalk(arch: PulsedArch, duration: number, dataset: Dataset<Values>): ElementFit {
  const point = played(dataset, "point")!;
  const shifts = shiftsOf(
    blochOf(dataset.tables.crosstalk!, "amplitude", dataset.parameters.nshots),
    duration,
  );
  const y = shifts.y.map((shift) => arch.predict(point, 0) + arch.handedness * shift);
  return fitElement({ ...shifts, y }, arch, { own: point, other: 0 }, dataset);
}

function fit(dataset: Dataset<Values>): Fit {
  const { parameters, tables } = dataset;
  const duration = played(dataset, "duration") ?? parameters.duration;
  if (!duration) throw new UnusableData("the data do not say how long the flux pulse was");
  if (!tables.played && parameters.crosstalk_qubit !== undefined) {
    throw new UnusableData(
      "the data hold no sweep of the qubit's own pulse: measure them with qcal",
    );
  }
  const found = fitPulsedArch(mainBloch(dataset, "amplitude"), duration, dataset);
  const { value, error } = found.perVolt;
  const arch = { ...found, perVolt: { value, error: Math.hypot(error, SETTLING_ERROR * value) } };
  const detunings = { ...arch.points, y: arch.points.y.map((y) => y - arch.predict(0, 0)) };
  const crosstalk = tables.crosstalk && fitCrosstalk(arch, duration, dataset);
  return { ...arch, parabola: fitPolynomial(detunings, 2), crosstalk };
}

const curvatureOf = ({ parabola }: Fit) => parabola.derive(({ c2 }) => c2!);

/** Highest power of the amplitude first. */
function coefficientsOf({ values, centre, predict }: PolynomialFit): number[] {
  return [values.c2!, values.c1! - 2 * values.c2! * centre, predict(0, 0)];
}

const crosstalkIsMeasured: Criterion<Fit> = ({ crosstalk }) =>
  crosstalk?.doubt
    ? doubtful(`for the crosstalk, ${crosstalk.doubt}`, remedy("shots", 4))
    : undefined;

export const fluxAmplitudeFrequency = defineProtocol({
  name: "flux_amplitude_frequency",
  description: "The detuning that a flux pulse causes, from the phase against its amplitude.",
  parameters: PARAMETERS,
  acquire,
  fit,
  results: (found, dataset) => ({
    curvature: { ...curvatureOf(found), unit: "Hz" },
    ...squidResults(found, dataset),
    ...(found.crosstalk && {
      [elementName(dataset, dataset.parameters.crosstalk_qubit)]: {
        ...found.crosstalk.element,
        unit: "",
      },
    }),
  }),
  criteria: [
    qubitTunes,
    turnsAreCounted,
    relativeErrorBelow("the curvature", MAX_CURVATURE_ERROR, curvatureOf),
    crosstalkIsMeasured,
    ...SQUID_CRITERIA,
  ],
  updates: (results, dataset, { parabola, crosstalk }) => {
    const name = elementName(dataset, dataset.parameters.crosstalk_qubit);
    if (crosstalk) return copied(results, { [name]: name });
    return [
      { parameter: "flux_coefficients", to: coefficientsOf(parabola), result: "curvature" },
      ...squidUpdates(results, dataset),
    ];
  },
  figures: (dataset, found) => {
    const raw = blochPlot(mainBloch(dataset, "amplitude"), AMPLITUDE);
    if (!found) return [raw];
    const idle = found.predict(0, 0);
    const other = {
      ...AMPLITUDE,
      label: `Amplitude on qubit ${dataset.parameters.crosstalk_qubit}`,
    };
    const crosstalk = found.crosstalk ? [detuningPlot(found.crosstalk, other, idle)] : [];
    return [...crosstalk, detuningPlot(found, AMPLITUDE, idle), raw];
  },
  retry: AMPLITUDES.retry,
});
