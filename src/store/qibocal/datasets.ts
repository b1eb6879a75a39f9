import { isMapping } from "../../files/document.js";
import type { QubitParameters } from "../../platform/parameters.js";
import { targetOf } from "../../platform/platform.js";
import type { Target } from "../../platform/platform.js";
import type { Dataset } from "../../protocols/dataset.js";
import type { NumpyArray } from "../../files/npy/npy.js";
import type { JsonObject } from "../stored-json.js";

export interface QibocalData {
  readonly arrays: ReadonlyMap<string, NumpyArray>;
  /** The content of data.json. */
  readonly entries: JsonObject;
  /** The parameters in action.yml. */
  readonly parameters: JsonObject;
  /** How many leading parts of a key name the target. */
  readonly targetSize: number;
}

/** Entries of data.json that say what the platform believed, and our names for them. */
const BELIEFS = new Map<string, keyof QubitParameters>([
  ["qubit_freqs", "drive_frequency"],
  ["qubit_frequency", "drive_frequency"],
  ["pulse_amplitudes", "drive_amplitude"],
  ["anharmonicity", "anharmonicity"],
  ["bare_resonator_frequency", "bare_resonator_frequency"],
]);

/** Entries with a number for each target, which stand for one of the action's parameters. */
const PLAYED = new Map([
  ["durations", "pulse_length"],
  ["amplitudes", "amplitude"],
]);

const MAIN = "main";

interface Group<Value> {
  readonly target: Target;
  /** By the rest of the key. */
  readonly parts: Map<string, Value>;
}

/** Qibocal's files as one dataset a target. */
export function qibocalDatasets(data: QibocalData): Dataset[] {
  const targets = byTarget(data.arrays, data.targetSize);
  if (Object.keys(data.entries).some((key) => plainKey(key) === "thetas")) joinProbes(targets);
  const entries = Object.entries(data.entries).map(([key, value]) => ({
    name: plainKey(key),
    whole: plainKeys(value),
    groups: byTarget(isMapping(value) ? Object.entries(value) : [], data.targetSize),
  }));
  const perTarget = new Set(
    entries.filter(({ groups }) => [...groups.keys()].some((key) => targets.has(key))),
  );

  return [...targets.values()].map(({ target, parts }) => {
    const parameters = new Map(Object.entries(data.parameters));
    const qubits = new Map(target.qubits.map((id): [string, JsonObject] => [id, {}]));
    for (const entry of entries) {
      const { name, whole, groups } = entry;
      const belief = BELIEFS.get(name);
      if (belief && isMapping(whole)) {
        // Qibocal writes 0 for a value that it does not know.
        for (const [id, beliefs] of qubits) {
          if (typeof whole[id] === "number" && whole[id]) beliefs[belief] = whole[id];
        }
      } else if (perTarget.has(entry)) {
        const value = ownPart(groups.get(target.key));
        parameters.set((typeof value === "number" && PLAYED.get(name)) || name, value);
      } else if (whole !== null) parameters.set(name, whole);
    }

    const arrays = [...parts];
    const shapes = arrays.flatMap(([name, { shape }]) => (shape.length > 1 ? [[name, shape]] : []));
    if (shapes.length > 0) parameters.set("shapes", Object.fromEntries(shapes));
    const type = parameters.get("resonator_type");
    parameters.delete("resonator_type");
    return {
      target,
      tables: Object.fromEntries(arrays.map(([name, { columns }]) => [name, columns])),
      parameters: Object.fromEntries([...parameters].filter(([, value]) => isGiven(value))),
      qubits: Object.fromEntries(qubits) as Dataset["qubits"],
      resonatorType: type === "2D" || type === "3D" ? type : undefined,
    };
  });
}

/** A gate's fringes are keyed by probe and control, so one pair comes in both orders. */
function joinProbes(targets: Map<string, Group<NumpyArray>>): void {
  for (const { target, parts } of targets.values()) {
    const reversed = targets.get(targetOf(...[...target.qubits].reverse()).key);
    if (!reversed?.parts.has("I") || reversed.parts === parts) continue;
    for (const [name, array] of reversed.parts) parts.set(`reversed/${name}`, array);
    targets.delete(reversed.target.key);
  }
}

function isGiven(value: unknown): boolean {
  return value !== null && value !== undefined;
}

function ownPart(group: Group<unknown> | undefined): unknown {
  if (!group) return undefined;
  return plainKeys(group.parts.has(MAIN) ? group.parts.get(MAIN) : Object.fromEntries(group.parts));
}

/** `"D1"` is the main part of D1, `["B2", "MX"]` part MX of B2, and `[[0, 1], "I"]` part I of 0-1. */
function byTarget<Value>(
  keyed: Iterable<readonly [string, Value]>,
  targetSize: number,
): Map<string, Group<Value>> {
  const groups = new Map<string, Group<Value>>();
  for (const [key, value] of keyed) {
    const decoded = [decodedKey(key)].flat();
    const size = Array.isArray(decoded[0]) ? decoded[0].length : targetSize;
    const words = decoded.flat(Infinity).map(String);
    const target = targetOf(...words.slice(0, size));
    const group = groups.get(target.key) ?? { target, parts: new Map<string, Value>() };
    group.parts.set(words.slice(size).join("/") || MAIN, value);
    groups.set(target.key, group);
  }
  return groups;
}

/** Qibocal encodes each key as JSON. A key that is not JSON is plain already. */
function decodedKey(key: string): unknown {
  try {
    return JSON.parse(key);
  } catch {
    return key;
  }
}

function plainKey(key: string): string {
  return [decodedKey(key)].flat(2).map(String).join("/");
}

function plainKeys(value: unknown): unknown {
  if (!isMapping(value)) return value;
  const entries = Object.entries(value).map(([key, inner]) => [plainKey(key), plainKeys(inner)]);
  return Object.fromEntries(entries);
}
