import { extent, wrapAngle } from "../../analysis/statistics.js";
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

/**
 * The single gate, less the phase that the fringe's own pulses give with no gate between them.
 * Repeated gates give each phase more finely, but only up to 2 pi / n: the single gate picks which.
 */
function fit(dataset: GateData): GateQuality {
  const qualities = gateQualities(dataset);
  const [bare, single] = [0, 1].map((times) =>
    qualities.find(({ settings }) => settings.repetitions === times),
  );
  if (!bare) return qualities[0]!;
  const longest = qualities.at(-1)!;
  const times = longest.settings.repetitions!;
  const error = longest.excess.error / times;
  const perGate = (rough: number, total: number): number =>
    rough + wrapAngle(total - times * rough) / times;
  const excess = perGate(single!.excess.value, longest.excess.value - (times - 1) * Math.PI);
  const corrections = bare.fringes.map(([unplayed], qubit) => {
    const gathered = ({ fringes }: GateQuality): number =>
      fringes[qubit]![0]!.phase - unplayed!.phase;
    const value = -perGate(gathered(single!), gathered(longest)) - excess / 2;
    return { value, error: Math.SQRT2 * error };
  });
  return { ...single!, excess: { value: excess, error }, corrections, contrast: longest.contrast };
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
      repetitions: native === "CZ" ? [...new Set([0, 1, gate_repetition])] : [1],
    };
    const pair = new Pair(context.target.qubits, context.platform);
    return measureFringes(context, { pair, native, pause: dt, settings });
  },
  fit,
  results: qualityResults,
  criteria: GATE_CRITERIA,
  updates: qualityUpdates,
  figures: (dataset, found) => fringeFigures(found ?? gateQualities(dataset).at(-1)!, dataset),
});
