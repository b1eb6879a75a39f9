import { InputError } from "../../base/errors.js";
import { KNOWN_GATES } from "./gates.js";
import type { Gate } from "./register.js";

/** What `Circuit.raw` gives. Nothing in it is trusted yet. */
export type QiboCircuit = Readonly<Record<string, unknown>>;

interface Entry {
  readonly name: string;
  readonly wires: readonly number[];
  /** Reads an angle, by its name or else by its position. */
  readonly angle: (name: string, position: number) => number;
}

/** A circuit on only the wires that matter to some of them. */
export interface SubCircuit {
  /** The original wire behind each new one; those that were asked for come first. */
  readonly wires: readonly number[];
  readonly gates: readonly Gate[];
}

/** Gates that play nothing. The tomography adds its own measurements. */
const SILENT = ["I", "Align", "M"];

const refuse = (message: string): InputError => new InputError({ message, path: ["circuit"] });

/** The part of the circuit that acts on these wires, or on any wire entangled with them. */
export function subCircuit(circuit: QiboCircuit, wanted: readonly number[]): SubCircuit {
  const entries = entriesOf(circuit);
  const joined = new Set(wanted);
  for (let size = 0; size < joined.size;) {
    size = joined.size;
    for (const { wires } of entries) {
      if (wires.some((wire) => joined.has(wire))) wires.forEach((wire) => joined.add(wire));
    }
  }
  const wires = [...joined];
  const gates = entries
    .filter((entry) => joined.has(entry.wires[0]!))
    .flatMap((entry) => {
      const { expand, angles } = KNOWN_GATES.get(entry.name)!;
      const renumbered = entry.wires.map((wire) => wires.indexOf(wire));
      return expand(renumbered, angles.map(entry.angle));
    });
  return { wires, gates };
}

function entriesOf({ queue }: QiboCircuit): Entry[] {
  if (!Array.isArray(queue)) {
    throw refuse(
      'the circuit has no "queue" of gates. Save it in Qibo with json.dump(circuit.raw).',
    );
  }
  const measured = new Set<number>();
  return queue.map(entryOf).filter(({ name, wires }, index) => {
    if (name === "M") wires.forEach((wire) => measured.add(wire));
    if (SILENT.includes(name)) return false;
    const known = KNOWN_GATES.get(name);
    const gate = `gate ${index + 1} of the circuit, ${name} on ${wires.length} qubits,`;
    if (known?.qubits !== new Set(wires).size || known.qubits !== wires.length) {
      throw refuse(`${gate} cannot be played. Use ${[...KNOWN_GATES.keys()].join(", ")}.`);
    }
    if (!wires.some((wire) => measured.has(wire))) return true;
    throw refuse(`${gate} follows a measurement. Remove the measurement.`);
  });
}

function entryOf(raw: unknown, index: number): Entry {
  const fields = (raw ?? {}) as Record<string, unknown>;
  const { _class: name, init_args, init_kwargs, _control_qubits = [], _target_qubits } = fields;
  const wires = [_control_qubits, _target_qubits].flat();
  const isWire = (wire: unknown): wire is number => Number.isInteger(wire) && Number(wire) >= 0;
  if (typeof name !== "string" || !wires.every(isWire)) {
    throw refuse(`gate ${index + 1} of the circuit needs a "_class" and its "_target_qubits".`);
  }
  const angle = (key: string, position: number): number => {
    const named = (init_kwargs as Record<string, unknown> | undefined)?.[key];
    const value = named ?? [init_args].flat()[wires.length + position];
    if (typeof value === "number" && Number.isFinite(value)) return value;
    throw refuse(`gate ${index + 1} of the circuit, ${name}, needs a number for ${key}.`);
  };
  return { name, wires, angle };
}
