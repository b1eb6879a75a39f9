import type { Line } from "../../pulses/channels.js";

/** The line behind each name that a runcard may give a channel. */
export const CHANNELS = {
  drive: "drive",
  x: "drive",
  y: "drive",
  drive12: "drive12",
  flux: "flux",
  readout: "readout",
  coupler: "coupler",
  marker: "marker",
  twpa: "twpa",
} as const satisfies Record<string, Line>;

export type ChannelName = keyof typeof CHANNELS;

export const LINE_SETTINGS = {
  drive: ["frequency"],
  drive12: ["frequency"],
  flux: ["bias"],
  coupler: ["bias"],
  readout: ["frequency", "attenuation", "time_of_flight"],
  marker: [],
  twpa: ["frequency", "power"],
} as const satisfies Record<Line, readonly string[]>;

/** The fields that something must be given, written or swept, and those that it may be given. */
export interface Takes {
  readonly needs?: readonly string[];
  readonly may?: readonly string[];
}

const plain = (needs: readonly string[] = [], may: readonly string[] = []): Takes => ({
  needs: ["duration", "amplitude", ...needs],
  may: ["phase", "reference_magnitude", ...may],
});
const fromValues = (needs: readonly string[], may: readonly string[]): Takes => ({
  needs,
  may: ["duration", "amplitude", "phase", "reference_magnitude", ...may],
});

export const SHAPE_FIELDS = {
  square: plain([], ["split", "single_duration"]),
  soft_square: plain(),
  ramp: plain([], ["offset"]),
  staircase: plain(["num_steps"], ["start_amplitude"]),
  gaussian: plain([], ["sigma", "subtract_offset"]),
  drag: plain([], ["sigma", "beta", "subtract_offset"]),
  chirp: plain(["start_frequency", "end_frequency"]),
  sudden_net_zero: fromValues(
    ["amplitude"],
    ["t_pulse", "t_phi", "t_integral_correction", "amp_B", "net_zero_A_scale"],
  ),
  skewed_hermite: plain([], ["skewness", "pi2_pulse"]),
  samples: fromValues(["samples"], ["samples_q"]),
  numerical: fromValues(["samples", "t_samples"], ["samples_q", "interpolation"]),
  expression: fromValues(["duration", "expression"], ["expression_q", "variables"]),
  dc_compensation: { may: ["duration", "amplitude"] },
} satisfies Record<string, Takes>;

/** What to write for a pulse's fields in quantify-scheduler. Their units differ, so none is accepted. */
export const KEY_HINTS = {
  amp: '"amplitude"',
  amp_A: '"amplitude"',
  G_amp: '"amplitude"',
  final_amp: '"amplitude"',
  start_amp: '"start_amplitude"',
  D_amp: '"beta", which is D_amp times sigma, in ns',
  start_freq: '"start_frequency", from the channel\'s frequency',
  end_freq: '"end_frequency", from the channel\'s frequency',
  t0: "rel_time beside the pulse, in ns",
  port: "channel beside the pulse",
  clock: "channel beside the pulse",
  window_name: "a step with a label and `window: <length>`, and no pulse",
};

/** Shapes that are sized by exactly one of two fields. */
export const EITHER_FIELD: Partial<Record<keyof typeof SHAPE_FIELDS, readonly string[]>> = {
  sudden_net_zero: ["duration", "t_pulse"],
  dc_compensation: ["duration", "amplitude"],
};

const ROTATION: Takes = { may: ["amplitude", "duration", "phase", "beta"] };

export const GATE_FIELDS = {
  x: ROTATION,
  y: ROTATION,
  x90: ROTATION,
  y90: ROTATION,
  rx: ROTATION,
  rx90: ROTATION,
  rx12: ROTATION,
  rz: { needs: ["angle"] },
  cz: {},
  measure: { may: ["amplitude", "duration", "phase", "acquisition_duration"] },
} satisfies Record<string, Takes>;

/** A step has exactly one of these keys, which says what it does. Only `gate` may have a pulse too. */
export const ACTIONS = [
  "gate",
  "pulse",
  "wait",
  "marker",
  "window",
  "shift_phase",
  "reset_phase",
  "set_frequency",
  "offset",
  "schedule",
] as const;

export type Action = (typeof ACTIONS)[number];
