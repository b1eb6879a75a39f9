import { isMapping } from "../../files/document.js";
import type { Owner, QubitId } from "../../platform/parameters.js";
import { decodeArray, encodeComplex, encodeReal } from "./arrays.js";
import { cellBinding, entriesOf, MEASURED, NoPlace, numbers, positive } from "./binding.js";
import type { Binding, Cell } from "./binding.js";
import { isStage, stagesOf, tapsOf } from "./filters.js";
import { kernelForLab, kernelFromLab } from "./kernel.js";
import { CONFIGS, NATIVES } from "./lab.js";
import type { Lab, Path } from "./lab.js";
import { driveBindings, readoutBinding } from "./pulse-bindings.js";

const CALIBRATED: Path = ["calibration", "single_qubits"];
const HZ_PER_GHZ = 1e9;

export type ChannelNames = Record<"drive" | "drive12" | "probe" | "acquisition" | "flux", string>;

/** platform.py names the channels. Without it, the native gates show most of the names. */
export function channelNames(lab: Lab, id: QubitId): ChannelNames {
  const entries = (gate: string) => entriesOf(lab, [...NATIVES, "single_qubit", id, gate]);
  const drive = [...entries("RX"), ...entries("RX90")][0]?.channel ?? `${id}/drive`;
  const sibling = (line: string): string =>
    drive.includes("drive") ? drive.replace("drive", line) : `${id}/${line}`;
  const acquisition =
    entries("MZ").find(({ kind }) => kind === "readout" || kind === "acquisition")?.channel ??
    sibling("acquisition");
  const drive12 = entries("RX12")[0]?.channel;
  const probe = acquisition.replace(/acquisition|acquire/, "probe");
  return {
    drive,
    drive12: drive12 && drive12 !== drive ? drive12 : sibling("drive12"),
    probe: probe === acquisition ? sibling("probe") : probe,
    acquisition,
    flux: sibling("flux"),
  };
}

export function twpaNames(lab: Lab): string[] {
  return Object.keys(lab.get(CONFIGS) as object).filter((name) => /twpa|pump/i.test(name));
}

export function qubitBindings(lab: Lab, id: QubitId, context: LabContext): Binding[] {
  const owner: Owner = { kind: "qubits", id };
  const names = channelNames(lab, id);
  const config = (name: string, key: string): Cell => ({ path: [...CONFIGS, name, key] });
  const frequency = (name: string): Cell => ({ ...config(name, "frequency"), decode: positive });
  const anchor = [...CALIBRATED, id];
  const kept = (...keys: string[]): Cell => ({ path: [...anchor, ...keys], anchor });
  const known = (...keys: string[]): Cell => ({ ...kept(...keys), decode: positive });
  const { twpa } = context;
  const alone: Record<string, Cell[]> = {
    drive_frequency: [frequency(names.drive), known("qubit", "frequency_01")],
    frequency_12: [frequency(names.drive12), known("qubit", "frequency_12")],
    readout_frequency: [frequency(names.probe), known("resonator", "dressed_frequency")],
    bare_resonator_frequency: [known("resonator", "bare_frequency")],
    time_of_flight: [config(names.acquisition, "delay")],

    sweetspot: [config(names.flux, "offset"), kept("qubit", "sweetspot")],
    asymmetry: [kept("qubit", "asymmetry")],
    flux_coefficients: [{ ...kept("qubit", "flux_coefficients"), ...LIST_IN_GHZ }],
    coupling: [{ ...kept("readout", "coupling"), ...COUPLING_IN_GHZ }],
    readout_fidelity: [known("readout", "fidelity")],
    mean_gnd_states: [{ ...kept("readout", "ground_state"), decode: numbers }],
    mean_exc_states: [{ ...kept("readout", "excited_state"), decode: numbers }],
    t1: [{ ...kept("t1"), ...MEASURED }],
    t2: [{ ...kept("t2"), ...MEASURED }],
    t2_spin_echo: [{ ...kept("t2_spin_echo"), ...MEASURED }],
    rb_fidelity: [{ ...kept("rb_fidelity"), ...MEASURED }],
    twpa_frequency: twpa ? [frequency(twpa)] : [],
    twpa_power: twpa ? [config(twpa, "power")] : [],
  };
  return [
    ...driveBindings(lab, owner, context.rate),
    readoutBinding(lab, owner),
    cellBinding(lab, owner, {
      iq_angle: [config(names.acquisition, "iq_angle")],
      threshold: [config(names.acquisition, "threshold")],
    }),
    ...Object.entries(alone).map(([name, cells]) => cellBinding(lab, owner, { [name]: cells })),
    kernelBinding(lab, owner, [...CONFIGS, names.acquisition], context.rate),
    filterBinding(lab, owner, [...CONFIGS, names.flux]),
    crosstalkBinding(lab, owner, context),
  ];
}

/** What is found once for the whole chip. */
export interface LabContext {
  /** Samples per ns. */
  readonly rate: number;
  /** The pump's name, where there is just one. */
  readonly twpa?: string;
  /** The qubits of calibration.json, in the order of its crosstalk matrix. */
  readonly order: readonly QubitId[];
  readonly crosstalk: () => readonly number[] | undefined;
}

const CROSSTALK: Path = ["calibration", "flux_crosstalk_matrix"];

export function labContext(lab: Lab, rate: number): LabContext {
  const twpas = twpaNames(lab);
  const order = lab.keys(CALIBRATED);
  let decoded: { stored: unknown; matrix?: number[] } | undefined;
  const crosstalk = (): number[] | undefined => {
    const stored = lab.get(CROSSTALK);
    if (!decoded || decoded.stored !== stored)
      decoded = { stored, matrix: decodeArray(stored)?.real };
    return decoded.matrix?.length === order.length ** 2 ? decoded.matrix : undefined;
  };
  return { rate, twpa: twpas.length === 1 ? twpas[0] : undefined, order, crosstalk };
}

const LIST_IN_GHZ = {
  decode: (stored: unknown) => numbers(stored)?.map((value) => value * HZ_PER_GHZ),
  encode: (values: number[]) => values.map((value) => value / HZ_PER_GHZ),
};

/** Qibocal documents hertz and writes gigahertz. No coupling is near 1 kHz or 1000 GHz. */
const LARGEST_IN_GHZ = 1000;
const COUPLING_IN_GHZ = {
  decode(stored: unknown) {
    const value = positive(stored);
    return value && value < LARGEST_IN_GHZ ? value * HZ_PER_GHZ : value;
  },
  encode: (value: number) => value / HZ_PER_GHZ,
};

function kernelBinding(lab: Lab, owner: Owner, config: Path, rate: number): Binding {
  const path = [...config, "kernel"];
  return {
    owner,
    parameters: ["kernel"],
    read: () => ({ kernel: kernelFromLab(lab.get(path)) }),
    write({ kernel, readout_duration, acquisition_duration = readout_duration }) {
      if (!lab.get(config)) throw new NoPlace("the lab has no acquisition channel for this qubit");
      const samples = Number(acquisition_duration) * rate;
      lab.set(path, kernel ? encodeComplex(kernelForLab(kernel as number[], samples)) : null);
    },
  };
}

function filterBinding(lab: Lab, owner: Owner, config: Path): Binding {
  const stored = (): unknown => lab.get([...config, "filters"]) ?? [];
  const readable = (list = stored()): boolean => Array.isArray(list) && list.every(isStage);
  const older = lab.get([...config, "filter"]);
  const hasOlder = isMapping(older) && Object.values(older).some(numbers);
  return {
    owner,
    parameters: ["flux_feedforward", "flux_feedback"],
    caveat: readable() && !hasOlder ? undefined : "qcal cannot read this form of flux filter",
    read() {
      const stages = readable() ? (stored() as unknown[]).filter(isStage) : [];
      if (stages.length === 0) return {};
      const { feedforward, feedback } = tapsOf(stages);
      return { flux_feedforward: feedforward, flux_feedback: feedback };
    },
    write({ flux_feedforward = [1], flux_feedback = [1] }) {
      const kind = lab.get([...config, "kind"]);
      if (kind === undefined || kind === "flux-emulator" || older !== undefined) {
        throw new NoPlace("the flux line has no list of filters");
      }
      const taps = {
        feedforward: flux_feedforward as number[],
        feedback: flux_feedback as number[],
      };
      const stages = stagesOf(taps);
      if (!stages) throw new NoPlace("no exponential and FIR stages have these taps");
      lab.set([...config, "filters"], stages);
    },
  };
}

/** One row of the matrix. A zero there is an element that nobody has measured. */
function crosstalkBinding(lab: Lab, owner: Owner, { order, crosstalk }: LabContext): Binding {
  const parameters = order.map((other) => `crosstalk_${other}`);
  const first = order.indexOf(owner.id) * order.length;
  return {
    owner,
    parameters,
    read() {
      const row = (first >= 0 && crosstalk()?.slice(first, first + order.length)) || [];
      return Object.fromEntries(
        row.flatMap((value, k) => (value ? [[parameters[k]!, value]] : [])),
      );
    },
    write(values) {
      if (first < 0 || (lab.get(CROSSTALK) && !crosstalk())) {
        throw new NoPlace("the lab's crosstalk matrix has no row for this qubit");
      }
      const matrix = Float64Array.from(crosstalk() ?? new Float64Array(order.length ** 2));
      matrix.set(
        parameters.map((name) => Number(values[name] ?? 0)),
        first,
      );
      lab.set(CROSSTALK, encodeReal(matrix, [order.length, order.length]));
    },
  };
}
