import { Qubit } from "../../../src/platform/qubit.js";
import { resolveTiming } from "../../../src/pulses/timing.js";
import { simulated } from "../../support/simulator.js";

export const QUBIT = {
  frequency: 5e9,
  anharmonicity: -250e6,
  t1: 40_000,
  t2: 25_000,
  resonator_frequency: 7.2e9,
  drive_strength: 100e6,
};
export const UNDYING = { t1: 1e12, t2: 1e12 };

/** rad gathered at this many Hz in this many ns. */
export const angle = (hertz, time) => 2 * Math.PI * hertz * time * 1e-9;

/** A calibrated device with its qubits' gates, and short ways to play schedules on it. */
export function rig(description, options = {}) {
  const setup = simulated(description, options);
  const ids = Object.keys(description.qubits);
  const qubits = ids.map((id) => new Qubit(id, setup.platform));
  const experiment = (schedules, fields = {}) => ({
    shape: [schedules.length],
    timeline: (point) => resolveTiming(schedules[point]),
    shots: 1e9,
    relaxation: setup.platform.parameters.settings.relaxation_time,
    acquisition: "discrimination",
    averaged: true,
    unrolled: false,
    seed: "test",
    ...fields,
  });
  return {
    ...setup,
    qubits,
    qubit: qubits[0],
    experiment,
    /** The readings of one schedule a point; by default, probabilities with next to no shot noise. */
    sweep: (schedules, fields = {}) => setup.play(experiment(schedules, fields)),
    /** The final density matrix, from the ground state unless another is given. */
    state: (schedule, start = undefined) => setup.gate(ids, schedule).from(start),
  };
}

export const oneQubit = (keys = {}, options = {}) =>
  rig({ qubits: { 0: { ...QUBIT, ...keys } } }, options);

export const PLUS = { 0: Math.SQRT1_2, 1: Math.SQRT1_2 };
export const size = ({ i, q }) => Math.hypot(i, q);
export const phase = ({ i, q }) => Math.atan2(q, i);
export const wrapped = (radians) => Math.atan2(Math.sin(radians), Math.cos(radians));
export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const spread = (values) => Math.sqrt(mean(values.map((v) => v * v)) - mean(values) ** 2);
