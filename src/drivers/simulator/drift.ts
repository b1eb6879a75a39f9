import { Random } from "../../base/random.js";
import type { QubitId } from "../../platform/parameters.js";
import type { Device, DeviceQubit, Drift } from "./device.js";

const WAVES = 8;

export function drifts(drift: Drift): boolean {
  return drift.frequency + drift.resonator_frequency + drift.drive_strength + drift.coherence > 0;
}

/**
 * A smooth random course that starts at 0 and wanders by about 1. It is a function of the time
 * alone, so a resumed run meets the device that an unbroken one would.
 */
function wander(drift: Drift, time: number, ...keys: string[]): number {
  const random = new Random("drift", drift.seed, ...keys);
  let sum = 0;
  for (let wave = 0; wave < WAVES; wave++) {
    const phase = random.uniform(0, 2 * Math.PI);
    sum += Math.sin(phase + (random.normal() * time) / drift.correlation_time) - Math.sin(phase);
  }
  return sum / Math.sqrt(WAVES);
}

/** A qubit as it is after a run has used `elapsed` ns of device time. */
export function driftedQubit({ qubits, drift }: Device, id: QubitId, elapsed: number): DeviceQubit {
  const qubit = qubits[id]!;
  if (!drifts(drift)) return qubit;
  const excursion = (name: keyof Drift): number =>
    drift[name] * wander(drift, drift.age + elapsed, id, name);
  const coherence = Math.exp(excursion("coherence"));
  return {
    ...qubit,
    frequency: qubit.frequency + excursion("frequency"),
    resonator_frequency: qubit.resonator_frequency + excursion("resonator_frequency"),
    drive_strength: qubit.drive_strength * Math.exp(excursion("drive_strength")),
    t1: qubit.t1 * coherence,
    t2: qubit.t2 * coherence,
  };
}
