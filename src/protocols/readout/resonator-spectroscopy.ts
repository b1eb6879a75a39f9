import { RESONANCE, fitLine } from "../../analysis/lines.js";
import type { LineFit } from "../../analysis/lines.js";
import { configure } from "../../pulses/instructions.js";
import { believed } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import { NOT_NEGATIVE, POSITIVE, choice, optional, quantity, withDefault } from "../parameters.js";
import { copied, defineProtocol } from "../protocol.js";
import { firstOf, followsModel } from "../shared/criteria.js";
import {
  hasLine,
  isNoRipple,
  isOnlyLine,
  lineInWindow,
  lineIsLocated,
} from "../shared/line-criteria.js";
import { MIN_LINE_POINTS, linePlot, lineResults } from "../shared/lines.js";
import { FREQUENCY_RANGE } from "../shared/ranges.js";
import { atLeast, response } from "../shared/response.js";
import { staleThreshold } from "./stale.js";

/** The cable's delay winds the phase, so the line is read from the magnitude. */
export const MAGNITUDE = { magnitude: true };
/** Of the linewidth. It shifts the clouds by a few percent of their distance. */
const HARMLESS_MOVE = 0.02;

function movesTheTone(
  { centre, width }: LineFit,
  dataset: Dataset<{ amplitude?: number; attenuation?: number }>,
): boolean {
  const { readout_frequency, readout_amplitude, readout_attenuation = 0 } = believed(dataset);
  const { amplitude = readout_amplitude, attenuation = readout_attenuation } = dataset.parameters;
  return (
    Math.abs(centre.value - readout_frequency!) > HARMLESS_MOVE * width.value ||
    amplitude !== readout_amplitude ||
    attenuation !== readout_attenuation
  );
}

export const resonatorSpectroscopy = defineProtocol({
  name: "resonator_spectroscopy",
  description: "The resonator's frequency, from the readout tone swept across its dip or peak.",
  parameters: {
    ...FREQUENCY_RANGE.parameters,
    power_level: withDefault(
      choice(
        ["low", "high"],
        "low finds the dressed frequency and keeps the amplitude for readout; high finds the bare one",
      ),
      "low",
    ),
    amplitude: optional(quantity("", "Amplitude of the tone; the platform's by default", POSITIVE)),
    attenuation: optional(
      quantity("dB", "Attenuation of the readout line; the platform's by default", NOT_NEGATIVE),
    ),
  },
  axis: { column: "freq", unit: "Hz" },
  acquire: async (context) => {
    const { qubit, parameters } = context;
    const { amplitude, attenuation } = parameters;
    const attenuate =
      attenuation === undefined
        ? []
        : [configure(qubit.channel("readout"), "attenuation", attenuation)];
    const main = await context.sweep({
      axes: { freq: FREQUENCY_RANGE.values(parameters, () => qubit.need("readout_frequency")) },
      schedule: ({ freq }) => [
        ...attenuate,
        qubit.tune("readout", freq),
        qubit.measure({ amplitude }),
      ],
      read: "signal",
    });
    return { main };
  },
  fit: (dataset) =>
    fitLine(atLeast(MIN_LINE_POINTS, response(dataset, "freq", MAGNITUDE)), RESONANCE),
  results: lineResults,
  criteria: [
    hasLine,
    followsModel,
    firstOf(lineInWindow, isNoRipple, lineIsLocated, isOnlyLine, staleThreshold(movesTheTone)),
  ],
  updates: (results, { parameters }) =>
    parameters.power_level === "high"
      ? copied(results, { readout_frequency: "frequency", bare_resonator_frequency: "frequency" })
      : [
          ...copied(results, { readout_frequency: "frequency" }),
          { parameter: "readout_amplitude", to: parameters.amplitude, result: "frequency" },
          { parameter: "readout_attenuation", to: parameters.attenuation, result: "frequency" },
        ],
  figures: (dataset, fit) => [
    linePlot(response(dataset, "freq", MAGNITUDE), fit, "Readout frequency"),
  ],
  retry: FREQUENCY_RANGE.retry,
});
