import type { JsonSchema } from "../../base/json-schema.js";
import type { Unit } from "../../base/units.js";

/** A number in device.yml. It is required unless it has a default. */
const key = (unit: Unit, description: string, rest: JsonSchema = {}): JsonSchema => ({
  type: "number",
  unit,
  description,
  ...rest,
});
const POSITIVE = { exclusiveMinimum: 0 };
const OFF = { default: 0, minimum: 0 };
const SHARE = { minimum: 0, maximum: 1 };

export const QUBIT_KEYS = {
  frequency: key("Hz", "The 0-1 transition at the sweetspot, with neighbours in 0", POSITIVE),
  anharmonicity: key("Hz", "The 1-2 frequency minus the 0-1 frequency"),
  t1: key("ns", "Energy relaxation time", POSITIVE),
  t2: key("ns", "Ramsey decay time with no quasi-static noise, at most 2 t1", POSITIVE),
  resonator_frequency: key("Hz", "At low power, with the qubit in 0 at its sweetspot", POSITIVE),
  drive_strength: key("Hz", "Rabi frequency at amplitude 1", { minimum: 0 }),
  thermal_population: key("", "Population of 1 at rest", { ...OFF, maximum: 0.5 }),
  quasi_static_dephasing: key("Hz", "Gaussian spread of the frequency from shot to shot", OFF),
  amplitude_noise: key(
    "",
    "Half width of the drive's Lorentzian relative error, shot to shot",
    OFF,
  ),

  linewidth: key("Hz", "The resonator's full width", { default: 1.8e6, ...POSITIVE }),
  dispersive_shift: key("Hz", "Half of the resonator's fall from state 0 to 1", {
    default: 0.75e6,
  }),
  lamb_shift: key("Hz", "How far resonator_frequency lies above the bare resonator", {
    default: 3e6,
  }),
  punchout_amplitude: key("", "Readout amplitude at which the resonator turns bare", {
    default: 0.32,
    ...POSITIVE,
  }),
  induced_rate: key("", "Transitions a ns that a tone at punchout_amplitude causes", OFF),
  resonator_depth: key("", "Size of the dip or peak, as a share of the tone", {
    default: 0.8,
    ...SHARE,
  }),
  resonator_asymmetry: key("rad", "Mismatch that skews the line", { default: 0 }),
  readout_slope: key("", "Relative change of the line's transmission for each Hz", { default: 0 }),
  readout_phase: key("rad", "Phase of the line at resonator_frequency", { default: 0 }),
  cable_delay: key("ns", "Delay that winds the phase with frequency", { default: 0 }),
  readout_noise: key("", "Noise on I and on Q after 1 us of integration", {
    default: 0.012,
    minimum: 0,
  }),
  time_of_flight: key("ns", "Delay from the tone to its return", { default: 200, minimum: 0 }),
  input_offset_i: key("V", "Constant on the first input", { default: 0 }),
  input_offset_q: key("V", "Constant on the second input", { default: 0 }),
  outlier_rate: key("", "Chance that a glitch displaces a point's readings", { ...OFF, ...SHARE }),
  twpa_gain: key("dB", "What the best pump gains over none. 0 means no such amplifier", OFF),
  twpa_frequency: key("Hz", "The best pump frequency", { default: 6.5e9, ...POSITIVE }),
  twpa_power: key("dBm", "The best pump power", { default: -5 }),
  twpa_frequency_width: key("Hz", "Gaussian width of the gain", { default: 30e6, ...POSITIVE }),
  twpa_power_width: key("dB", "Gaussian width of the gain", { default: 1.5, ...POSITIVE }),

  sweetspot: key("V", "Bias of the highest frequency, with other lines at theirs", { default: 0 }),
  flux_per_volt: key("", "Flux quanta for each volt. 0 means a fixed frequency", { default: 0 }),
  asymmetry: key("", "Asymmetry of the SQUID's junctions", { default: 0.3, ...SHARE }),
  flux_overshoot: key("", "Relative excess at the start of a flux step", {
    default: 0,
    minimum: -1,
    maximum: 1,
  }),
  flux_settling_time: key("ns", "Decay time of that excess", { default: 15, ...POSITIVE }),
};

export const PAIR_KEYS = {
  coupling: key("Hz", "Exchange coupling with the coupler at its sweetspot", { minimum: 0 }),
  coupler_frequency: key("Hz", "The coupler at its sweetspot", { default: 7.8e9, ...POSITIVE }),
  coupler_sweetspot: key("V", "Bias of the coupler's highest frequency", { default: 0 }),
  coupler_flux_per_volt: key("", "Flux quanta in the coupler for each volt", { default: 0.6 }),
  coupler_resonator_pull: key("", "Share of the coupler's shift that both resonators follow", {
    default: 5e-4,
  }),
};

export const DRIFT_KEYS = {
  seed: key("", "Chooses the course of the drift", { default: 0 }),
  age: key("ns", "Time for which the device has drifted when a run starts", OFF),
  correlation_time: key("ns", "Time over which the drift forgets", {
    default: 3.6e12,
    ...POSITIVE,
  }),
  frequency: key("Hz", "Typical excursion of each qubit", OFF),
  resonator_frequency: key("Hz", "Typical excursion of each resonator", OFF),
  drive_strength: key("", "Typical relative excursion of each drive's strength", OFF),
  coherence: key("", "Typical relative excursion of each qubit's t1 and t2", OFF),
};

function record(properties: Record<string, JsonSchema>): JsonSchema {
  const required = Object.keys(properties).filter((name) => !("default" in properties[name]!));
  return { type: "object", properties, required, additionalProperties: false };
}

const byName = (description: string, entry: JsonSchema): JsonSchema => ({
  type: "object",
  description,
  additionalProperties: entry,
});

const CROSSTALK = byName("By qubit: flux quanta here for each volt on its line", {
  type: "number",
});

export const DEVICE_SCHEMA: JsonSchema = {
  title: "A simulated device: device.yml",
  ...record({
    qubits: byName("By id", record({ ...QUBIT_KEYS, crosstalk: { ...CROSSTALK, default: {} } })),
    pairs: { ...byName('By key, such as "0-2"', record(PAIR_KEYS)), default: {} },
    drift: { ...record(DRIFT_KEYS), default: {} },
  }),
};
