import { InputError } from "../base/errors.js";
import type { Unit } from "../base/units.js";

export type QubitId = string;
export type ParameterValue = number | string | readonly number[];

export interface ParameterInfo {
  unit: Unit;
  description: string;
  /** A number unless stated. */
  holds?: "list" | "text";
}

const number = (unit: Unit, description: string): { unit: Unit; description: string } => ({
  unit,
  description,
});
const list = (unit: Unit, description: string): ParameterInfo & { holds: "list" } => ({
  unit,
  description,
  holds: "list",
});
const text = (description: string): ParameterInfo & { holds: "text" } => ({
  unit: "",
  description,
  holds: "text",
});

export const QUBIT_PARAMETERS = {
  drive_frequency: number("Hz", "Frequency of the 0-1 transition at the parked bias"),
  drive_amplitude: number("", "Amplitude of the pi pulse"),
  drive_duration: number("ns", "Length of the pi pulse"),
  drive_shape: text("Envelope of the native drive pulses: drag (the default) or square"),
  drive_rel_sigma: number("", "Gaussian width as a share of the pulse's length; 0.25 by default"),
  drag_beta: number("ns", "The quadrature is beta times the envelope's time derivative"),
  rx90_amplitude: number("", "Amplitude of a separately calibrated pi/2 pulse"),
  rx90_duration: number("ns", "Length of a separately calibrated pi/2 pulse"),
  anharmonicity: number("Hz", "1-2 frequency minus 0-1 frequency; negative for a transmon"),
  frequency_12: number("Hz", "Frequency of the 1-2 transition"),
  drive_12_amplitude: number("", "Amplitude of the 1-2 pi pulse"),
  drive_12_duration: number("ns", "Length of the 1-2 pi pulse"),
  readout_frequency: number("Hz", "Frequency of the readout tone"),
  readout_amplitude: number("", "Amplitude of the readout tone"),
  readout_duration: number("ns", "Length of the readout tone"),
  acquisition_duration: number("ns", "Length of the integration; the tone's length by default"),
  readout_attenuation: number("dB", "Attenuation of the readout line"),
  bare_resonator_frequency: number("Hz", "Resonator frequency at high power"),
  dispersive_shift: number("Hz", "Half of the resonator's shift from state 1 to state 0"),
  coupling: number("Hz", "Coupling between the qubit and its resonator"),
  time_of_flight: number("ns", "Delay from the readout tone to its return"),
  input_offset_i: number("V", "Constant on the first input, subtracted before integration"),
  input_offset_q: number("V", "Constant on the second input, subtracted before integration"),
  kernel: list("", "Integration weights over the window, as I, Q, I, Q, ..."),
  iq_angle: number("rad", "A shot reads 1 when I cos(angle) - Q sin(angle) exceeds the threshold"),
  threshold: number("a.u.", "Boundary between 0 and 1 on the rotated I axis"),
  mean_gnd_states: list("a.u.", "Mean I and Q of state 0"),
  mean_exc_states: list("a.u.", "Mean I and Q of state 1"),
  readout_fidelity: number("", "1 - P(1|0) - P(0|1)"),
  assignment_fidelity: number("", "1 - (P(1|0) + P(0|1)) / 2"),
  twpa_frequency: number("Hz", "Frequency of the amplifier's pump"),
  twpa_power: number("dBm", "Power of the amplifier's pump"),
  t1: number("ns", "Energy relaxation time"),
  t2: number("ns", "Ramsey decay time"),
  t2_spin_echo: number("ns", "Hahn echo decay time"),
  rb_fidelity: number("", "Fidelity per single-qubit Clifford"),
  sweetspot: number("V", "Bias at which the qubit is parked: its frequency's maximum, once tuned"),
  asymmetry: number("", "Asymmetry of the SQUID's junctions"),
  flux_coefficients: list("Hz", "Detuning against flux pulse amplitude, highest power first"),
  flux_feedforward: list("", "Numerator taps of the flux line's predistortion, one a sample"),
  flux_feedback: list("", "Denominator taps of the flux line's predistortion; the first is 1"),
} as const;

export const PAIR_PARAMETERS = {
  coupling: number("Hz", "Exchange coupling between the two qubits"),
  zz: number("Hz", "Shift of one qubit's frequency when the other is excited"),
  coupler_bias: number("V", "Bias at which the coupler idles"),
  rb_fidelity: number("", "Fidelity per two-qubit Clifford"),
  cz_fidelity: number("", "Interleaved fidelity of the CZ"),
  iswap_fidelity: number("", "Interleaved fidelity of the iSWAP"),
  cz_qubit: text("The qubit that takes the CZ's flux pulse; the higher one by default"),
  cz_amplitude: number("", "Amplitude of the CZ's flux pulse"),
  cz_duration: number("ns", "Length of the CZ's flux pulse; of both lobes, for sudden net zero"),
  cz_coupler_amplitude: number("", "Amplitude of the coupler's pulse during the CZ"),
  cz_padding: number("ns", "Idle time on each side of the CZ's flux pulse"),
  cz_shape: text("Envelope of the CZ's flux pulse: square (the default) or snz"),
  cz_snz_ratio: number("", "The two samples at the middle of a sudden net zero, over its lobes"),
  cz_snz_idle: number("ns", "Time at zero between the lobes of a sudden net zero"),
  cz_waveform: list("", "Samples of the CZ's flux pulse at amplitude 1, in place of a square"),
  iswap_qubit: text("The qubit that takes the iSWAP's flux pulse; the higher one by default"),
  iswap_amplitude: number("", "Amplitude of the iSWAP's flux pulse"),
  iswap_duration: number("ns", "Length of the iSWAP's flux pulse"),
  iswap_coupler_amplitude: number("", "Amplitude of the coupler's pulse during the iSWAP"),
  iswap_padding: number("ns", "Idle time on each side of the iSWAP's flux pulse"),
  iswap_waveform: list(
    "",
    "Samples of the iSWAP's flux pulse at amplitude 1, in place of a square",
  ),
  readout_mitigation_matrix: list(
    "",
    "Inverse assignment matrix by rows; the lower id is the first bit",
  ),
} as const;

/** Parameters that come one for each qubit: the name is the prefix and that qubit's id. */
const PER_QUBIT_PARAMETERS = {
  crosstalk_: number("", "Flux quanta in this qubit for each volt on that qubit's line"),
  cz_phase_: number("rad", "Virtual Z on that qubit after the CZ"),
  iswap_phase_: number("rad", "Virtual Z on that qubit after the iSWAP"),
} as const;

type ValueOf<Info> = Info extends { holds: "list" }
  ? readonly number[]
  : Info extends { holds: "text" }
    ? string
    : number;
type Values<Table> = { readonly [Name in keyof Table]?: ValueOf<Table[Name]> };

export type QubitParameters = Values<typeof QUBIT_PARAMETERS> & {
  readonly [name: `crosstalk_${string}`]: number | undefined;
};
export type PairParameters = Values<typeof PAIR_PARAMETERS> & {
  readonly [name: `${"cz" | "iswap"}_phase_${string}`]: number | undefined;
};
export type ParameterName = keyof QubitParameters | keyof PairParameters;

/** What we believe about the chip: the content of parameters.json. */
export interface PlatformParameters {
  readonly settings: { readonly nshots: number; readonly relaxation_time: number };
  readonly qubits: Readonly<Record<QubitId, QubitParameters>>;
  readonly pairs: Readonly<Record<string, PairParameters>>;
}

/** Whose parameter it is. A pair's id is its key in the platform, such as "0-2". */
export interface Owner {
  readonly kind: "qubits" | "pairs";
  readonly id: string;
}

/** The platform lacks a value. Validation allows that where an earlier action may measure it. */
export class MissingParameter extends InputError {
  constructor(
    readonly owner: Owner,
    readonly parameter: string,
  ) {
    const noun = owner.kind === "qubits" ? "qubit" : "pair";
    super(
      `${noun} ${owner.id} has no ${parameter}. Calibrate it first, or give it in parameters.json.`,
    );
  }
}

export interface ParameterChange {
  readonly owner: Owner;
  readonly parameter: string;
  /** null where the platform had no value. */
  readonly from: ParameterValue | null;
  /** null removes the value. */
  readonly to: ParameterValue | null;
}

const KNOWN = new Map<string, ParameterInfo>(
  Object.entries({ ...PAIR_PARAMETERS, ...QUBIT_PARAMETERS }),
);

export function parameterInfo(name: string): ParameterInfo | undefined {
  const perQubit = Object.entries(PER_QUBIT_PARAMETERS).find(([prefix]) => name.startsWith(prefix));
  return KNOWN.get(name) ?? perQubit?.[1];
}

export function parameterValue(
  parameters: PlatformParameters,
  owner: Owner,
  name: string,
): ParameterValue | null {
  const values = parameters[owner.kind][owner.id] as Record<string, ParameterValue> | undefined;
  return values && Object.hasOwn(values, name) ? (values[name] ?? null) : null;
}

/** The parameters after the changes. Entries that qcal does not know are kept. */
export function withChanges(
  parameters: PlatformParameters,
  changes: readonly ParameterChange[],
): PlatformParameters {
  const owners = {
    qubits: new Map<string, object>(Object.entries(parameters.qubits)),
    pairs: new Map<string, object>(Object.entries(parameters.pairs)),
  };
  for (const { owner, parameter, to } of changes) {
    const values: Record<string, unknown> = {
      ...owners[owner.kind].get(owner.id),
      [parameter]: to,
    };
    if (to === null) delete values[parameter];
    owners[owner.kind].set(owner.id, values);
  }
  return {
    ...parameters,
    qubits: Object.fromEntries(owners.qubits) as PlatformParameters["qubits"],
    pairs: Object.fromEntries(owners.pairs) as PlatformParameters["pairs"],
  };
}
