import { extent, wrapAngle } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import { InputError } from "../../base/errors.js";
import { Pair } from "../../platform/pair.js";
import { linspace } from "../../pulses/sweep.js";
import type { Figure, Series } from "../figures.js";
import { count, optional, POSITIVE, quantity, withDefault } from "../parameters.js";
import { defineProtocol } from "../protocol.js";
import { PROBABILITY } from "../shared/response.js";
import { measureFringes, THETAS } from "./fringes.js";
import { GATE_CRITERIA, gateQualities, qualityResults, qualityUpdates } from "./gate-quality.js";
import type { GateQuality } from "./gate-quality.js";
import { GATE_PARAMETERS } from "./gate.js";
import type { GateData } from "./gate.js";

const CURVE_POINTS = 400;

/** Repeated gates give each phase finely but only up to 2 pi / n. The single gate picks the branch. */
function sharpened(single: GateQuality, repeated: GateQuality): GateQuality {
  const times = repeated.settings.repetitions!;
  const refine = (rough: Estimate, total: number): Estimate => ({
    value: rough.value + wrapAngle(total - times * rough.value) / times,
    error: repeated.excess.error / times,
  });
  // An even number of gates has no conditional phase, and each takes its half of the excess.
  const excess = refine(single.excess, repeated.excess.value - (times - 1) * Math.PI);
  const corrections = single.corrections.map((rough, qubit) =>
    refine(rough, -repeated.fringes[qubit]![0]!.phase - (times * excess.value) / 2),
  );
  const contrast =
    repeated.contrast.value < single.contrast.value ? repeated.contrast : single.contrast;
  return { ...single, excess, corrections, contrast };
}

export function fringeFigures({ fringes }: GateQuality, { target }: GateData): Figure[] {
  return fringes.map((both, qubit) => ({
    kind: "plot",
    title: `Qubit ${target.qubits[qubit]}`,
    x: { label: "Angle of the last pulse", unit: "rad" },
    y: PROBABILITY,
    series: both.flatMap(({ theta, population, offset, amplitude, phase }, control): Series[] => {
      const x = linspace(...extent(theta), CURVE_POINTS);
      return [
        { name: `control in ${control}`, style: "points", x: theta, y: population },
        {
          name: "fit",
          style: "fit",
          x,
          y: x.map((at) => offset + amplitude * Math.cos(at + phase)),
        },
      ];
    }),
  }));
}

export const correctVirtualZPhases = defineProtocol({
  name: "correct_virtual_z_phases",
  description: "The virtual Z on each qubit after a gate, with its conditional phase and leakage.",
  target: "pair",
  variants: ["signal"],
  parameters: {
    ...THETAS.parameters,
    ...GATE_PARAMETERS,
    flux_pulse_amplitude: optional(
      quantity("", "Play and keep this amplitude, not the calibrated one"),
    ),
    flux_pulse_duration: optional(
      quantity("ns", "Play and keep this length, not the calibrated one", POSITIVE),
    ),
    gate_repetition: withDefault(count("Also play this many CZs in a row, for finer phases"), 1),
  },
  acquire: (context) => {
    const { native, dt, flux_pulse_amplitude, flux_pulse_duration, gate_repetition } =
      context.parameters;
    if (gate_repetition > 1 && native !== "CZ") {
      throw new InputError({
        message: "only a CZ can be repeated. Leave gate_repetition out.",
        path: ["gate_repetition"],
      });
    }
    const settings = {
      ...(flux_pulse_amplitude !== undefined && { amplitude: [flux_pulse_amplitude] }),
      ...(flux_pulse_duration !== undefined && { duration: context.onGrid([flux_pulse_duration]) }),
      repetitions: [...new Set([1, gate_repetition])],
    };
    const pair = new Pair(context.target.qubits, context.platform);
    return measureFringes(context, { pair, native, pause: dt, settings });
  },
  fit: (dataset: GateData): GateQuality => {
    const [single, repeated] = gateQualities(dataset);
    return repeated ? sharpened(single!, repeated) : single!;
  },
  results: qualityResults,
  criteria: GATE_CRITERIA,
  updates: qualityUpdates,
  figures: (dataset, fit) => fringeFigures(fit ?? gateQualities(dataset)[0]!, dataset),
});
