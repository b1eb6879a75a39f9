// A qubit's native pulses.
import type { Owner } from "../../platform/parameters.js";
import { DEFAULT_REL_SIGMA } from "../../platform/qubit.js";
import { cellBinding, entriesOf, NoPlace, positive } from "./binding.js";
import type { Binding, Entry, Values } from "./binding.js";
import { NATIVES } from "./lab.js";
import type { Lab, Path } from "./lab.js";

const ENVELOPE_PARAMETERS = ["drive_shape", "drive_rel_sigma", "drag_beta"];

function entries(lab: Lab, { id }: Owner, gate: string): Entry[] {
  return entriesOf(lab, [...NATIVES, "single_qubit", id, gate]);
}

/** Qibolab's beta is in samples, and qcal's in ns. */
function readEnvelope(lab: Lab, envelope: Path, rate: number): Values {
  if (lab.get([...envelope, "kind"]) === "rectangular") return { drive_shape: "square" };
  return {
    drive_rel_sigma: positive(lab.get([...envelope, "rel_sigma"])),
    drag_beta: (lab.number([...envelope, "beta"]) ?? 0) / rate,
  };
}

function envelopeOf(values: Values, oldKind: unknown, rate: number): object {
  const { drive_shape, drive_rel_sigma: rel_sigma = DEFAULT_REL_SIGMA, drag_beta = 0 } = values;
  if (drive_shape === "square") return { kind: "rectangular" };
  if (drag_beta === 0 && oldKind !== "drag") return { kind: "gaussian", rel_sigma };
  return { kind: "drag", rel_sigma, beta: Number(drag_beta) * rate };
}

interface DriveGate {
  readonly gate: string;
  /** How its parameters' names begin. */
  readonly prefix: string;
  /** qcal's amplitude over the gate's. */
  readonly scale?: number;
}

function driveBinding(lab: Lab, owner: Owner, rate: number, drive: DriveGate): Binding {
  const { gate, prefix, scale = 1 } = drive;
  const [amplitude, duration] = [`${prefix}_amplitude`, `${prefix}_duration`];
  const pulses = entries(lab, owner, gate).filter(({ kind }) => kind === "pulse");
  const at = (...keys: string[]): Path => [...(pulses[0]?.path ?? ["absent"]), ...keys];
  const kind = lab.get(at("envelope", "kind"));
  const playable =
    pulses.length === 1 && ["rectangular", "gaussian", "drag"].includes(String(kind));
  const isMain = prefix === "drive";
  return {
    owner,
    // A pi/2 pulse shares the pi pulse's envelope. The 1-2 pulse has its shape with no DRAG.
    parameters: [amplitude, duration, ...(gate === "RX12" ? [] : ENVELOPE_PARAMETERS)],
    caveat:
      playable || pulses.length === 0
        ? undefined
        : `its ${gate} is not one rectangular, Gaussian or DRAG pulse, so qcal plays another shape`,
    read() {
      const stored = lab.number(at("amplitude"));
      return {
        [amplitude]: stored === undefined ? undefined : scale * stored,
        [duration]: positive(lab.get(at("duration"))),
        ...(isMain && pulses.length > 0 && readEnvelope(lab, at("envelope"), rate)),
      };
    },
    write(values) {
      if (values[amplitude] === undefined) return;
      if (pulses.length === 0) throw new NoPlace(`the lab has no ${gate} gate for this qubit`);
      const shape = gate === "RX12" ? { ...values, drag_beta: 0 } : values;
      lab.set(at("amplitude"), Number(values[amplitude]) / scale);
      lab.set(at("duration"), values[duration] ?? values.drive_duration);
      lab.set(at("envelope"), envelopeOf(shape, lab.get(at("envelope", "kind")), rate));
    },
  };
}

export function driveBindings(lab: Lab, owner: Owner, rate: number): Binding[] {
  // With no RX, Qibolab makes a pi pulse by doubling RX90, just as qcal halves its pi pulse.
  const doubles = entries(lab, owner, "RX").length === 0 && entries(lab, owner, "RX90").length > 0;
  const gates: DriveGate[] = [
    doubles ? { gate: "RX90", prefix: "drive", scale: 2 } : { gate: "RX", prefix: "drive" },
    { gate: "RX90", prefix: "rx90" },
    { gate: "RX12", prefix: "drive_12" },
  ];
  return gates.map((gate) => {
    const binding = driveBinding(lab, owner, rate, gate);
    return doubles && gate.prefix === "rx90" ? { ...binding, read: () => ({}) } : binding;
  });
}

/** A measurement is one `readout`, or in older files a pulse and an acquisition. */
export function readoutBinding(lab: Lab, owner: Owner): Binding {
  const partOf = (kind: string, key: string): Path | undefined => {
    const parts = entries(lab, owner, "MZ");
    const whole = parts.find((entry) => entry.kind === "readout");
    return whole ? [...whole.path, key] : parts.find((entry) => entry.kind === kind)?.path;
  };
  const cells = (part: Path | undefined, key: string) => (part ? [{ path: [...part, key] }] : []);
  const probe = partOf("pulse", "probe");
  return cellBinding(lab, owner, {
    readout_amplitude: cells(probe, "amplitude"),
    readout_duration: cells(probe, "duration"),
    acquisition_duration: cells(partOf("acquisition", "acquisition"), "duration"),
  });
}
