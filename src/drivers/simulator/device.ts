import { InputError } from "../../base/errors.js";
import type { JsonSchema } from "../../base/json-schema.js";
import type { QubitId } from "../../platform/parameters.js";
import { DRIFT_KEYS, PAIR_KEYS, QUBIT_KEYS } from "./device-schema.js";

type Numbers<Keys> = { readonly [Name in keyof Keys]: number };

export type DeviceQubit = Numbers<typeof QUBIT_KEYS> & {
  readonly crosstalk: Readonly<Record<QubitId, number>>;
};
export type DevicePair = Numbers<typeof PAIR_KEYS> & {
  readonly qubits: readonly [QubitId, QubitId];
};
export type Drift = Numbers<typeof DRIFT_KEYS>;

/** The hidden truth, with every default filled in. device-schema.ts describes each key. */
export interface Device {
  readonly qubits: Readonly<Record<QubitId, DeviceQubit>>;
  readonly pairs: Readonly<Record<string, DevicePair>>;
  readonly drift: Drift;
}

type RequiredKey =
  "frequency" | "anharmonicity" | "t1" | "t2" | "resonator_frequency" | "drive_strength";
export type QubitDescription = Pick<DeviceQubit, RequiredKey> & Partial<DeviceQubit>;
export type PairDescription = Pick<DevicePair, "coupling"> & Partial<Numbers<typeof PAIR_KEYS>>;

/** The content of device.yml. */
export interface DeviceDescription {
  readonly qubits: Readonly<Record<QubitId, QubitDescription>>;
  readonly pairs?: Readonly<Record<string, PairDescription>>;
  readonly drift?: Partial<Drift>;
}

/** Something that the schema cannot express, with the keys that lead to it. */
export interface DeviceFault {
  readonly path: readonly string[];
  readonly message: string;
}

export function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  change: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(
    Object.entries(record).map(([key, value]) => [key, change(value, key)]),
  );
}

function defaults<Keys extends Record<string, JsonSchema>>(keys: Keys): Numbers<Keys> {
  return mapValues(keys, (schema) => schema.default) as Numbers<Keys>;
}

/** An id may hold a dash itself, so the key is cut where both sides name a qubit. */
function qubitsOfPair(key: string, { qubits }: DeviceDescription): [QubitId, QubitId] | undefined {
  return [...key.matchAll(/-/g)]
    .map(({ index }): [QubitId, QubitId] => [key.slice(0, index), key.slice(index + 1)])
    .find((ids) => ids[0] !== ids[1] && ids.every((id) => Object.hasOwn(qubits, id)));
}

export function deviceFaults(description: DeviceDescription): DeviceFault[] {
  const faults: DeviceFault[] = [];
  for (const [id, { t1, t2, crosstalk = {} }] of Object.entries(description.qubits)) {
    if (t2 > 2 * t1) {
      const message = `qubit ${id} has t2 above 2 t1, which no qubit can. Lower it to ${2 * t1} or less.`;
      faults.push({ path: ["qubits", id, "t2"], message });
    }
    for (const other of Object.keys(crosstalk)) {
      if (other !== id && Object.hasOwn(description.qubits, other)) continue;
      const message = `qubit ${id} has crosstalk from "${other}". Name another qubit of this device.`;
      faults.push({ path: ["qubits", id, "crosstalk", other], message });
    }
  }
  for (const key of Object.keys(description.pairs ?? {})) {
    if (qubitsOfPair(key, description)) continue;
    const message = `the pair "${key}" is not two qubits of this device. Join two ids with "-".`;
    faults.push({ path: ["pairs", key], message });
  }
  return faults;
}

export function deviceFrom(description: DeviceDescription): Device {
  const faults = deviceFaults(description);
  if (faults.length > 0) throw new InputError(faults);
  const qubitDefaults = { ...defaults(QUBIT_KEYS), crosstalk: {} };
  return {
    qubits: mapValues(description.qubits, (qubit) => ({ ...qubitDefaults, ...qubit })),
    pairs: mapValues(description.pairs ?? {}, (pair, key) => ({
      ...defaults(PAIR_KEYS),
      ...pair,
      qubits: qubitsOfPair(key, description)!,
    })),
    drift: { ...defaults(DRIFT_KEYS), ...description.drift },
  };
}
