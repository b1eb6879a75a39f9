import { inSeries, inverseFilter } from "../../analysis/step-response.js";
import { wait } from "../../pulses/instructions.js";
import { linspace } from "../../pulses/sweep.js";
import { InputError } from "../../base/errors.js";
import { believed } from "../dataset.js";
import { quantity } from "../parameters.js";
import { defineProtocol } from "../protocol.js";
import { playedTable } from "../shared/played.js";
import { range } from "../shared/ranges.js";
import { sweepAmplitude } from "./detuning.js";
import { blochPlot, fluxPulse, mainBloch, sweepQuadratures } from "./quadratures.js";
import { DURATION, settlingPlots } from "./settling-plots.js";
import { SETTLING_CRITERIA, fitSettling } from "./settling.js";

const DURATIONS = range(
  ["duration_min", "duration_max", "duration_step"],
  "ns",
  "flux pulse length",
);

/** ns after the longest pulse, so that every pulse's tail lies between the pi/2 pulses. */
const TAIL = 100;
/** The sweep of the amplitude that turns phases into flux: its pulse's length in ns, and its points. */
const GAUGE = { duration: 48, points: 12 };

export const cryoscope = defineProtocol({
  name: "cryoscope",
  description: "The flux line's step response, and a filter that flattens it.",
  parameters: {
    ...DURATIONS.parameters,
    flux_pulse_amplitude: quantity("", "Amplitude of the flux pulse"),
  },
  acquire: async (context) => {
    const { qubit, parameters, platform } = context;
    const amplitude = parameters.flux_pulse_amplitude;
    if (amplitude === 0) throw new InputError("flux_pulse_amplitude is 0. Give the pulse a size.");
    const durations = context.onGrid(DURATIONS.values(parameters));
    const longest = Math.max(durations[0]!, durations.at(-1)!);
    const duration = context.onGrid([GAUGE.duration])[0]!;
    const amplitudes = linspace(0, amplitude, GAUGE.points);
    return {
      main: await sweepQuadratures(
        context,
        { duration: durations },
        (point) => [fluxPulse(qubit, amplitude, point.duration), wait(longest - point.duration)],
        TAIL,
      ),
      gauge: await sweepAmplitude(context, { amplitudes, duration }),
      played: playedTable({ duration, sample: 1 / platform.layout.limits.sampling_rate }),
    };
  },
  fit: fitSettling,
  results: ({ values, errors, detuning, isDistorted }) => ({
    overshoot: { value: values.overshoot, error: errors.overshoot, unit: "" },
    ...(isDistorted && {
      settling_time: { value: values.settling, error: errors.settling, unit: "ns" },
    }),
    detuning: { ...detuning, unit: "Hz" },
  }),
  criteria: SETTLING_CRITERIA,
  // The step was measured through the filters that the platform has, so the new one joins them.
  updates: (_, dataset, fit) => {
    const { flux_feedforward: feedforward, flux_feedback: feedback } = believed(dataset);
    const taps = inSeries({ feedforward, feedback }, inverseFilter(fit, fit.sensitivity.sample));
    return [
      { parameter: "flux_feedforward", to: taps.feedforward, result: "filters" },
      { parameter: "flux_feedback", to: taps.feedback, result: "filters" },
    ];
  },
  figures: (dataset, fit) => [
    ...(fit ? settlingPlots(fit) : []),
    blochPlot(mainBloch(dataset, "duration"), DURATION),
  ],
  retry: DURATIONS.retry,
});
